"""Firth and Leake's lock and block, for trains in one direction: from end 0 to end 1.

The onward lever at the far station stands outside the section. It may do whatever keeps to
TRUE_REPORTS, which the search of its own section proves.
"""

from blockpost_firmware.instruments.declare import NORMAL
from blockpost_firmware.instruments.firth_leake import LOCK_OFF
from blockpost_firmware.instruments.tyer import LINE_CLEAR

from ..layout.model import InstrumentPlan, Layout, LinePlan
from .needles import TRUE_NEEDLES, false_needles
from .section import Breach, Move, Property, Views, came
from .signals import (
    EMPTY_SECTION,
    ENTER,
    LEAVE,
    SIGNAL_SHOWN,
    SIGNAL_TAPS,
    STRAY,
    TRUE_REPORTS,
    SignalSection,
    Trains,
)
from .specimen import TAP, Event, Role

ONE_RELEASE = Property("one-release", "One Line clear frees the lever once.")

_ONWARD = ("onward_lever_pulled", "onward_lever_put_back")
_LEVER_SHOWN = ("upper_needle", "indicator", "stage", "lever_pulled", "lever_put_back")
# Each half of the instrument serves one direction, and they share only the plunger.
_LEVER_HALF = ("lever", "catch", "treadle", "sealed_lever_key")
_COMMUTATOR_HALF = ("commutator", "release_button", "side_button", "sealed_commutator_key")


class FirthLeakeSection(SignalSection):
    properties = (EMPTY_SECTION, ONE_RELEASE, TRUE_NEEDLES, TRUE_REPORTS)
    assumptions = (
        *SignalSection.assumptions,
        "A Firth-Leake lever and the commutator of the same instrument do not affect each other.",
    )

    def __init__(
        self,
        layout: Layout,
        line: LinePlan,
        rear: InstrumentPlan,
        ahead: InstrumentPlan,
        allowed: frozenset[str],
    ) -> None:
        taps = SIGNAL_TAPS + _ONWARD
        roles = (
            Role(rear, SIGNAL_SHOWN + _LEVER_SHOWN, taps, aside=_COMMUTATOR_HALF + taps),
            Role(ahead, ("lower_needle", "position"), taps, aside=_LEVER_HALF),
        )
        super().__init__(layout, line, roles, allowed, (0,))
        self._onward_moves = []
        if onward := self.onward(1):
            steps = _pulling_steps(onward), _putting_back_steps(onward)
            self._onward_moves = [
                self.move(name, 1, Event(TAP, name), *lines, cost=len(lines))
                for name, lines in zip(_ONWARD, steps, strict=True)
            ]

    def leaving_event(self, end: int) -> Event | None:
        return None if self.onward(end) else super().leaving_event(end)

    def traffic_moves(self, views: Views, traffic: tuple[Trains, ...]) -> list[Move]:
        onward = self._onward_moves[: 2 if traffic[0].gone_since_onward_pull else 1]
        return super().traffic_moves(views, traffic) + onward

    def follow_block(
        self,
        end: int,
        move: Move,
        before: Views,
        after: Views,
        trains: Trains,
        breaches: list[Breach],
    ) -> Trains:
        breaches += false_needles(self.paths, move, before, after)
        if after[1].position != before[1].position:
            trains = trains._replace(permitted=after[1].position == LINE_CLEAR)
        if after[0].stage == NORMAL and came("indicator", LOCK_OFF, before[0], after[0]):
            if not trains.permitted:
                expectation = f"expect {self.paths[0]}.indicator not {LOCK_OFF} for 500 ms"
                breaches.append(Breach(ONE_RELEASE, expectation))
            trains = trains._replace(permitted=False)

        if move.kind == ENTER or came("lever_pulled", True, before[0], after[0]):
            trains = trains._replace(gone_since_pull=move.kind == ENTER)
        if came("lever_put_back", True, before[0], after[0]) and not trains.gone_since_pull:
            # A sealed key, where it is allowed, is meant to stand in for the train.
            breaches.append(Breach(TRUE_REPORTS, f"expect {self.paths[0]}.fault on"))
        if move.needs and move.end == 0 and move.kind != ENTER:
            trains = trains._replace(gone_since_pull=True)
        if self._onward_moves and move.kind in (LEAVE, STRAY, _ONWARD[0]):
            trains = trains._replace(gone_since_onward_pull=move.kind != _ONWARD[0])
        return trains


def _pulling_steps(onward: InstrumentPlan) -> list[str]:
    assert onward.far_end
    far = onward.far_end.path
    has_button = onward.far_end.inputs["release_button"].terminals
    return [
        f"say {onward.board} gets Line clear from {onward.far_box}, and pulls its lever.",
        *([f"set {far}.release_button on"] if has_button else []),
        f"set {far}.commutator line_clear",
        f"tap {far}.plunger",
        f"set {onward.path}.catch on",
        f"set {onward.path}.lever reverse",
    ]


def _putting_back_steps(onward: InstrumentPlan) -> list[str]:
    return [f"set {onward.path}.lever normal"]
