"""The line interface in ngspice, against the firmware's bands and the simulator's model."""

import itertools

import pytest

from blockpost.catalogue import instrument_types
from blockpost.circuits.library import LOGIC_TOLERANCE, LOGIC_V, SUPPLY_TOLERANCE, circuit
from blockpost.circuits.line import FORMS, interface
from blockpost.layout.line_pins import FULL_SCALE_MA
from blockpost.layout.profiles import built_in_profile
from blockpost.world.line import SHORT_OHM
from blockpost_firmware.line import bands
from ngspice_bench import OPERATING_POINT, SURGE_RUN, SURGE_V, at_random, needs_ngspice, simulate
from support import GARDEN, world_of, write

pytestmark = needs_ngspice

HIGHEST_V = built_in_profile("reference").highest_battery_v
LOW, HIGH = 1 - SUPPLY_TOLERANCE, 1 + SUPPLY_TOLERANCE
TYER = instrument_types()["tyer"].CURRENTS_MA
ALL_CURRENTS = sorted({t.CURRENTS_MA for t in instrument_types().values() if t.CURRENTS_MA})
PINS = ("send", "negative", "reduced", "listen")
LISTENING = (0, 0, 0, 1)
both_forms = pytest.mark.parametrize("form", FORMS)


def sending(current_ma, currents_ma=TYER):
    return (1, current_ma < 0, bands.is_reduced(current_ma, currents_ma), 0)


def line(form, a, b=LISTENING, volts=24, analysis=OPERATING_POINT, **more):
    pins = {
        f"{p}_{x}": on
        for x, end in zip("ab", (a, b), strict=True)
        for p, on in zip(PINS, end, strict=True)
    }
    usual = {"battery_a": volts, "battery_b": volts, "flip_a": 100}
    return simulate(f"line_{form}", analysis, **usual | pins | more)


def read_ma(result, end):
    """What the firmware makes of the ADC pin, with no calibration."""
    shares = zip(result.volts(f"adc_{end}"), result.volts(f"rail_{end}"), strict=True)
    return [(2 * adc / rail - 1) * FULL_SCALE_MA for adc, rail in shares]


def flowing_ma(result, end):
    return 1000 * result.amps(f"vin_{end}")[-1]


def assert_safe(result, battery_v, pulse=False):
    assert result.overloads(battery_v, pulse) == []
    for end in "ab":
        adc_v = result.volts(f"adc_{end}")
        assert min(adc_v) >= -1e-6 and max(adc_v) <= LOGIC_V * (1 + LOGIC_TOLERANCE)


def worst_parts(way, sign):
    """For the weakest reading with way -1, and for the strongest with 1."""

    def skew(instance, figure):
        ref = figure.split("_")[0]
        if ref in ("R7", "R8", "U1"):  # these move the zero
            return way * sign * (-1 if instance == "xa" else 1) * (-1 if ref == "R8" else 1)
        return way if ref in ("R3", "R5") else -way

    return skew


def bands_missed(form, currents_ma, current_ma, battery_v, wire_ohm, way):
    sign = 1 if current_ma > 0 else -1
    logic_v = LOGIC_V * (1 - way * LOGIC_TOLERANCE)
    result = line(
        form,
        sending(current_ma, currents_ma),
        volts=battery_v * (1 + way * SUPPLY_TOLERANCE),
        skew=worst_parts(way, sign),
        wire_ohm=wire_ohm,
        logic_a=logic_v,
        logic_b=logic_v,
        relays_v=5 * (1 + way * SUPPLY_TOLERANCE),
    )
    assert_safe(result, battery_v)
    sent = -100 * read_ma(result, "a")[0] / current_ma
    received = 100 * read_ma(result, "b")[0] / current_ma
    checks = {
        "sent": bands.SEND_LOW <= sent <= bands.SEND_HIGH,
        "received": bands.RECEIVE_LOW <= received <= bands.REDUCED_HIGH,
    }
    return [name for name, good in checks.items() if not good]


@both_forms
@pytest.mark.parametrize("currents_ma", ALL_CURRENTS, ids=str)
def test_currents_stay_in_their_bands_over_the_stated_range(form, currents_ma):
    design = interface(form)
    usual_v = design.battery_v(currents_ma, 20)
    longest_ohm = design.longest_wire_ohm(currents_ma, HIGHEST_V)
    corners = [
        (usual_v, design.shortest_wire_ohm(currents_ma, usual_v), 1),
        (usual_v, design.longest_wire_ohm(currents_ma, usual_v), -1),
        (HIGHEST_V, design.shortest_wire_ohm(currents_ma, HIGHEST_V), 1),
        (HIGHEST_V, longest_ohm, -1),
    ]
    for current_ma, corner in itertools.product(currents_ma, corners):
        assert bands_missed(form, currents_ma, current_ma, *corner) == [], (current_ma, corner)


