"""Works a Firth-Leake instrument and its lever."""

from ..instruments.declare import BETWEEN, FREE, NORMAL, REVERSE
from ..instruments.firth_leake import FREED, GONE, LOCK_OFF, RETURNING
from .tyer import TyerSignaller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Work

_TO_THE_TREADLE_MS = 3000


class FirthLeakeSignaller(TyerSignaller):
    NEEDS_A_TRAIN_TO_CLEAR = True

    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        handles = super().handles_for(state)
        handles["lever"] = REVERSE if state["stage"] in (REVERSE, FREED) else NORMAL
        return handles

    def clear(self) -> "Work":
        if self.instrument.train != GONE:
            self.hand_on()  # a train that was already leaving does not count for this one
            return
        yield from self.move("side_button", True)
        yield from super().clear()
        yield from self.move("side_button", False)

    def is_free_to_offer(self) -> bool:
        return super().is_free_to_offer() and bool(self.instrument.stage == NORMAL)

    def start_train(self) -> "Work":
        instrument = self.instrument
        if instrument.stage in (FREED, RETURNING):
            yield from self._move_lever(NORMAL)
            yield from self.departed()
        elif instrument.stage == REVERSE and self.timed:
            yield _TO_THE_TREADLE_MS
            yield from self.press("treadle")
        elif self.traffic.waiting and instrument.indicator == LOCK_OFF:
            yield from self._move_lever(REVERSE)

    def _move_lever(self, position: str) -> "Work":
        yield from self.move("catch", True)
        if self.instrument.lever_lock == FREE:
            yield from self.move("lever", BETWEEN)
            # The far box may take its Line clear back during the pull.
            still_free = self.instrument.lever_lock == FREE
            yield from self.move("lever", position if still_free else NORMAL)
        yield from self.move("catch", False)


TYPE = FirthLeakeSignaller
