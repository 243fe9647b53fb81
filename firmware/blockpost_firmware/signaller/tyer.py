"""Works a Tyer instrument."""

from ..instruments.declare import FREE
from ..instruments.tyer import LINE_BLOCKED, LINE_CLEAR, TRAIN_ON_LINE
from .duties import ACCEPTED, RUNNING, Signaller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Work

_ONE_BEAT = "1"


class TyerSignaller(Signaller):
    NEEDS_A_TRAIN_TO_CLEAR = False

    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        self._line_clear_used = False
        return {"commutator": state["position"]}

    def train_in(self, state: "dict[str, Any]") -> "str | None":
        return {LINE_CLEAR: ACCEPTED, TRAIN_ON_LINE: RUNNING}.get(state["position"])

    def watch(self) -> None:
        super().watch()
        if self.instrument.upper_needle != LINE_CLEAR:
            self._line_clear_used = False

    def accept(self, answer: str) -> "Work":
        yield from self._turn(LINE_CLEAR)
        yield from self.ring(answer)

    def block(self, answer: str) -> "Work":
        yield from self._turn(TRAIN_ON_LINE)
        yield from self.ring(answer)

    def give_up(self) -> "Work":
        """The commutator turns one way, so the way back is through Train on line."""
        if self.timed or not self.NEEDS_A_TRAIN_TO_CLEAR:
            yield from self.train_left(self.codes["departure"])
            self.train_seen = True

    def clear(self) -> "Work":
        yield from self._turn(LINE_BLOCKED)
        if self.instrument.position == LINE_BLOCKED:
            yield from self.cleared()

    def may_offer(self) -> bool:
        return bool(self.instrument.upper_needle == LINE_BLOCKED)

    def is_free_to_offer(self) -> bool:
        return super().is_free_to_offer() and (self.may_offer() or not self.own_train_is_out())

    def send(self) -> "Work":
        instrument = self.instrument
        unsent = instrument.lower_needle != instrument.position
        # Full positive moves no needle from Line blocked, so there is no point in repeating it.
        futile = instrument.position == TRAIN_ON_LINE and instrument.lower_needle == LINE_BLOCKED
        if unsent and not futile and not self.resting.running:
            yield from self.ask(_ONE_BEAT, "understood")
            self.rest()
        else:
            yield from self.start_train()

    def start_train(self) -> "Work":
        clear = self.instrument.upper_needle == LINE_CLEAR and not self._line_clear_used
        if self.traffic.waiting and clear:
            self._line_clear_used = True
            yield from self.departed()

    def _turn(self, position: str) -> "Work":
        if self.instrument.position == position:
            return
        if not self.instrument.hook_lifted:
            yield from self.ring(_ONE_BEAT)
        if self.instrument.commutator_lock == FREE:
            yield from self.move("commutator", position)


TYPE = TyerSignaller
