"""Puts a circuit's parts on paper with schemdraw. Every name and value comes from the circuit."""

from typing import Any, Literal

import schemdraw
from schemdraw import elements
from schemdraw.segments import SegmentText

from .connections import Connections, Point
from .library import Circuit, Part

_LEAD = 0.9
_SMALL = 9
_CAPITAL_HEIGHT = 0.02  # for each point of the font's size
_PORT_COLOUR = "#0b4f9c"
_GREY = "#555555"
_NOTE = "Simulated, and not yet built. Equal names are joined. Small numbers are a part's pins."
_SYMBOLS = {
    "resistor": elements.ResistorIEC,
    "capacitor": elements.Capacitor,
    "silicon": elements.Diode,
    "schottky": elements.Schottky,
    "suppressor": elements.DiodeTVS,
}
# For each side: the step away from a point, the text's alignment, and how much of it hangs below.
_SIDES: dict[str, tuple[Point, Literal["left", "center", "right"], float]] = {
    "left": ((-1, 0), "right", 0.5),
    "right": ((1, 0), "left", 0.5),
    "top": ((0, 1), "center", 0),
    "bottom": ((0, -1), "center", 1),
}


class Sketch:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._drawing: Any = schemdraw.Drawing(canvas="svg", show=False)
        self._drawing.config(fontsize=12, font="sans-serif", lw=1.4, bgcolor="white", margin=1)
        self._connections = Connections(circuit)
        self._tags: list[tuple[Point, str]] = []

    def wire(self, *points: Point) -> None:
        self._connections.add_wire(points)
        self._stroke(*points)

    def tag(self, point: Point, side: str) -> None:
        """Names the net here. Ground gets its symbol, if the side is "bottom"."""
        self._connections.add_tag(point)
        self._tags.append((point, side))

    def text(
        self,
        point: Point,
        text: str,
        side: str,
        gap: float = 0,
        size: int = 12,
        colour: str = "black",
    ) -> None:
        """Set on its baseline, which every viewer agrees on."""
        (dx, dy), align, below = _SIDES[side]
        at = (point[0] + dx * gap, point[1] + dy * gap - below * size * _CAPITAL_HEIGHT)
        label = elements.Element().right().at(at)
        label.segments.append(
            SegmentText((0, 0), text, align=(align, "base"), fontsize=size, color=colour)
        )
        self._drawing.add(label)

    def note(self, point: Point, text: str) -> None:
        self.text(point, text, "right", colour=_GREY)

    def part(self, ref: str, start: Point, end: Point, side: str = "") -> None:
        """One with two pins, from its first to its second."""
        part = self._circuit.parts[ref]
        symbol = elements.FuseIEC if part.kind == "fuse" else _SYMBOLS[part.facts["model"]]
        self._between(part, symbol(), list(part.pins), start, end, side, _caption(part))
        if part.kind == "electrolytic":
            self.text((start[0] - 0.3, (start[1] + end[1]) / 2 + 0.45), "+", "left")

    def to_ground(self, ref: str, start: Point, side: str = "") -> None:
        end = (start[0], start[1] - 2.5)
        self.part(ref, start, end, side)
        self.tag(end, "bottom")

    def bypass(self, ref: str, x: float, y: float) -> None:
        self.tag((x, y), "top")
        self.to_ground(ref, (x, y))

    def section(
        self, ref: str, symbol: str, pins: str, start: Point, end: Point, side: str = ""
    ) -> None:
        """The contact, the LED or the coil of a relay, drawn apart from the rest of it."""
        part = self._circuit.parts[ref]
        element = {
            "contact": elements.Switch,
            "led": elements.LED,
            "coil": elements.Inductor2,
        }[symbol]()
        gap = 0.9 if symbol == "led" and start[0] == end[0] else 0.55  # room for its arrows
        caption = ref if symbol == "contact" else f"{ref} {part.value}"
        self._between(part, element, pins.split(), start, end, side, caption, gap)
        for pin, near, far in zip(pins.split(), (start, end), (end, start), strict=True):
            x, y = (0.82 * a + 0.18 * b for a, b in zip(near, far, strict=True))
            self._number(part, pin, (x, y), "left" if start[0] == end[0] else "bottom")

    def changeover(self, ref: str, pole: int, common: Point, rest: Point, made: Point) -> None:
        part = self._circuit.parts[ref]
        step = 0.6 if rest[0] > common[0] else -0.6
        pivot = (common[0] + step, common[1])
        self._stroke(common, pivot, (rest[0] - step, rest[1]))
        for name, (x, y), inwards in (
            ("common", common, 1),
            ("rest", rest, -1),
            ("made", made, -1),
        ):
            tip = (x + inwards * step, y)
            self._stroke((x, y), tip)
            self._drawing.add(elements.Dot(open=True, radius=0.1).at(tip))
            self._connections.add_pin(ref, f"{name}{pole}", (x, y))
            self._number(part, f"{name}{pole}", (x + inwards * step * 0.4, y), "top")
        self.text((pivot[0], max(rest[1], made[1])), ref, "top", 0.1)

    def transistor(self, ref: str, base: Point) -> tuple[Point, Point]:
        """Returns its collector and its emitter."""
        part = self._circuit.parts[ref]
        lit = "anode" in part.pins
        symbol = elements.NpnPhoto() if lit else elements.BjtNpn(circle=True)
        placed = self._drawing.add(symbol.right().at(base))
        x = round(placed.absanchors["collector"][0], 3)
        ends = (x, base[1] + 1.25), (x, base[1] - 1.25)
        for pin, end in zip(("collector", "emitter"), ends, strict=True):
            self._stroke(tuple(placed.absanchors[pin]), end)
            self._connections.add_pin(ref, pin, end)
            self._number(part, pin, (x, 0.65 * end[1] + 0.35 * base[1]), "right")
        if not lit:
            self._connections.add_pin(ref, "base", base)
            self._number(part, "base", (base[0] - 0.3, base[1]), "top")
        self.text((x, base[1]), f"{ref} {part.value}", "right", 0.6)
        return ends

    def chip(
        self, ref: str, corner: Point, size: Point, left: dict[str, float], right: dict[str, float]
    ) -> dict[str, Point]:
        """A box from its top left corner, with pins at these heights. Returns their ends."""
        part = self._circuit.parts[ref]
        (x, y), (width, height) = corner, size
        self._stroke(corner, (x + width, y), (x + width, y - height), (x, y - height), corner)
        self.text((x + width / 2, y), f"{ref} {part.value}", "top", 0.2)
        ends = {}
        for edge, outwards, inside, pins in ((x, -1, "right", left), (x + width, 1, "left", right)):
            for pin, at in pins.items():
                ends[pin] = (edge + outwards * _LEAD, at)
                self._stroke((edge, at), ends[pin])
                self._connections.add_pin(ref, pin, ends[pin])
                self.text((edge, at), pin.upper(), inside, 0.15, size=10)
                self._number(part, pin, (edge + outwards * 0.35, at), "top")
        return ends

    def svg(self) -> bytes:
        for (point, side), net in zip(self._tags, self._connections.nets_of_tags(), strict=True):
            if net == "GND" and side == "bottom":
                self._drawing.add(elements.Ground().right().at(point))
            else:
                colour = _PORT_COLOUR if net in self._circuit.ports else "black"
                self._drawing.add(elements.Dot(open=True).at(point).color(colour))
                self.text(point, net, side, 0.25, colour=colour)
        for point in self._connections.junctions():
            self._drawing.add(elements.Dot().at(point))
        box = self._drawing.get_bbox()
        self.text((box.xmin, box.ymax + 0.8), self._circuit.title, "right", size=17)
        self.text((box.xmin, box.ymin - 0.9), _NOTE, "right", size=10, colour=_GREY)
        return bytes(self._drawing.get_imagedata("svg"))

    def _between(
        self,
        part: Part,
        element: Any,
        pins: list[str],
        start: Point,
        end: Point,
        side: str,
        caption: str,
        gap: float = 0.5,
    ) -> None:
        self._drawing.add(element.endpoints(start, end))
        for pin, point in zip(pins, (start, end), strict=True):
            self._connections.add_pin(part.ref, pin, point)
        middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        side = side or ("right" if start[0] == end[0] else "top")
        lines = caption.split("\n")
        if side in ("top", "bottom"):
            self.text(
                middle, f"{lines[0]}: {', '.join(lines[1:])}" if lines[1:] else caption, side, gap
            )
            return
        for index, line in enumerate(lines):
            height = middle[1] + 0.42 * ((len(lines) - 1) / 2 - index)
            self.text((middle[0], height), line, side, gap)

    def _number(self, part: Part, pin: str, point: Point, side: str) -> None:
        self.text(point, str(part.pins[pin]), side, 0.12, size=_SMALL, colour=_GREY)

    def _stroke(self, *points: Any) -> None:
        for index in range(1, len(points)):
            self._drawing.add(elements.Line().endpoints(points[index - 1], points[index]))


def _caption(part: Part) -> str:
    lines = [part.ref, part.value]
    if "battery_share" in part.facts:
        lines[1] += " *"
    elif part.kind == "surge_resistor":
        lines.append(f"{part.facts['watts']:g} W")
    elif part.facts.get("tolerance", 1) < 1:
        lines.append(f"{part.facts['tolerance']:g} %")
    return "\n".join(lines)
