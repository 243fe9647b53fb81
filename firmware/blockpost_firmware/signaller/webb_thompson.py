"""Works a Webb and Thompson staff instrument."""

from ..instruments.declare import FREE
from ..instruments.webb_thompson import ZERO
from .staff import StaffSignaller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Work

_HOLD_MS = 20_000  # the far signaller's time to draw the staff
_DRIVER_MS = 30_000


class WebbThompsonSignaller(StaffSignaller):
    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        super().handles_for(state)
        self._out_of_phase = False  # as the last beat showed it
        return {"drum": state["drum_was"]}

    def watch(self) -> None:
        super().watch()
        if current_ma := self.instrument.received_ma:
            self._out_of_phase = (current_ma < 0) != self.instrument.reversed

    def why_not_accept(self) -> "str | None":
        return "a staff is out" if self._out_of_phase else None

    def may_offer(self) -> bool:
        return super().may_offer() and not self._out_of_phase

    def give_staff(self) -> "Work":
        """Hold the plunger until the far box breaks the line."""
        yield from self.move("plunger", True)
        yield from self.wait_for(lambda: self.instrument.galvanoscope == ZERO, _HOLD_MS)
        yield from self.move("plunger", False)

    def receive(self) -> "Work":
        if self._out_of_phase:
            yield from self.move("drum", not self.instrument.drum)
        self._out_of_phase = False

    def send(self) -> "Work":
        if self.staff_drawn:
            yield from self.departed()
        elif self.offer_accepted and self.may_offer():
            self.offer_accepted = False
            yield from self._draw_staff()
        elif self._out_of_phase and self.timed and not (self.coming or self.own_train_is_out()):
            self.expect_train()  # whoever has the staff will bring it here

    def cleared(self) -> "Work":
        self._out_of_phase = False
        yield from super().cleared()

    def _draw_staff(self) -> "Work":
        instrument = self.instrument
        yield from self.ring(self.codes["ask_staff"])
        if self.timed:
            yield from self.move("lift", True)
            yield from self.wait_for(lambda: instrument.lock == FREE, _HOLD_MS)
            if instrument.lock == FREE:
                yield from self.move("drum", not instrument.drum)
            yield from self.move("lift", False)
        else:
            yield from self.wait_for(lambda: self.staff_drawn, _DRIVER_MS)
        if self.staff_drawn:
            yield from self.press("interrupter", for_ms=1000)


TYPE = WebbThompsonSignaller
