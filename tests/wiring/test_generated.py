"""wiring/generated/ shows the circuits as they are now. If it does not, run `make wiring`."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from blockpost.circuits.connections import DrawingError
from blockpost.circuits.drawings import draw, outputs
from blockpost.circuits.kicad import netlist
from blockpost.circuits.library import GENERATED, circuit, circuit_names
from blockpost.circuits.sketch import Sketch
from blockpost.circuits.spice import library_text


def words(svg):
    return sorted(text for text in ElementTree.fromstring(svg).itertext() if text.strip())


def test_the_spice_library():
    assert (GENERATED / "circuits.lib").read_text(encoding="utf-8") == library_text()


@pytest.mark.parametrize("name", circuit_names())
def test_each_netlist_and_drawing(name):
    parts = circuit(name).parts.values()
    kept_netlist = (GENERATED / f"{name}.net").read_text(encoding="utf-8")
    assert kept_netlist == netlist(circuit(name).title, parts)
    kept = words((GENERATED / f"{name}.svg").read_bytes())
    assert kept == words(draw(name))
    assert [part.ref for part in parts if part.value not in " ".join(kept)] == []


@pytest.mark.parametrize(
    ("nets", "said"),
    [
        ({"anode": "LOAD_PLUS", "cathode": "LOAD"}, "touches"),
        ({"anode": "LOAD", "x": "GND"}, "not drawn"),
    ],
)
def test_a_drawing_that_differs_from_its_circuit_is_refused(nets, said):
    right = circuit("heavy_driver")
    sketch = Sketch(
        replace(right, parts=right.parts | {"D1": replace(right.parts["D1"], nets=nets)})
    )
    outputs.heavy_driver(sketch)
    with pytest.raises(DrawingError, match=said):
        sketch.svg()
