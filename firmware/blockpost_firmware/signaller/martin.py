"""Works a Martin staff instrument."""

from ..instruments.declare import BETWEEN
from ..instruments.martin import (
    AT_REST,
    CONSENT_GIVEN,
    EVEN,
    ODD,
    RELEASED,
    SLIDE_WORKED,
    STAFF_BACK,
    STAFF_OUT,
)
from .duties import ACCEPTED
from .staff import StaffSignaller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Work

_CRANK_MS_PER_TOOTH = 150


class MartinSignaller(StaffSignaller):
    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        super().handles_for(state)
        return {"star_wheel": state["wheel_was"]}

    def hear(self, code: str, held: bool) -> None:
        super().hear(code, held)
        # The consent stands in the instrument, however long ago it was given. A timed train is
        # also taken at the far box's word, which mends a block that did not get through.
        stages = (CONSENT_GIVEN, AT_REST) if self.timed else (CONSENT_GIVEN,)
        if code == self.codes["departure"] and self.instrument.stage in stages:
            self.coming = self.coming or ACCEPTED

    def why_not_accept(self) -> "str | None":
        in_use = self.instrument.stage in (RELEASED, SLIDE_WORKED, STAFF_OUT, STAFF_BACK)
        return "the field here is not blocked" if in_use else None

    def accept(self, answer: str) -> "Work":
        yield from self.ring(answer)
        yield from self.give_staff()

    def give_staff(self) -> "Work":
        yield from self._crank("consent_key")

    def receive(self) -> "Work":
        if self.instrument.stage in (AT_REST, CONSENT_GIVEN, STAFF_OUT):
            yield from self._turn_wheel()

    def clear(self) -> "Work":
        if self.instrument.stage == AT_REST:
            yield from self._crank("block_key")
        yield from self._block()
        if self.instrument.stage != STAFF_BACK:
            yield from self.cleared()

    def is_free_to_offer(self) -> bool:
        return super().is_free_to_offer() and not self.why_not_accept()

    def send(self) -> "Work":
        stage = self.instrument.stage
        if self.staff_drawn:
            yield from self.departed()
        elif stage == RELEASED and self.timed:
            # With no train to send, the slide is worked empty, so that the field can be blocked.
            yield from self.move("slide", True)
            if self.traffic.waiting and self.instrument.staffs:
                yield from self._turn_wheel()
            yield from self.move("slide", False)
        elif stage == STAFF_OUT and self.timed and not (self.coming or self.own_train_is_out()):
            self.expect_train()  # nobody took the train in, so it comes back
        elif not self.instrument.slide:
            yield from self._block()

    def _block(self) -> "Work":
        if self.instrument.stage in (STAFF_BACK, SLIDE_WORKED) and not self.resting.running:
            yield from self._crank("block_key")
            if self.instrument.stage in (STAFF_BACK, SLIDE_WORKED):
                self.rest()

    def _crank(self, key: str) -> "Work":
        yield from self.move(key, True)
        yield from self.press("crank", (self.instrument.options["teeth"] + 4) * _CRANK_MS_PER_TOOTH)
        yield from self.move(key, False)

    def _turn_wheel(self) -> "Work":
        other = ODD if self.instrument.star_wheel == EVEN else EVEN
        yield from self.move("star_wheel", BETWEEN)
        yield from self.move("star_wheel", other)


TYPE = MartinSignaller
