"""A section that is worked with train staffs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from blockpost_firmware.instruments.alternating import CONTACT
from blockpost_firmware.instruments.declare import FREE, word
from blockpost_firmware.instruments.martin import RELEASED, SLIDE_WORKED
from blockpost_firmware.instruments.webb_thompson import ON_STAFF

from ..layout.model import InstrumentPlan, LinePlan
from .section import ENDS, FAULT_COST, Breach, Move, Property, Step, Views, came
from .specimen import OVER, SET, TURN, Event, Role, wheel_position
from .wire import Line, WireSection

ONE_STAFF = Property("one-staff", "There are never two staffs out of a section.")

_MOST_SLOTS = 3
_FEWEST_TEETH = 4

# Kinds of move
DRAW = "draw"
FORCE = "force"
PUT_IN = "put_in"


class Staffs(NamedTuple):
    out: int = 0
    passing: tuple[bool, ...] = (
        False,
        False,
    )  # the lock has let one by, and may have dropped


class StaffSection(WireSection):
    properties = (ONE_STAFF,)
    assumptions: tuple[str, ...] = (
        "A staff is forced past its lock only on a sound instrument, with no other out or freed.",
    )
    start = Line(Staffs())
    forced: str  # the attribute that tells of a forced staff

    def __init__(self, line: LinePlan, roles: tuple[Role, Role], allowed: frozenset[str]) -> None:
        super().__init__(line.name, line, roles, allowed, senders=ENDS)

    def turning(self, end: int, event: Event, out: str = "", back: str = "") -> dict[str, Move]:
        """The three ways in which a staff can work this contact, with their scenario steps."""
        board = self.roles[end].plan.board
        return {
            way: self.move(way, end, event, f"say {board} {does}.", *[step] * bool(step), cost=cost)
            for way, does, step, cost in (
                (DRAW, "draws a staff", out, 1),
                (FORCE, "forces a staff out", out, FAULT_COST * 2),
                (PUT_IN, "puts the staff in", back, 1),
            )
        }

    def way_out(self, end: int, views: Views, staffs: Staffs) -> str | None:
        if staffs.passing[end]:
            return DRAW
        is_freed = staffs.passing[1 - end] or any(map(self.is_released, views))
        is_sound = views[end].in_service and not getattr(views[end], self.forced)
        return FORCE if is_sound and not (staffs.out or is_freed) else None

    def is_released(self, view: Any) -> bool:
        return bool(view.lock == FREE)

    def count(self, move: Move, staffs: Staffs) -> tuple[Staffs, Sequence[Breach]]:
        if move.kind not in (DRAW, FORCE, PUT_IN):
            return staffs, ()
        out = staffs.out + (-1 if move.kind == PUT_IN else 1)
        staffs = staffs._replace(out=out, passing=_with(staffs.passing, move.end, False))
        if out < 2:
            return staffs, ()
        return staffs, [Breach(ONE_STAFF, f"expect {self.line.name}.staffs_out 1")]

    def is_working(self, views: Views) -> bool:
        return FREE in (views[0].lock, views[1].lock)

    def is_clear(self, staffs: Staffs) -> bool:
        return not staffs.out

    def step_lines(self, step: Step) -> list[str]:
        """A staff is moved by hand, so the scenario makes sure that the lock was free."""
        freed = [end for end in ENDS if came("lock", FREE, step.before[end], step.after[end])]
        return super().step_lines(step) + [f"expect {self.paths[end]}.lock free" for end in freed]


class WebbThompsonSection(StaffSection):
    forced = "forced"
    assumptions = (
        *StaffSection.assumptions,
        f"A column with more than {_MOST_SLOTS} presence switches behaves as one with that many.",
    )

    def __init__(self, line: LinePlan, allowed: frozenset[str]) -> None:
        first, second = map(_webb_thompson_role, line.ends)
        super().__init__(line, (first, second), allowed)
        self._contacts = [_staff_contacts(role.all_options["slots"]) for role in self.roles]
        self._turns = {
            (end, name, value): self.turning(
                end, Event(SET, name, value), f"set {path}.{name} {word(value)}", f"insert {path}"
            )
            for end, path in enumerate(self.paths)
            for name in self._contacts[end]
            for value in (False, True)
        }

    def traffic_moves(self, views: Views, staffs: Staffs) -> list[Move]:
        moves = []
        for end, view in enumerate(views):
            on = [name for name in self._contacts[end] if getattr(view, name)]
            off = [name for name in self._contacts[end] if name not in on]
            outs = [self._turns[end, name, False] for name in on[-1:]]
            ins = [self._turns[end, name, True] for name in off[:1]]
            if self._contacts[end] == ("drum",):
                outs = ins = outs + ins
            way = self.way_out(end, views, staffs)
            if way and _is_lifted(view):
                moves += [turn[way] for turn in outs]
            if staffs.out and not view.lift:
                moves += [turn[PUT_IN] for turn in ins]
        return moves

    def follow_traffic(
        self, move: Move, before: Views, after: Views, staffs: Staffs
    ) -> tuple[Staffs, Sequence[Breach]]:
        staffs, breaches = self.count(move, staffs)
        passing = tuple(
            [
                view.lock == FREE or (was and _is_lifted(view))
                for view, was in zip(after, staffs.passing, strict=True)
            ]
        )
        return Staffs(staffs.out, passing), breaches


class MartinSection(StaffSection):
    forced = "wheel_forced"
    assumptions = (
        *StaffSection.assumptions,
        "Martin's slide passes one staff for each time that it is drawn.",
        f"A field moves at the last half-wave of its run. It is searched with {_FEWEST_TEETH} "
        "teeth, and with a contact for a crank.",
    )

    def __init__(self, line: LinePlan, allowed: frozenset[str]) -> None:
        first, second = map(_martin_role, line.ends)
        super().__init__(line, (first, second), allowed)
        self._turns = [self.turning(end, Event(TURN, "star_wheel", OVER)) for end in ENDS]

    def traffic_moves(self, views: Views, staffs: Staffs) -> list[Move]:
        moves = []
        for end, view in enumerate(views):
            if view.slide and (way := self.way_out(end, views, staffs)):
                moves.append(self._turns[end][way])
            elif staffs.out and not view.slide:
                moves.append(self._turns[end][PUT_IN])
        return moves

    def follow_traffic(
        self, move: Move, before: Views, after: Views, staffs: Staffs
    ) -> tuple[Staffs, Sequence[Breach]]:
        end = move.end
        if after[end].slide != before[end].slide:
            opened = after[end].slide and before[end].lock == FREE
            return Staffs(staffs.out, _with(staffs.passing, end, opened)), ()
        return self.count(move, staffs)

    def is_released(self, view: Any) -> bool:
        return bool(view.stage in (RELEASED, SLIDE_WORKED))

    def script(self, trace: list[Step]) -> list[str]:
        self._is_odd = [False, False]
        return super().script(trace)

    def step_lines(self, step: Step) -> list[str]:
        end = step.move.end
        event = step.event or step.move.events[end]
        if not event or event.kind != TURN:
            return super().step_lines(step)
        self._is_odd[end] ^= event.value == OVER
        position = wheel_position(event.value, self._is_odd[end])
        return [*step.move.steps, f"set {self.paths[end]}.star_wheel {position}"]


def _with(pair: tuple[Any, ...], end: int, value: Any) -> tuple[Any, ...]:
    return (pair[0], value) if end else (value, pair[1])


def _is_lifted(view: Any) -> bool:
    return bool(view.lift or view.switch == ON_STAFF)


def _staff_contacts(slots: int) -> tuple[str, ...]:
    return tuple(f"slot_{number + 1}" for number in range(slots)) or ("drum",)


def _webb_thompson_role(plan: InstrumentPlan) -> Role:
    slots = min(plan.options["slots"], _MOST_SLOTS)
    contacts = _staff_contacts(slots)
    shown = ("lock", "forced", "lift", "switch", "transfer_key", *contacts)
    role = Role(plan, shown, ("gauge",), aside=("pointer", "unanswered", "drawn"))
    if slots:
        staffs = min(plan.options["staffs"], max(1, slots - 1))
        role.options, role.closed = {"slots": slots, "staffs": staffs}, contacts[:staffs]
    else:
        role.aside += ("staffs",)
    return role


def _martin_role(plan: InstrumentPlan) -> Role:
    shown = ("lock", "slide", "wheel_forced", "stage")
    options = {"teeth": _FEWEST_TEETH, "crank": CONTACT}
    return Role(plan, shown, aside=("staffs", "refusal"), options=options)
