"""A checked layout, with every default filled in."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from blockpost_firmware.instruments.base import Instrument
from blockpost_firmware.instruments.declare import Port

from ..problems import Problem
from .bridge import BridgePlan
from .hardware import Model
from .profiles import Profile
from .toml_table import Place

# What a terminal needs of its pin
INPUT = "input"
OUTPUT = "output"
SERVO = "servo"
ANALOGUE = "analogue"


@dataclass
class Terminal:
    """One wire. `name` is its key in a pin record, such as to_B.commutator.line_clear."""

    name: str
    value: Any  # the port's value while this terminal is closed or live
    needs: str
    place: Place
    pin: str = ""  # empty until it is assigned, unless the layout names one
    urgent: bool = False  # gets a GPIO before the others, when there are too few
    feeds_load: bool = False  # a coil or a lamp, which a relay board's relay can work


@dataclass
class Wiring:
    """How one port is connected. With no terminals, it is unwired."""

    port: Port
    terminals: list[Terminal] = field(default_factory=list)
    invert: bool = False
    pull: str = "up"
    drive: str = ""
    pulse_ms: int = 0
    max_on_ms: int = 0  # 0: no limit
    duty_percent: int = 50
    positions_us: dict[Any, int] = field(default_factory=dict)
    names_invert: bool = False  # the layout says it, so the profile does not
    coil_ohm: float = 0  # 0: not given
    coil_ma: float = 0  # 0: whatever the supply drives through the coil
    long_wire: bool = False

    @property
    def active_low(self) -> bool:
        """For an input: a closed contact works against the pull."""
        return (self.pull != "down") != self.invert


@dataclass
class InstrumentPlan:
    board: str
    name: str
    type_name: str
    type: type[Instrument]
    place: Place
    options: dict[str, Any]
    inputs: dict[str, Wiring]
    outputs: dict[str, Wiring]
    line_pins: dict[str, Wiring]
    code_book: dict[str, str]
    line: str = ""
    far_end: "InstrumentPlan | None" = field(default=None, repr=False, compare=False)
    battery_v: float = 0  # of its line interface, sized for the line
    switching_ms: int = 0  # how long that interface's relays take
    remote_tracks: tuple[str, ...] = ()  # the inputs that the bridge feeds

    @property
    def path(self) -> str:
        return f"{self.board}.{self.name}"

    @property
    def box(self) -> str:
        """Where one board carries both ends of a line, each is named after the other's box."""
        far = self.far_end
        return far.name.removeprefix("to_") if far and far.board == self.board else self.board

    @property
    def far_box(self) -> str:
        return self.far_end.box if self.far_end else ""

    @property
    def readings(self) -> tuple[Port, ...]:
        return self.type.READINGS

    def wirings(self) -> Iterator[Wiring]:
        for group in (self.inputs, self.outputs, self.line_pins):
            yield from group.values()


@dataclass
class BoardPlan:
    name: str
    model: Model
    place: Place
    remote: bool
    instruments: dict[str, InstrumentPlan]
    bus: dict[str, Terminal]  # to the shift registers; empty once it is known that there are none
    profile: Profile
    supply_v: float  # for its coils and lamps
    serial: str = ""  # its USB serial number, if the layout gives it
    port: str = ""  # or a port name or pyserial URL

    def wirings(self) -> Iterator[Wiring]:
        for instrument in self.instruments.values():
            yield from instrument.wirings()

    def port_terminals(self) -> list[Terminal]:
        return [terminal for wiring in self.wirings() for terminal in wiring.terminals]

    def pins(self) -> dict[str, str]:
        return {t.name: t.pin for t in self.port_terminals() + list(self.bus.values())}

    def chips(self, prefix: str) -> int:
        """How many shift registers the IN or the OUT pins need."""
        pins = [t.pin for t in self.port_terminals() if t.pin.startswith(prefix)]
        return max((int(pin.removeprefix(prefix)) // 8 + 1 for pin in pins), default=0)


@dataclass
class LinePlan:
    name: str
    place: Place
    resistance_ohm: float
    inductance_mh: float
    leakage_ohm: float
    ends: list[InstrumentPlan] = field(default_factory=list)
    internal: bool = False  # both ends are on one board, which joins them with no wire


@dataclass
class WirePlan:
    """An on/off circuit from one board's output to another's input."""

    source: InstrumentPlan
    output: str
    target: InstrumentPlan
    input: str


@dataclass
class CablePlan:
    name: str
    wires: dict[str, WirePlan]


@dataclass
class RoutePlan:
    name: str
    posts: list[InstrumentPlan]  # in the order in which a train meets them


@dataclass
class Layout:
    name: str
    path: Path
    built_in: bool
    boards: dict[str, BoardPlan]
    lines: dict[str, LinePlan]
    routes: dict[str, RoutePlan] = field(default_factory=dict)
    cables: dict[str, CablePlan] = field(default_factory=dict)
    bridge: BridgePlan = field(default_factory=BridgePlan)
    warnings: list[Problem] = field(default_factory=list)

    def instruments(self) -> dict[str, InstrumentPlan]:
        return {
            instrument.path: instrument
            for board in self.boards.values()
            for instrument in board.instruments.values()
        }
