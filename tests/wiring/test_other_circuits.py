"""Drivers, inputs, the Nord-Sud's circuits, shift registers, servos and the supply in ngspice."""

import re
import subprocess

import pytest

from blockpost.circuits.library import SUPPLY_TOLERANCE, circuit, circuit_names
from blockpost.layout.profiles import built_in_profile
from ngspice_bench import (
    DECKS,
    OPERATING_POINT,
    SURGE_RUN,
    SURGE_V,
    at_random,
    needs_ngspice,
    simulate,
)

pytestmark = needs_ngspice

SUPPLY = circuit("supply").limits
LOWEST_V = SUPPLY["lowest_v"] * (1 - SUPPLY_TOLERANCE)
HIGHEST_V = SUPPLY["highest_v"] * (1 + SUPPLY_TOLERANCE)
LONGEST_OHM = circuit("isolated_input").limits["longest_wire_ohm"]
READS_LOW_V, READS_HIGH_V = 0.8, 2.31  # the stricter of the RP2040 and a 74HC input
DRIVERS = {
    "driver_bank": circuit("driver_bank").limits["highest_load_ma"],
    "heavy_driver": built_in_profile("reference").highest_load_ma,
    "relay_output": circuit("relay_output").limits["highest_load_ma"],
}


def least(*_):
    return -1


def most(*_):
    return 1


extremes = pytest.mark.parametrize(
    "skew", [least, most, at_random(1)], ids=["least", "most", "mixed"]
)
supplies = pytest.mark.parametrize("supply_v", [LOWEST_V, HIGHEST_V])
surges = pytest.mark.parametrize("surge_v", [SURGE_V, -SURGE_V])


@pytest.mark.parametrize("path", sorted(DECKS.glob("*.cir")), ids=lambda path: path.stem)
def test_each_deck_runs_by_itself(path):
    done = subprocess.run(["ngspice", "-n", "-b", path], capture_output=True, text=True)
    assert done.returncode == 0
    assert not re.search("error|failed!|aborted", done.stdout + done.stderr, re.I)


def test_each_circuit_is_in_a_deck():
    decks = "".join(path.read_text() for path in DECKS.glob("*.cir"))
    assert [n for n in circuit_names() if not re.search(rf"^X.* {n}$", decks, re.M)] == []


@extremes
@pytest.mark.parametrize("deck", DRIVERS)
@pytest.mark.parametrize(("nominal_v", "supply_v"), [(12, LOWEST_V), (24, HIGHEST_V)])
def test_a_driver_feeds_its_largest_coil_and_lets_it_go(deck, nominal_v, supply_v, skew):
    coil_ohm = 1000 * nominal_v / DRIVERS[deck]
    result = simulate(deck, skew=skew, supply=supply_v, coil_ohm=coil_ohm)
    across_coil = result.volts("plus", "load1")
    assert across_coil[0] > supply_v - 1.3
    assert -1.5 < min(across_coil) < -0.2  # the flyback diode has conducted
    assert abs(result.amps("l1")[-1]) < 0.002
    held = simulate(deck, OPERATING_POINT, skew, supply=supply_v, coil_ohm=coil_ohm)
    assert held.overloads() == result.overloads(pulse=True) == []


@pytest.mark.parametrize("deck", ["driver_bank", "heavy_driver"])
def test_a_driver_is_off_while_nothing_drives_its_pin(deck):
    result = simulate(deck, OPERATING_POINT, supply=HIGHEST_V, driven=0)
    assert abs(result.amps("l1")[0]) < 1e-5


@pytest.mark.parametrize("deck", DRIVERS)
def test_a_shorted_coil_draws_enough_to_blow_the_fuse(deck):
    result = simulate(deck, OPERATING_POINT, supply=LOWEST_V, short_ohm=0.1)
    assert result.pin_amps("xa", "F1", "a")[0] > 2.1 * circuit(deck).parts["F1"].amps["a"]


@extremes
@supplies
def test_a_contact_on_the_longest_wire_is_read_within_a_millisecond(supply_v, skew):
    for closed in (0, 1):
        result = simulate(
            "isolated_input",
            skew=skew,
            supply=supply_v,
            wire_ohm=LONGEST_OHM,
            closed=closed,
            leak_ohm=1e6,
        )
        out_v = result.volts("out")
        assert (out_v[0] < READS_LOW_V) if closed else (out_v[0] > READS_HIGH_V)
        assert result.crossing(out_v, READS_HIGH_V if closed else READS_LOW_V) < 0.002
        assert min(out_v) >= 0 and max(out_v) <= 3.3
        assert result.overloads() == []


