"""Draws the wires between boards: a panel for each line and each cable."""

from collections.abc import Iterator
from typing import NamedTuple

from ..circuits.library import circuit
from ..layout.model import CablePlan, Layout, LinePlan
from .markup import Markup, picture, tag, text, widest

_PITCH = 30
_EDGE = 20


class Wire(NamedTuple):
    left: str
    label: str
    right: str
    is_return: bool = False


class Panel(NamedTuple):
    title: str
    left_board: str
    right_board: str
    wires: list[Wire]


def draw_overview(layout: Layout) -> Markup:
    panels = [_line_panel(line) for line in layout.lines.values() if not line.internal]
    panels += [_cable_panel(cable) for cable in layout.cables.values()]
    notes = [
        f"Line {line.name} is inside board {line.ends[0].board}, and has no wire."
        for line in layout.lines.values()
        if line.internal
    ]
    wires = [wire for panel in panels for wire in panel.wires]
    boards = [f"Board {name}" for name in layout.boards]
    box = widest([*boards, *(w.left for w in wires), *(w.right for w in wires)]) + 36
    title = f"{layout.name}: wires between boards"
    width = 2 * _EDGE + max(
        2 * box + widest(wire.label for wire in wires) + 100,
        widest([title], 16),
        widest([*notes, *(panel.title for panel in panels)]),
    )
    shapes = [text(_EDGE, 24, title, font_size=16, font_weight="bold")]
    y = 64
    for panel in panels:
        shapes += _draw_panel(panel, y, box, width)
        y += (len(panel.wires) + 3) * _PITCH
    for note in notes:
        shapes.append(text(_EDGE, y, note))
        y += _PITCH
    return picture(title, width, y, shapes)


def _line_panel(line: LinePlan) -> Panel:
    left, right = line.ends
    shared_ohm = circuit("line_common").limits["shared_return_ohm"]
    wires = [
        Wire(f"{left.name} LINE", "line wire", f"{right.name} LINE"),
        Wire("GND", f"return; lines may share one of up to {shared_ohm} Ω", "GND", True),
    ]
    title = f"Line {line.name}: {left.type_name}, {line.resistance_ohm:g} Ω out and back"
    return Panel(title, left.board, right.board, wires)


def _cable_panel(cable: CablePlan) -> Panel:
    first = next(iter(cable.wires.values()))
    onward, back = [], []
    for name, wire in cable.wires.items():
        sender = f"{wire.source.name}.{wire.output} WIRE"
        receiver = f"{wire.target.name}.{wire.input} PLUS"
        if wire.source is first.source:
            onward.append(Wire(sender, f"{name} →", receiver))
        else:
            back.append(Wire(receiver, f"← {name}", sender))
    onward.append(Wire("GND", "return", "MINUS of those above", True))
    back.append(Wire("MINUS of those above", "return", "GND", True))
    title = f"Cable {cable.name}: {len(onward + back)} cores. Keep its two returns apart."
    return Panel(title, first.source.board, first.target.board, onward + back)


def _draw_panel(panel: Panel, top: int, box: int, width: int) -> Iterator[Markup]:
    yield text(_EDGE, top, panel.title)
    left, right = _EDGE + box, width - _EDGE - box
    height = (len(panel.wires) + 1) * _PITCH + 6
    for x, board in ((_EDGE, panel.left_board), (right, panel.right_board)):
        yield tag(
            "rect", x=x, y=top + 16, width=box, height=height, rx=6, fill="#eef5ee", stroke="black"
        )
        yield text(x + box / 2, top + 34, f"Board {board}", "middle", font_weight="bold")
    for index, wire in enumerate(panel.wires):
        y = top + 34 + (index + 1) * _PITCH
        dashes = "7 4" if wire.is_return else "none"
        yield tag("line", x1=left, y1=y, x2=right, y2=y, stroke="black", stroke_dasharray=dashes)
        yield text(width / 2, y - 10, wire.label, "middle")
        for x, words, anchor, step in (
            (left, wire.left, "end", -12),
            (right, wire.right, "start", 12),
        ):
            yield tag("circle", cx=x, cy=y, r=4)
            yield text(x + step, y, words, anchor)
