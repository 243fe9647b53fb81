"""Tyer's block, for trains in one direction: from end 0 to end 1."""

from collections.abc import Sequence

from blockpost_firmware.instruments.tyer import LINE_BLOCKED, LINE_CLEAR, TRAIN_ON_LINE

from ..layout.model import InstrumentPlan, LinePlan
from .allowances import LINEMAN_RESET, NO_LOCK
from .section import Breach, Move, Property, Views, came, direction
from .specimen import POWER, Role
from .wire import HEARD, HEARD_LATE, LEAKED, Line, WireSection

TRUE_NEEDLES = Property(
    "true-needles",
    "No Tyer needle shows a state that was never sent, but for Train on line after a restart.",
)
ONE_TRAIN = Property("one-train", "No new Line clear is shown while a train is in the section.")


class NeedleSection(WireSection):
    """Its traffic is whether a train is in the section."""

    start = Line(False)

    def __init__(
        self, line: LinePlan, rear: InstrumentPlan, ahead: InstrumentPlan, allowed: frozenset[str]
    ) -> None:
        roles = Role(rear, ("upper_needle",)), Role(ahead, ("lower_needle", "position"))
        title = f"{line.name}, trains {direction(rear, ahead)}"
        super().__init__(title, line, roles, allowed, senders=(1,))
        self.properties = (TRUE_NEEDLES,) + (ONE_TRAIN,) * (NO_LOCK in allowed)
        leaves = f"say A train leaves {rear.board} on that Line clear."
        self._leave = self.move("leave", 0, None, leaves, needs=NO_LOCK)
        self._arrive = self.move("arrive", 1, None, f"say It reaches {ahead.board}.")

    def traffic_moves(self, views: Views, occupied: bool) -> list[Move]:
        if occupied:
            return [self._arrive]
        return [self._leave] if views[0].upper_needle == LINE_CLEAR else []

    def follow_traffic(
        self, move: Move, before: Views, after: Views, occupied: bool
    ) -> tuple[bool, Sequence[Breach]]:
        breaches = false_needles(self.paths, move, before, after)
        was_blocked = before[0].upper_needle == LINE_BLOCKED
        if occupied and was_blocked and came("upper_needle", LINE_CLEAR, before[0], after[0]):
            expectation = f"expect {self.paths[0]}.upper_needle not {LINE_CLEAR} for 500 ms"
            breaches.append(Breach(ONE_TRAIN, expectation))
        return move is self._leave or (occupied and move is not self._arrive), breaches

    def is_working(self, views: Views) -> bool:
        return bool(views[0].upper_needle == LINE_CLEAR)

    def is_clear(self, occupied: bool) -> bool:
        return not occupied


def false_needles(paths: list[str], move: Move, before: Views, after: Views) -> list[Breach]:
    breaches = []
    for end, needle in enumerate(("upper_needle", "lower_needle")):
        shown = getattr(after[end], needle)
        if shown == getattr(before[end], needle):
            continue
        is_sent = move.kind in (HEARD, HEARD_LATE, LEAKED) and shown == before[1].position
        is_reset = move.needs == LINEMAN_RESET
        is_caution = (move.kind == POWER or is_reset) and shown == TRAIN_ON_LINE
        if not (is_sent or is_caution or (is_reset and end == 1)):
            expectation = f"expect {paths[end]}.{needle} not {shown} for 500 ms"
            breaches.append(Breach(TRUE_NEEDLES, expectation))
    return breaches
