"""What the blocks share whose signals admit trains: Firth and Leake's, and Cardani's."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from blockpost_firmware.instruments.declare import CLEAR

from ..layout.model import InstrumentPlan, Layout, LinePlan
from .allowances import OVERRUN, STRAY_TRAIN
from .section import Breach, Move, Property, Views, came, direction
from .specimen import TAP, Event, Role
from .wire import Line, WireSection

EMPTY_SECTION = Property("empty-section", "No signal clears into an occupied section.")
TRUE_REPORTS = Property(
    "true-reports", "An instrument tells its neighbour that a train has left only when one has."
)

SIGNAL_SHOWN = ("signal", "treadle", "train_leaving")
SIGNAL_TAPS = ("arrival_treadle", "onward_train_leaving")

# Kinds of move
ENTER = "enter"
LEAVE = "leave"
STRAY = "stray"


class Trains(NamedTuple):
    """In one direction."""

    admitted: bool = False  # the signal has cleared, so one train may come, however late
    inside: bool = False  # from the treadle here until it leaves the far station
    permitted: bool = False  # the far box has given its leave, and that is unused
    gone_since_pull: bool = True  # a train has passed since the lever was pulled
    gone_since_onward_pull: bool = False  # the same at the far station


class SignalSection(WireSection):
    """Its traffic is one Trains for each end that starts them."""

    assumptions: tuple[str, ...] = ("One train passes a signal for each time that it clears.",)

    def __init__(
        self,
        layout: Layout,
        line: LinePlan,
        roles: tuple[Role, Role],
        allowed: frozenset[str],
        starts: tuple[int, ...],
    ) -> None:
        way = "both ways" if starts[1:] else direction(roles[0].plan, roles[1].plan)
        title = f"{line.name}, trains {way}"
        super().__init__(title, line, roles, allowed, tuple(1 - end for end in starts))
        self._layout = layout
        self._starts = starts
        self.start = Line((Trains(),) * len(starts))
        self._moves = [self._train_moves(end) for end in starts]

    def onward(self, end: int) -> InstrumentPlan | None:
        plan = self.roles[end].plan
        return self._layout.boards[plan.board].instruments.get(plan.options["onward"])

    def _train_moves(self, end: int) -> dict[str, Move]:
        rear, ahead = self.roles[end].plan, self.roles[1 - end].plan
        onward = self.onward(1 - end)
        way_out = f"pass {onward.path}.treadle" if onward else f"pass {ahead.path}.arrival_treadle"
        event = self.leaving_event(1 - end)
        # Where two lines join, the trains of each work the treadle that frees both.
        others = self._layout.boards[ahead.board].instruments.values()
        joins = onward and sum(each.options.get("onward") == onward.name for each in others) > 1
        stray = f"say A train that did not come from {rear.board} works the treadle."
        enters = f"A train leaves {rear.board} for {ahead.board}."
        unseen = f"say {enters} The bridge has no word of it."
        return {
            ENTER: self.setting(ENTER, end, "treadle", True, enters),
            "unseen": self.move(ENTER, end, None, unseen),
            OVERRUN: self.setting(
                ENTER, end, "treadle", True, f"{enters} It has no signal.", needs=OVERRUN
            ),
            "tail": self.setting("tail", end, "treadle", False),
            LEAVE: self.move(LEAVE, 1 - end, event, way_out),
            STRAY: self.move(
                STRAY, 1 - end, event, stray, way_out, needs="" if joins else STRAY_TRAIN
            ),
        }

    def leaving_event(self, end: int) -> Event | None:
        return Event(TAP, "onward_train_leaving" if self.onward(end) else "arrival_treadle")

    def traffic_moves(self, views: Views, traffic: tuple[Trains, ...]) -> list[Move]:
        found = []
        for end, trains, moves in zip(self._starts, traffic, self._moves, strict=True):
            found.append(moves[STRAY])
            if trains.inside:
                found.append(moves[LEAVE])
            if views[end].treadle:
                found.append(moves["tail"])
            elif not trains.inside:
                if trains.admitted and "treadle" in views[end].unknown_tracks:
                    found.append(moves["unseen"])
                found.append(moves[ENTER if trains.admitted else OVERRUN])
        return found

    def follow_traffic(
        self, move: Move, before: Views, after: Views, traffic: tuple[Trains, ...]
    ) -> tuple[tuple[Trains, ...], Sequence[Breach]]:
        breaches: list[Breach] = []
        occupied = traffic[0].inside or traffic[-1].inside
        followed = []
        for end in self._starts:
            trains = traffic[end]
            entered = move.kind == ENTER and move.end == end
            if entered:
                trains = trains._replace(admitted=False, inside=True)
            elif move.kind == LEAVE and move.end != end:
                trains = trains._replace(inside=False)
            if after[end].signal == CLEAR != before[end].signal:
                trains = trains._replace(admitted=True)
                if occupied:
                    breaches.append(self.cleared(EMPTY_SECTION, end))
            if not entered and came("train_leaving", True, before[end], after[end]):
                breaches.append(Breach(TRUE_REPORTS, ""))
            followed.append(self.follow_block(end, move, before, after, trains, breaches))
        return tuple(followed), breaches

    @abstractmethod
    def follow_block(
        self,
        end: int,
        move: Move,
        before: Views,
        after: Views,
        trains: Trains,
        breaches: list[Breach],
    ) -> Trains:
        """What the type adds, for the trains that start at this end."""

    def cleared(self, broken: Property, end: int) -> Breach:
        return Breach(broken, f"expect {self.paths[end]}.signal not {CLEAR} for 500 ms")

    def is_working(self, views: Views) -> bool:
        return bool(views[0].signal == CLEAR)

    def is_clear(self, traffic: tuple[Trains, ...]) -> bool:
        return not any(trains.inside for trains in traffic)

    def event_steps(self, end: int, event: Event) -> list[str]:
        steps = super().event_steps(end, event)
        if (event.name, event.value) == ("treadle", False):
            steps.append(f"wait {self.roles[end].plan.options['hold_time']} ms")
        return steps