def test_a_wire_just_past_the_stated_range_misses_its_band():
    too_long_ohm = 1.05 * interface("electronic").longest_wire_ohm(TYER, HIGHEST_V)
    assert bands_missed("electronic", TYER, 50, HIGHEST_V, too_long_ohm, -1) == ["sent"]


@both_forms
def test_no_combination_of_pins_shorts_the_battery_even_on_a_shorted_line(form):
    most_amps = HIGHEST_V * HIGH / interface(form).send_ohm.least
    for seed, pins in enumerate(itertools.product((0, 1), repeat=4)):
        result = line(
            form, pins, volts=HIGHEST_V * HIGH, wire_ohm=0, leak_ohm=1e-3, skew=at_random(seed)
        )
        assert abs(result.amps("vbattery_a")[0]) <= most_amps
        assert (abs(flowing_ma(result, "a")) > 1) == bool(pins[0])
        assert_safe(result, HIGHEST_V)


@both_forms
@pytest.mark.parametrize("battery_v", [13.4, 24, HIGHEST_V])
def test_parts_survive_whatever_the_far_end_does(form, battery_v):
    far_ends = [LISTENING, *map(sending, (125, -125))]
    cases = [{"a": sending(ma), "b": far} for ma in (125, 50) for far in far_ends]
    cases.append({"a": sending(125), "leak_ohm": 1e-3})
    for seed, case in enumerate(cases):
        result = line(form, volts=battery_v * HIGH, wire_ohm=0, skew=at_random(seed), **case)
        assert_safe(result, battery_v)


def test_a_resistor_sized_for_a_lower_battery_is_found_out():
    result = line("electronic", sending(125), volts=HIGHEST_V, leak_ohm=1e-3)
    assert any("R2 watts" in overload for overload in result.overloads(24))


@both_forms
@pytest.mark.parametrize("logic_v", [0, LOGIC_V], ids=["dead", "in_reset"])
@pytest.mark.parametrize("current_ma", [125, -125])
def test_a_board_that_is_not_running_leaves_the_line_floating(form, logic_v, current_ma):
    result = line(
        form, sending(current_ma), (1, 1, 1, 1), HIGHEST_V * HIGH, logic_b=logic_v, driven_b=0
    )
    assert abs(flowing_ma(result, "b")) < 0.01
    assert abs(read_ma(result, "a")[0]) < 1
    assert_safe(result, HIGHEST_V)


@both_forms
@pytest.mark.parametrize("surge_v", [SURGE_V, -SURGE_V])
@pytest.mark.parametrize("pins", [LISTENING, sending(125), sending(50), (0, 0, 0, 0)], ids=str)
def test_a_surge_is_clamped(form, surge_v, pins):
    result = line(
        form, pins, volts=HIGHEST_V * HIGH, analysis=SURGE_RUN, surge_v=surge_v, skew=lambda *_: 1
    )
    assert max(map(abs, result.pin_amps("xa", "D1", "a"))) > 5
    assert_safe(result, HIGHEST_V, pulse=True)


@both_forms
def test_breaking_an_inductive_line_is_clamped(form):
    result = line(
        form,
        sending(125),
        volts=HIGHEST_V * HIGH,
        analysis=".tran 50u 12m",
        flip_a=1e-4,
        wire_ohm=300,
        wire_h=5,
    )
    assert max(map(abs, result.volts("line_a"))) > 70
    assert abs(flowing_ma(result, "b")) < 1
    assert_safe(result, HIGHEST_V, pulse=True)


@pytest.mark.parametrize(("sends", "negative", "second_ma"), [(1, 1, -125), (1, 0, 125), (0, 0, 0)])
def test_two_lines_share_a_return(sends, negative, second_ma):
    shared = {"return_ohm": circuit("line_common").limits["shared_return_ohm"]}
    result = simulate("shared_return", second_sends=sends, second_negative=negative, **shared)
    for adc, wanted_ma in (("adc_b1", 125), ("adc_b2", second_ma)):
        read = (2 * result.volts(adc, "return_b")[0] / LOGIC_V - 1) * FULL_SCALE_MA
        assert read == pytest.approx(wanted_ma, abs=2.5)
    assert result.overloads(24) == []


