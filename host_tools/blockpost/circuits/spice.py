"""Writes the circuits as ngspice subcircuits, with an ammeter in every pin."""

from .library import Circuit, Part, circuit, circuit_names


def library_text() -> str:
    head = "* Made from wiring/circuits/ by `make wiring`. Change the values there.\n"
    return "\n".join([head, *(_subcircuit(circuit(name)) for name in circuit_names())])


def skews(of: Circuit) -> list[str]:
    """Its parameters: each takes one figure of one part from -1, its least, to 1, its most."""
    return [
        f"{ref}_{name}"
        for ref, part in of.parts.items()
        for name, spread in part.figures.items()
        if spread.least != spread.most
    ]


def _subcircuit(of: Circuit) -> str:
    ports = " ".join(f"n_{port}" for port in of.ports)
    defaults = " ".join(f"{skew}=0" for skew in skews(of))
    lines = [f"* {of.title}", f".subckt {of.name} {ports}", f"+ {defaults}"]
    for part in of.parts.values():
        lines += _part(part)
    return "\n".join([*lines, ".ends", ""])


def _part(part: Part) -> list[str]:
    nodes = {pin: f"{part.ref}_{pin}" for pin in part.pins}
    figures = [
        f"{name}={{{typical:g}}}"
        if least == most
        else f"{name}={{skewed({least:g},{typical:g},{most:g},{part.ref}_{name})}}"
        for name, (least, typical, most) in sorted(part.figures.items())
    ]
    lines = [" ".join([f"X{part.ref}", *nodes.values(), part.facts["model"], *figures])]
    for pin, node in nodes.items():
        net = part.nets.get(pin)
        lines.append(f"V{node} n_{net} {node} 0" if net else f"R{node} n_GND {node} 1e8")
    return lines
