"""Follows the wires of a drawing, so that it cannot differ from its circuit."""

from collections import Counter
from itertools import pairwise

from .library import Circuit

Point = tuple[float, float]


class DrawingError(Exception):
    pass


def snapped(point: Point) -> Point:
    return round(point[0], 3), round(point[1], 3)


class Connections:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._pins: dict[tuple[str, str], Point] = {}
        self._wires: list[tuple[Point, Point]] = []
        self._tags: list[Point] = []

    def add_pin(self, ref: str, pin: str, point: Point) -> None:
        self._pins[ref, pin] = snapped(point)

    def add_wire(self, points: tuple[Point, ...]) -> None:
        self._wires += pairwise(map(snapped, points))

    def add_tag(self, point: Point) -> None:
        """Tags of one net count as joined."""
        self._tags.append(snapped(point))

    def junctions(self) -> list[Point]:
        ends = Counter([*self._pins.values(), *(end for wire in self._wires for end in wire)])
        return [
            point
            for point, count in ends.items()
            if count + 2 * sum(_is_on(point, w) and point not in w for w in self._wires) > 2
        ]

    def nets_of_tags(self) -> list[str]:
        """Raises DrawingError unless the drawing joins just what the circuit joins."""
        nets = {(p.ref, pin): n for p in self._circuit.parts.values() for pin, n in p.nets.items()}
        if missing := nets.keys() - self._pins.keys():
            raise DrawingError(f"not drawn: {sorted(missing)}")
        groups = self._groups()
        found: dict[frozenset[Point], str] = {}
        for key, point in self._pins.items():
            net = nets.get(key, f"nothing at {key}")
            if found.setdefault(groups[point], net) != net:
                raise DrawingError(f"{net} touches {found[groups[point]]}")
        pieces = Counter(found.values())
        for group, net in found.items():
            if (pieces[net] > 1 or net in self._circuit.ports) and not group & set(self._tags):
                raise DrawingError(f"a piece of {net} leads nowhere, at {min(group)}")
        return [found[groups[point]] for point in self._tags]

    def _groups(self) -> dict[Point, frozenset[Point]]:
        points = [*self._pins.values(), *self._tags, *(end for w in self._wires for end in w)]
        groups = {point: frozenset([point]) for point in points}
        for wire in self._wires:
            joined = frozenset[Point]().union(*(groups[p] for p in points if _is_on(p, wire)))
            groups |= dict.fromkeys(joined, joined)
        return groups


def _is_on(point: Point, wire: tuple[Point, Point]) -> bool:
    """Wires run along the grid, and those that merely cross are not joined."""
    return all(min(a, b) <= at <= max(a, b) for at, a, b in zip(point, *wire, strict=True))
