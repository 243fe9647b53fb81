"""`make wiring`: remakes wiring/generated/ from the parts and the circuits."""

from ..text_files import write_file
from .drawings import draw
from .kicad import netlist
from .library import GENERATED, circuit, circuit_names
from .spice import library_text

write_file(GENERATED / "circuits.lib", library_text())
for name in circuit_names():
    write_file(GENERATED / f"{name}.svg", draw(name))
    write_file(
        GENERATED / f"{name}.net", netlist(circuit(name).title, circuit(name).parts.values())
    )
print(f"Wrote {GENERATED}")
