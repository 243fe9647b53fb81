"""Reads wiring/parts.toml and wiring/circuits/, the one place where part values stand."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .. import bundled
from .values import POWER_RATINGS_W, engineering, next_up

SUPPLY_TOLERANCE = 0.10
LOGIC_V = 3.3
LOGIC_TOLERANCE = 0.02

GENERATED = bundled.WIRING / "generated"

_FOLDER = bundled.WIRING / "circuits"
_UNJOINED = "-"


class Spread(NamedTuple):
    least: float
    typical: float
    most: float


@dataclass(frozen=True)
class Part:
    ref: str
    kind: str
    facts: dict[str, Any]  # its kind's entry in parts.toml, with what its circuit adds
    nets: dict[str, str]  # by pin; a pin that joins nothing is left out

    @property
    def pins(self) -> dict[str, int]:
        return dict(self.facts["pins"])

    @property
    def figures(self) -> dict[str, Spread]:
        found = {
            name: Spread(*value) if isinstance(value, list) else Spread(value, value, value)
            for name, value in self.facts.get("figures", {}).items()
        }
        for name in self.facts.keys() & {"ohm", "farad"}:
            value, share = self.facts[name], self.facts["tolerance"] / 100
            found[name] = Spread(value * (1 - share), value, value * (1 + share))
        return found

    @property
    def ohm(self) -> Spread:
        return self.figures["ohm"]

    @property
    def amps(self) -> dict[str, float]:
        """A fuse's rating is its value."""
        rating = self.facts.get("amps", {})
        return rating if isinstance(rating, dict) else {"a": rating}

    @property
    def value(self) -> str:
        if "ohm" in self.facts:
            return engineering(self.facts["ohm"], "Ω")
        if "farad" in self.facts:
            return engineering(self.facts["farad"], "F")
        if self.kind == "fuse":
            return f"T {self.facts['amps']:g} A"
        return str(self.facts.get("value", self.kind))

    @property
    def description(self) -> str:
        facts = self.facts
        if "ohm" not in facts:
            return str(facts["title"])
        return f"{facts['title']}, {facts['watts']:g} W, {facts['tolerance']:g} %"

    def for_battery(self, battery_v: float) -> "Part":
        if "battery_share" not in self.facts:
            return self
        worst_v = battery_v * (1 + SUPPLY_TOLERANCE) * self.facts["battery_share"]
        watts = next_up(worst_v**2 / self.ohm.least, POWER_RATINGS_W)
        return replace(self, facts=self.facts | {"watts": watts})


@dataclass(frozen=True)
class Circuit:
    name: str
    title: str
    ports: dict[str, str]  # with what each is for
    parts: dict[str, Part]
    limits: dict[str, float]

    def for_battery(self, battery_v: float) -> "Circuit":
        """With resistors large enough for this line battery."""
        parts = {ref: part.for_battery(battery_v) for ref, part in self.parts.items()}
        return replace(self, parts=parts)


def circuit_names() -> list[str]:
    return [name for name in bundled.names_in(_FOLDER) if "title" in _circuit_file(name)]


@cache
def circuit(name: str) -> Circuit:
    own = _circuit_file(name)
    files = [_circuit_file(own["with"]), own] if "with" in own else [own]
    return Circuit(
        name,
        own.get("title", ""),
        {port: about for file in files for port, about in file.get("ports", {}).items()},
        {ref: make_part(ref, **entry) for file in files for ref, entry in file["parts"].items()},
        {key: value for key, value in own.items() if isinstance(value, int) and key != "format"},
    )


def make_part(ref: str, part: str, nets: str, **own: Any) -> Part:
    """`nets` has a word for each pin, in the order of parts.toml."""
    facts = _read(bundled.WIRING / "parts.toml")[part] | own
    joined = zip(facts["pins"], nets.split(), strict=True)
    return Part(ref, part, facts, {pin: net for pin, net in joined if net != _UNJOINED})


def _circuit_file(name: str) -> dict[str, Any]:
    return _read(_FOLDER / f"{name}.toml")


@cache
def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))
