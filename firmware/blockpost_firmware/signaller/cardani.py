"""Works a Cardani instrument and its two signals."""

from ..instruments.cardani import BLOCKED, CONSENT, MIDDLE, OCCUPIED
from ..instruments.declare import CLEAR, FREE, NORMAL, REVERSE, STOP
from .duties import ACCEPTED, RUNNING, Signaller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Work

_ONE_STROKE = "1"
_TO_THE_TREADLE_MS = 3000


class CardaniSignaller(Signaller):
    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        return {"crank": state["position"]}

    def train_in(self, state: "dict[str, Any]") -> "str | None":
        return {CONSENT: ACCEPTED, BLOCKED: RUNNING}.get(state["position"])

    def why_not_accept(self) -> "str | None":
        own_train = self.own_train_is_out() or self.instrument.signal == CLEAR
        if own_train and self.instrument.options["single_line"]:
            return "a train from here has the single line"
        return None

    def accept(self, answer: str) -> "Work":
        """The offer repeated, the crank turned, and one stroke more."""
        yield from self.beat(answer)
        yield from self.move("crank", CONSENT, then_ms=0)
        yield from self.ring(_ONE_STROKE)

    def block(self, answer: str) -> "Work":
        yield from self.move("crank", BLOCKED)
        yield from self.ring(self.codes["blocked"] or answer)
        yield from self.move("home_lever", REVERSE)

    def clear(self) -> "Work":
        if self.instrument.crank_lock == FREE:
            yield from self.move("home_lever", NORMAL)
            yield from self.move("crank", NORMAL)
            yield from self.cleared()
        elif self.instrument.options["onward"]:
            self.hand_on()
        else:
            self.train_seen = False  # it came before the crank stood at blocked
            self.expect_train()

    def may_offer(self) -> bool:
        return not (self.coming and self.instrument.options["single_line"])

    def is_free_to_offer(self) -> bool:
        at_rest = self.instrument.lever == NORMAL and not self.own_train_is_out()
        return super().is_free_to_offer() and at_rest and self.may_offer()

    def send(self) -> "Work":
        instrument = self.instrument
        unsent = instrument.sent_needle != OCCUPIED and instrument.position != CONSENT
        if instrument.lever == REVERSE and instrument.signal == STOP:
            has_left = instrument.needle == MIDDLE
            yield from self.move("lever", NORMAL)
            if has_left:
                yield from self.departed()
        elif instrument.lever == REVERSE and self.timed:
            yield _TO_THE_TREADLE_MS
            if instrument.signal == CLEAR:
                yield from self.press("treadle")
        elif unsent and not self.resting.running:
            yield from self.ring(self.codes["blocked"] or _ONE_STROKE)
            self.rest()
        elif self.traffic.waiting and instrument.needle == CLEAR and self.may_offer():
            yield from self.move("lever", REVERSE)


TYPE = CardaniSignaller