@pytest.mark.parametrize("supply_v", [HIGHEST_V, -HIGHEST_V], ids=["right", "reversed"])
def test_an_input_takes_the_highest_supply_either_way_round(supply_v):
    result = simulate(
        "isolated_input", OPERATING_POINT, least, supply=supply_v, closed=1, wire_ohm=0
    )
    assert (result.volts("out")[0] < READS_LOW_V) == (supply_v > 0)
    assert result.overloads() == []


@surges
def test_a_surge_does_not_get_past_an_isolated_input(surge_v):
    result = simulate("isolated_input", SURGE_RUN, least, surge_v=surge_v)
    assert max(map(abs, result.volts("wire"))) > 0.9 * SURGE_V
    assert min(result.volts("out")) >= -0.01 and max(result.volts("out")) <= 3.31
    assert result.overloads(pulse=True) == []


@extremes
@supplies
@pytest.mark.parametrize(
    ("case", "on"),
    [
        ({"wire_ohm": LONGEST_OHM, "logic": 3.2}, True),
        ({"wire_ohm": 0, "ground_v": 100}, True),
        ({"level": 0, "ground_v": 100}, False),
        ({"logic": 0, "driven": 0}, False),
        ({"wire_ohm": 1e9}, False),
        ({"leak_ohm": 0.01}, False),
    ],
    ids=["longest", "grounds_differ", "off", "dead_sender", "cut", "short"],
)
def test_a_nord_sud_circuit_is_on_only_when_it_is_fed(case, on, supply_v, skew):
    result = simulate("nord_sud_circuit", skew=skew, supply=supply_v, **case)
    out_v = result.volts("out", "ground_b")[0]
    assert (out_v < READS_LOW_V) if on else (out_v > READS_HIGH_V)
    assert result.overloads() == []


@surges
@pytest.mark.parametrize("level", [0, 1])
def test_a_nord_sud_circuit_survives_a_surge(surge_v, level):
    result = simulate(
        "nord_sud_circuit", SURGE_RUN, supply=HIGHEST_V, level=level, wire_ohm=0, surge_v=surge_v
    )
    assert max(map(abs, result.volts("wire_a"))) > 0.8 * SURGE_V
    assert result.overloads(pulse=True) == []


@pytest.mark.parametrize("rise_s", [2e-5, 4e-3])
def test_shift_register_outputs_are_off_until_the_firmware_enables_them(rise_s):
    result = simulate("shift_registers", skew=most, rise=rise_s, supply=HIGHEST_V)
    assert result.crossing(result.volts("plus", "load1"), 0.1) == pytest.approx(8e-3, abs=1e-4)
    assert result.crossing(result.volts("d0"), READS_LOW_V) == pytest.approx(8e-3, abs=1e-4)
    assert result.volts("d0")[-1] > READS_HIGH_V
    assert result.overloads(pulse=True) == []


@extremes
def test_a_stalled_servo_keeps_its_supply_and_its_signal(skew):
    stall_amps = circuit("servo").limits["stall_ma"] / 1000
    for supply_v in (4.5, 5.5):
        result = simulate("servo", skew=skew, supply=supply_v, stall_amps=stall_amps)
        assert result.volts("plus")[0] > supply_v - 0.2
        assert result.volts("signal")[0] > 3
        assert result.overloads() == []


def test_a_shorted_servo_lead_does_not_overload_the_pin():
    result = simulate("servo", skew=least, signal_ohm=0.01)
    assert 0 < result.pin_amps("xa", "R1", "a")[0] < 0.012


@extremes
@supplies
def test_the_supply_carries_its_full_load(supply_v, skew):
    result = simulate(
        "supply", skew=skew, adapter_v=supply_v, load_amps=SUPPLY["highest_load_ma"] / 1000
    )
    assert result.volts("power")[0] > supply_v - 1.5
    assert 4.4 < result.volts("vsys")[0] < 5.5
    assert result.overloads() == []


@pytest.mark.parametrize("supply_v", [-HIGHEST_V, 0], ids=["reversed", "usb_alone"])
def test_nothing_flows_backwards_through_the_supply(supply_v):
    result = simulate("supply", adapter_v=supply_v, usb=5.25)
    assert abs(result.amps("vsupply")[0]) < 0.001
    assert abs(result.pin_amps("xa", "D3", "anode")[0]) < 0.001
    assert result.overloads() == []


@surges
def test_the_supply_survives_a_surge(surge_v):
    result = simulate("supply", SURGE_RUN, most, adapter_v=HIGHEST_V, surge_v=surge_v)
    assert max(result.volts("vsys")) < 5.5
    assert result.overloads(pulse=True) == []
