"""What the manual tells a builder to expect."""

import re

import pytest

from blockpost.catalogue import instrument_types
from blockpost.circuits.line import interface
from blockpost.layout.hardware import physical_pin
from blockpost.layout.reader import load_layout
from ngspice_bench import OPERATING_POINT, needs_ngspice, simulate
from support import GARDEN, ROOT, write

pytestmark = pytest.mark.usefixtures("in_folder")


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def examples(name):
    return re.findall(r"```toml\n(.*?)```", page(name), re.S)


@needs_ngspice
@pytest.mark.parametrize("jumpers", [["SEND"], ["SEND", "NEGATIVE"], ["SEND", "REDUCED"]])
def test_the_breadboards_meter_readings(jumpers):
    def readings(**line):
        pins = {f"{name.lower()}_a": 1 for name in jumpers}
        result = simulate("line_electronic", OPERATING_POINT, **pins, **line)
        line_v, near_v, far_v = (result.volts(node)[0] for node in ("line_a", "adc_a", "adc_b"))
        start = f"| `{'`, `'.join(jumpers)}` | {line_v:.1f} V | {near_v:.2f} V |"
        return start, f" {far_v:.2f} V | {1000 * result.amps('vin_b')[0]:.0f} mA |"

    assert readings(cut_ohm=1e9)[0] + "\n" in page("breadboard")
    assert "".join(readings()) in page("breadboard")


def test_the_breadboards_pins():
    (text,) = examples("breadboard")
    listed = re.findall(r"^\| ([\d, ]+) \|", page("breadboard"), re.M)
    for board in load_layout(write("first.toml", text)).boards.values():
        assert ", ".join(listed) == ", ".join(str(physical_pin(p)) for p in board.pins().values())


@pytest.mark.parametrize("kind", ["tyer", "martin", "webb_thompson", "cardani"])
def test_the_table_of_batteries(kind):
    design, currents_ma = interface("electronic"), instrument_types()[kind].CURRENTS_MA
    volts = design.battery_v(currents_ma, 20)
    row = next(row for row in page("hardware").splitlines() if row.startswith(f"| `{kind}`"))
    assert row.endswith(
        f"| {volts:.3g} V | {design.shortest_wire_ohm(currents_ma, volts)} "
        f"to {design.longest_wire_ohm(currents_ma, volts)} Ω "
        f"| {design.longest_wire_ohm(currents_ma, 54)} Ω |"
    )


@pytest.mark.parametrize("name", ["hardware", "original-instruments"])
def test_the_examples_of_coils(name):
    bare = GARDEN.replace('[boards.A]\nmodel = "pico"', "").replace(
        'pins = { plunger = "GP2" }', ""
    )
    layout = load_layout(write("mine.toml", bare + examples(name)[0]))
    assert layout.instruments()["A.to_B"].outputs["bell"].coil_ma == 300


def test_the_example_of_a_profile():
    write("mine.toml", examples("hardware")[1])
    layout = load_layout(write("a.toml", GARDEN.replace('model = "pico"', 'profile = "mine.toml"')))
    assert layout.instruments()["A.to_B"].outputs["bell"].invert
