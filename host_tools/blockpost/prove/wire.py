"""A section whose instruments are joined by one line wire.

The wire remembers nothing. A current may be heard at once, later, again or never, which covers a
line that is cut and mended, and pulses that are lost whether or not the sender can tell.
"""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from blockpost_firmware.instruments.alternating import AlternatingInstrument

from ..layout.model import LinePlan
from ..world.line import END_OHM
from .allowances import FOREIGN_CURRENT, REVERSED_LINE
from .section import FAULT_COST, Breach, Move, Section, Step, Views
from .specimen import HEAR, HEAR_RUN, RING, SENT, TROUBLE, Event, Role

SURGE_MS = 5
_NOTICE_MS = 2  # before the receiver starts to time a current
_SURGE_MA = 300
_RUN_STEP = "wait 3 s"
_HALF_WAVE_MS = 45

# Kinds of move
HEARD = "heard"  # as it was sent
HEARD_LATE = "heard_late"
CUT_SHORT = "cut_short"  # a run that moves the far field, and not the sender's
LOST = "lost"
LEAKED = "leaked"  # the sender's check passes, and nothing arrives
UNANSWERED = "unanswered"
ENDED = "ended"
BROKEN = "broken"
FOREIGN = "foreign"
CROSSED = "crossed"


class Line(NamedTuple):
    traffic: Any
    reversed: bool = False
    starting: int | None = None  # the end that has just begun to send


