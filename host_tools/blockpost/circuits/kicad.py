"""Writes a netlist for File > Import > Netlist in KiCad's PCB editor."""

import uuid
from collections.abc import Iterable

from .library import Part

_STAMPS = uuid.UUID("6f0c3a52-52d1-4c0e-9d3b-0b10c4b057ed")  # a part keeps its stamp on each run


def netlist(title: str, parts: Iterable[Part]) -> str:
    lines = ['(export (version "E")', f'  (design (source {_text(title)}) (tool "blockpost"))']
    lines.append("  (components")
    nets: dict[str, list[str]] = {}
    for part in parts:
        ref = _text(part.ref)
        lines += [
            f"    (comp (ref {ref}) (value {_text(part.value)})",
            f"      (footprint {_text(part.facts['footprint'])})",
            f'      (libsource (lib "blockpost") (part {_text(part.kind)})'
            f" (description {_text(part.description)}))",
            '      (sheetpath (names "/") (tstamps "/"))',
            f'      (tstamps "{uuid.uuid5(_STAMPS, part.ref)}"))',
        ]
        for pin, number in part.pins.items():
            net = part.nets.get(pin, f"unconnected-({part.ref}-Pad{number})")
            nets.setdefault(net, []).append(f'(node (ref {ref}) (pin "{number}"))')
    lines += ["  )", "  (nets"]
    for code, (net, nodes) in enumerate(sorted(nets.items()), 1):
        lines.append(f'    (net (code "{code}") (name {_text(net)})')
        lines += [f"      {node}" for node in nodes]
        lines.append("    )")
    return "\n".join([*lines, "  )", ")", ""])


def _text(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