class Model:
    """The simulator's line, with its switches held by hand."""

    def __init__(self, form, wire_ohm, inductance_mh=200):
        profile = {"electronic": "reference", "relay": "reference_relay"}[form]
        text = GARDEN.replace('model = "pico"', f'profile = "{profile}"')
        text = text.replace("20 ohm", f"{wire_ohm} ohm") + f'inductance = "{inductance_mh} mH"'
        self.world = world_of(write("garden.toml", text))
        self.line = self.world.lines["AB"]
        self.battery_v = self.line.ends[0].instrument.battery_v

    def hold(self, index, pins):
        end = self.line.ends[index]
        gpios = [end.instrument.line_pins[f"line_{pin}"].terminals[0].pin for pin in PINS]
        levels = sum(on << int(gpio[2:]) for gpio, on in zip(gpios, pins, strict=True))
        end.board.outputs.drive(levels, 2**30 - 1)

    def trace_ma(self, index, length_us, step_us):
        timeline = self.world.timeline
        trace = []
        for _ in range(length_us // step_us):
            timeline.advance_to(timeline.now_us + step_us)
            trace.append(self.line.ends[index].circuit_ma())
        return trace


CONDITIONS = {
    "whole": ({}, {}),
    "short": ({"short": True}, {"leak_ohm": SHORT_OHM}),
    "cut": ({"cut": True}, {"cut_ohm": 1e9}),
    "leaky": ({"leakage_ohm": 400}, {"leak_ohm": 400}),
}


@pytest.mark.usefixtures("in_folder")
@both_forms
@pytest.mark.parametrize("wire_ohm", [20, 300])
@pytest.mark.parametrize("condition", CONDITIONS)
def test_the_model_is_within_2_per_cent_in_steady_state(form, wire_ohm, condition):
    in_model, in_deck = CONDITIONS[condition]
    model = Model(form, wire_ohm)
    vars(model.line.condition).update(in_model)
    pairs = [(sending(ma), LISTENING) for ma in TYER] + [(sending(50), sending(-125))]
    for a, b in pairs:
        model.hold(0, a)
        model.hold(1, b)
        result = line(form, a, b, model.battery_v, wire_ohm=wire_ohm, **in_deck)
        for index, end in enumerate("ab"):
            modelled_ma = model.trace_ma(index, 50_000, 50_000)[0]
            assert modelled_ma == pytest.approx(flowing_ma(result, end), rel=0.02, abs=0.05)
            assert modelled_ma == pytest.approx(read_ma(result, end)[0], rel=0.02, abs=0.3)


@pytest.mark.usefixtures("in_folder")
@both_forms
@pytest.mark.parametrize(
    ("wire_ohm", "inductance_mh", "current_ma", "condition", "end"),
    [
        (20, 200, 125, "whole", "b"),
        (20, 1200, 50, "whole", "b"),
        (300, 200, -125, "whole", "b"),
        (20, 200, 125, "short", "a"),
        (20, 200, 125, "leaky", "b"),
    ],
)
def test_the_model_is_within_10_per_cent_in_rise_time(
    form, wire_ohm, inductance_mh, current_ma, condition, end
):
    in_model, in_deck = CONDITIONS[condition]
    model = Model(form, wire_ohm, inductance_mh)
    vars(model.line.condition).update(in_model)
    ready = (0, *sending(current_ma)[1:])
    model.hold(0, ready)
    model.hold(1, LISTENING)
    model.trace_ma(0, 20_000, 20_000)
    model.hold(0, sending(current_ma))
    trace = model.trace_ma("ab".index(end), 60_000, 10)
    modelled_s = 10e-6 * sum(0.1 <= ma / trace[-1] < 0.9 for ma in trace)
    length_ms = inductance_mh / 20
    result = line(
        form,
        ready,
        volts=model.battery_v,
        analysis=f".tran {length_ms / 200}m {length_ms + 2}m",
        flip_a=1e-4,
        wire_ohm=wire_ohm,
        wire_h=inductance_mh / 1000,
        **in_deck,
    )
    read = read_ma(result, end)
    rise_s = result.crossing(read, 0.9 * read[-1]) - result.crossing(read, 0.1 * read[-1])
    assert modelled_s == pytest.approx(rise_s, rel=0.10)