class WireSection(Section):
    def __init__(
        self,
        title: str,
        line: LinePlan,
        roles: tuple[Role, Role],
        allowed: frozenset[str],
        senders: tuple[int, ...],
    ) -> None:
        """`senders` are the ends whose currents matter to this section."""
        kind = roles[0].plan.type
        self._alternates = issubclass(kind, AlternatingInstrument)
        # Where only alternating current counts, a steady one may come at any time.
        self._sent = "cranked_ma" if self._alternates else "send_ma"
        self._arrivals = [
            Event(HEAR_RUN if self._alternates else HEAR, value=current_ma)
            for current_ma in kind.CURRENTS_MA
            if current_ma > 0 or not self._alternates
        ]
        self._long = kind.LONG_CURRENTS
        for end in senders:
            roles[end].shown += (self._sent,)
            roles[1 - end].shown += ("listening", "received_ma") * self._long
        super().__init__(title, roles, allowed)
        self.line = line
        self._senders = senders
        self._signs = [-1 if role.plan.options["swap_polarity"] else 1 for role in roles]
        self._currents: dict[tuple[str, int, Event], Move] = {}
        self._fates: dict[tuple[str, int], Move] = {}
        self._foreign: list[list[Move]] = [[], []]
        self._crossings = []
        for end in senders:
            self._declare_currents(end)
            if not line.internal:
                self._declare_foreign_currents(1 - end)
        if not line.internal:
            self._crossings = [self.move(CROSSED, 0, None, needs=REVERSED_LINE)]

    def _declare_currents(self, end: int) -> None:
        for far in self._arrivals:
            for kind, cost in (
                (HEARD, 0),
                (HEARD_LATE, FAULT_COST * 2),
                (CUT_SHORT, FAULT_COST * 3),
            ):
                own = None if kind == CUT_SHORT else Event(SENT)
                self._currents[kind, end, far] = self.move(kind, end, own, far=far, cost=cost)
        stop = Event(HEAR, value=0) if self._long else None
        for kind, own, far_end, cost in (
            (LOST, None, None, FAULT_COST),
            (LEAKED, Event(SENT), None, FAULT_COST),
            (UNANSWERED, Event(TROUBLE), None, 0),
            (ENDED, None, stop, 0),
            (BROKEN, None, stop, FAULT_COST),
        ):
            self._fates[kind, end] = self.move(kind, end, own, far=far_end, cost=cost)

    def _declare_foreign_currents(self, end: int) -> None:
        plan = self.roles[end].plan
        is_exposed = plan.options["qualify_time"] + _NOTICE_MS <= SURGE_MS
        for event in self._arrivals:
            steps, needs = self.event_steps(end, event), FOREIGN_CURRENT
            if is_exposed and event.kind == HEAR and abs(event.value) == max(plan.type.CURRENTS_MA):
                surge = self._surge(end, _SURGE_MA if event.value > 0 else -_SURGE_MA, SURGE_MS)
                steps, needs = ["say Lightning strikes the line.", surge], ""
            self._foreign[end].append(
                self.move(FOREIGN, end, event, *steps, cost=FAULT_COST * 2, needs=needs)
            )

    @abstractmethod
    def traffic_moves(self, views: Views, traffic: Any) -> list[Move]: ...

    @abstractmethod
    def follow_traffic(
        self, move: Move, before: Views, after: Views, traffic: Any
    ) -> tuple[Any, Sequence[Breach]]: ...

    def moves(self, views: Views, world: Line) -> list[Move]:
        moves: list[Move] = []
        for end in self._senders:
            arrival = self._arrival(end, views, world)
            if self._long and (received_ma := views[1 - end].received_ma):
                if not arrival or arrival.value != received_ma:
                    return [self._fates[ENDED, end]]
                if not self.line.internal:
                    moves.append(self._fates[BROKEN, end])
            elif arrival:
                moves.append(self._currents[HEARD_LATE, end, arrival])
                if arrival.kind == HEAR_RUN:
                    moves.append(self._currents[CUT_SHORT, end, arrival])
            if not getattr(views[end], self._sent):
                # A surge on top of a current does what it would between two presses.
                moves += self._foreign[1 - end] if self._listens(views[1 - end]) else ()
            elif not self.line.internal:
                moves += (self._fates[LEAKED, end], self._fates[UNANSWERED, end])
        if world.starting is not None:
            return self._first_fates(world.starting, views, world)
        moves = self.traffic_moves(views, world.traffic) + super().moves(views, world) + moves
        return moves + self._crossings

    def _first_fates(self, end: int, views: Views, world: Line) -> list[Move]:
        arrival = self._arrival(end, views, world)
        if not arrival:
            return [self._fates[UNANSWERED, end]]
        heard = self._currents[HEARD, end, arrival]
        # A run takes time, so even with no wire it may stop half-way.
        sure = self.line.internal and not self._alternates
        return [heard] if sure else [heard, self._fates[LOST, end]]

    def _listens(self, view: Any) -> bool:
        if hasattr(view, "listening"):
            return bool(view.listening)
        # A current that meets a pressed plunger is ignored there, like one that is lost.
        return view.in_service and not getattr(view, self._sent, 0)

    def _arrival(self, end: int, views: Views, world: Line) -> Event | None:
        """What the far end makes of this end's current, if it gets there."""
        sent_ma = getattr(views[end], self._sent)
        if not (sent_ma and self._listens(views[1 - end])):
            return None
        if self._alternates:
            return Event(HEAR_RUN, value=sent_ma)
        sign = self._signs[0] * self._signs[1] * (-1 if world.reversed else 1)
        event = Event(HEAR, value=sent_ma * sign)
        return event if event in self._arrivals else None

    def follow(
        self, move: Move, before: Views, after: Views, world: Line
    ) -> tuple[Line, Sequence[Breach]]:
        traffic, breaches = self.follow_traffic(move, before, after, world.traffic)
        starting = world.starting if move.kind == ENDED else None
        for end in self._senders:
            if getattr(after[end], self._sent) not in (0, getattr(before[end], self._sent)):
                starting = end
        return Line(traffic, world.reversed != (move.kind == CROSSED), starting), breaches

    def is_empty(self, world: Line) -> bool:
        return not world.reversed and self.is_clear(world.traffic)

    @abstractmethod
    def is_clear(self, traffic: Any) -> bool: ...

    def shape(self) -> Any:
        return super().shape(), self._signs[0] * self._signs[1], self.line.internal

    # Scenario steps

    def _surge(self, end: int, current_ma: int, time_ms: int) -> str:
        board = self.roles[end].plan.board
        current_ma *= self._signs[end]
        return f"line {self.line.name} surge {current_ma:+} mA for {time_ms} ms at {board}"

    def event_steps(self, end: int, event: Event) -> list[str]:
        options = self.roles[end].plan.options
        if event.kind == RING:
            return [self._surge(end, event.value * _SURGE_MA, SURGE_MS)]
        if event.kind == HEAR:
            return [self._surge(end, event.value, options["qualify_time"] + 70)]
        if event.kind == HEAR_RUN:
            half_wave_ms = max(_HALF_WAVE_MS, options["qualify_time"] + 15)
            waves = [self._surge(end, sign * event.value, half_wave_ms) for sign in (-1, 1)]
            return [f"repeat {options['teeth'] // 2 + 2}", *waves, "end"]
        if event.kind in (SENT, TROUBLE):
            return []
        return super().event_steps(end, event)

    def script(self, trace: list[Step]) -> list[str]:
        """Keeps the line earthed from a lost current until one is heard."""
        name = self.line.name
        earth_ohm = END_OHM + self.line.resistance_ohm / 2
        earth = [
            "say The line breaks and touches earth, so a current flows and nothing arrives.",
            f"line {name} cut",
            f"line {name} leakage {earth_ohm:g} ohm",
        ]
        lines: list[str] = []
        last = 0  # where the step begins that started the latest current
        earthed = crossed = False
        for step in trace:
            kind, end = step.move.kind, step.move.end
            crossed ^= kind == CROSSED
            mend = [f"line {name} whole"] + [f"line {name} reversed"] * crossed
            if kind in (LOST, LEAKED, BROKEN, HEARD_LATE, CUT_SHORT) and not earthed:
                place = last if kind == LOST else len(lines)
                lines[place:place] = earth if kind == LOST else [*earth, "wait 100 ms"]
                earthed = True
            if kind in (HEARD, HEARD_LATE) and earthed:
                place = last if kind == HEARD else len(lines)
                lines[place:place] = mend if kind == HEARD else [*mend, "wait 100 ms"]
                earthed = False
            if kind == CROSSED:
                lines += mend[crossed:] + earth * (earthed and not crossed) + ["wait 100 ms"]
            elif kind == CUT_SHORT:
                far = step.move.events[1 - end]
                assert far
                lines += ["say The crank stops once the far field has moved."]
                lines += self.event_steps(1 - end, far)
            elif kind in (HEARD, HEARD_LATE, LEAKED) and self._alternates:
                lines.append(_RUN_STEP)
            if step.event or step.move.steps:
                last = len(lines)
            lines += self.step_lines(step)
        return lines
