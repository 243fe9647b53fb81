"""Two instruments and the world between them: what can happen there, and what never may."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from blockpost_firmware.instruments.base import LINEMAN_KEY
from blockpost_firmware.instruments.declare import SEALED, word

from ..layout.model import InstrumentPlan
from .allowances import LINEMAN_RESET, SEALED_KEYS
from .machine import HAND
from .remote_tracks import UNKNOWN_TRACKS, feeding_steps
from .specimen import DAMAGE, POWER, SET, TAP, TIMER, Event, Role

ENDS = (0, 1)
FAULT_COST = 2  # in the length of a scenario, where an ordinary step counts 1

ALWAYS_SHOWN = ("powered", "in_service", UNKNOWN_TRACKS)
#: What the section sees of its two instruments: those, and each role's `shown`.
Views = tuple[Any, Any]


class Property(NamedTuple):
    name: str
    statement: str


WAY_BACK = Property(
    "way-back", "From every state there is a way back to rest, by the lineman's reset if need be."
)

WORKABLE = Property("workable", "A train can be let into every section.")


class Breach(NamedTuple):
    property: Property
    expectation: str  # the scenario step that fails; empty if no port shows it


@dataclass(frozen=True, eq=False)
class Move:
    kind: str
    end: int
    events: tuple[Event | None, Event | None]  # for each instrument
    steps: tuple[str, ...]  # in a scenario
    cost: int
    needs: str  # an allowance


class Step(NamedTuple):
    """A move as it happened, with the event that a hand move stood for."""

    move: Move
    event: Event | None
    before: Views
    after: Views


class Section(ABC):
    """Its `world` is a hashable value: where the trains and staffs are, and what has been given."""

    properties: tuple[Property, ...]
    assumptions: tuple[str, ...] = ()
    start: Any

    def __init__(self, title: str, roles: tuple[Role, Role], allowed: frozenset[str]) -> None:
        self.title = title
        self.roles = roles
        self.allowed = allowed
        self.paths = [role.plan.path for role in roles]
        self.all_moves: list[Move] = []
        self._always = [self.move("hand", end, HAND) for end in ENDS]
        self._power = [self._power_moves(end) for end in ENDS]
        for end in ENDS:
            self._always += self._sealed_moves(end)

    def move(
        self,
        kind: str,
        end: int,
        event: Event | None,
        *steps: str,
        far: Event | None = None,
        cost: int = 1,
        needs: str = "",
    ) -> Move:
        """Declare a move. A declared event happens only by its moves; all others at any time."""
        events = (far, event) if end else (event, far)
        self.all_moves.append(Move(kind, end, events, steps, cost, needs))
        return self.all_moves[-1]

    def setting(
        self, kind: str, end: int, port: str, value: Any, *say: str, needs: str = ""
    ) -> Move:
        event = Event(SET, port, value)
        steps = [f"say {text}" for text in say] + self.event_steps(end, event)
        return self.move(kind, end, event, *steps, needs=needs)

    def _power_moves(self, end: int) -> list[list[Move]]:
        """For a dead board, and for a live one."""
        plan = self.roles[end].plan
        shared = plan.board == self.roles[1 - end].plan.board
        off, on = Event(POWER, value=False), Event(POWER, value=True)
        damage = f"flash {plan.board} damage {plan.name}"
        moves = [
            self.move(POWER, end, event, step, far=far if shared else None, cost=cost)
            for event, far, step, cost in (
                (on, on, f"power {plan.board} on", 1),
                (off, off, f"power {plan.board} off", 1),
                (Event(DAMAGE), off, damage, FAULT_COST),
            )
        ]
        return [moves[:1], moves[1:]]

    def _sealed_moves(self, end: int) -> Iterable[Move]:
        sealed = [port.name for port in self.roles[end].wired_inputs() if port.kind == SEALED]
        for event in self.roles[end].events():
            if event.name in sealed:
                needs = LINEMAN_RESET if event.name == LINEMAN_KEY.name else SEALED_KEYS
                yield self.move(SEALED, end, event, *self.event_steps(end, event), needs=needs)

    def moves(self, views: Views, world: Any) -> list[Move]:
        """What can happen next."""
        return self._always + self._power[0][views[0].powered] + self._power[1][views[1].powered]

    @abstractmethod
    def follow(
        self, move: Move, before: Views, after: Views, world: Any
    ) -> tuple[Any, Sequence[Breach]]:
        """The world after a move, and the properties that the move broke."""

    @abstractmethod
    def is_empty(self, world: Any) -> bool:
        """No train or staff is out, and the line is whole."""

    @abstractmethod
    def is_working(self, views: Views) -> bool:
        """A train may go. Instruments that never free anything would be safe, and useless."""

    def shape(self) -> Hashable:
        """Equal for sections that differ only in their names, given equal instruments."""
        moves = [(move.kind, move.events, move.needs) for move in self.all_moves]
        return type(self), self.start, self.properties, tuple(moves)

    def event_steps(self, end: int, event: Event) -> list[str]:
        port = f"{self.paths[end]}.{event.name}"
        if event.kind == TIMER:
            return ["wait 1 s"]
        if event.name == LINEMAN_KEY.name:
            return lineman_steps(self.paths[end])
        if event.kind == SET and event.name in self.roles[end].plan.remote_tracks:
            return [f"feed {port} {word(event.value)}"]
        return [f"tap {port}" if event.kind == TAP else f"set {port} {word(event.value)}"]

    def step(self, end: int, event: Event, before: Views, after: Views) -> Step:
        """One event of one instrument, with no regard to the world."""
        for move in (*self._power[end][0], *self._power[end][1]):
            if move.events[end] == event:
                return Step(move, None, before, after)
        return Step(self._always[end], event, before, after)

    def script(self, trace: list[Step]) -> list[str]:
        return [line for step in trace for line in self.step_lines(step)]

    def step_lines(self, step: Step) -> list[str]:
        end = step.move.end
        if step.before[end].unknown_tracks != step.after[end].unknown_tracks:
            return feeding_steps(self.roles[end].plan, step.before[end], step.after[end])
        return self.event_steps(end, step.event) if step.event else list(step.move.steps)


def lineman_steps(path: str) -> list[str]:
    port = f"{path}.{LINEMAN_KEY.name}"
    return [f"set {port} on", f"wait {LINEMAN_KEY.delay_ms} ms", f"set {port} off"]


def direction(rear: InstrumentPlan, ahead: InstrumentPlan) -> str:
    if rear.board == ahead.board:
        return f"from {rear.path} to {ahead.path}"
    return f"from {rear.board} to {ahead.board}"


def came(name: str, value: Any, before: Any, after: Any) -> bool:
    return bool(getattr(after, name) == value != getattr(before, name))
