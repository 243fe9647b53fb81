"""The Cardani block: one direction of a double line, or both of a single one."""

from blockpost_firmware.instruments.cardani import BLOCKED, CONSENT
from blockpost_firmware.instruments.declare import CLEAR

from ..layout.model import InstrumentPlan, Layout, LinePlan
from .section import Breach, Move, Property, Views, came
from .signals import (
    EMPTY_SECTION,
    ENTER,
    SIGNAL_SHOWN,
    SIGNAL_TAPS,
    TRUE_REPORTS,
    SignalSection,
    Trains,
)
from .specimen import Role
from .wire import HEARD, HEARD_LATE

WITH_CONSENT = Property("with-consent", "No Cardani signal clears without consent.")
STAYS_BLOCKED = Property(
    "stays-blocked", "No Cardani needle goes to clear behind a train that has been blocked."
)
ONE_END = Property("one-end", "The signals at both ends of a single line are never clear together.")


class CardaniSection(SignalSection):
    def __init__(
        self,
        layout: Layout,
        line: LinePlan,
        rear: InstrumentPlan,
        ahead: InstrumentPlan,
        allowed: frozenset[str],
    ) -> None:
        self._single = is_single(line)
        asking, giving = (*SIGNAL_SHOWN, "needle", "listening"), ("position",)
        roles = (
            Role(rear, asking + giving * self._single, SIGNAL_TAPS),
            Role(ahead, asking * self._single + giving, SIGNAL_TAPS),
        )
        super().__init__(layout, line, roles, allowed, (0, 1) if self._single else (0,))
        self.properties = (WITH_CONSENT, STAYS_BLOCKED, EMPTY_SECTION, TRUE_REPORTS)
        self.properties += (ONE_END,) * self._single

    def follow_block(
        self,
        end: int,
        move: Move,
        before: Views,
        after: Views,
        trains: Trains,
        breaches: list[Breach],
    ) -> Trains:
        if move.kind in (HEARD, HEARD_LATE) and move.end != end:
            trains = trains._replace(permitted=before[move.end].position == CONSENT)
        elif move.kind == ENTER and move.end == end:
            trains = trains._replace(permitted=False)
        is_blocked = trains.inside and after[1 - end].position == BLOCKED
        if is_blocked and came("needle", CLEAR, before[end], after[end]):
            expectation = f"expect {self.paths[end]}.needle not {CLEAR} for 500 ms"
            breaches.append(Breach(STAYS_BLOCKED, expectation))
        if came("signal", CLEAR, before[end], after[end]):
            if not trains.permitted:
                breaches.append(self.cleared(WITH_CONSENT, end))
            if self._single and after[1 - end].signal == CLEAR:
                breaches.append(self.cleared(ONE_END, end))
        return trains


def is_single(line: LinePlan) -> bool:
    return any(end.options["single_line"] for end in line.ends)
