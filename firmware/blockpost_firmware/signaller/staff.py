"""What the signallers of the two train-staff instruments share."""

from .duties import ACCEPTED, RUNNING, Signaller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Work


class StaffSignaller(Signaller):
    """With detected trains, a driver draws and puts in real staffs, and the count shows it."""

    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        self._staffs: int = state["staffs"]
        self.staff_drawn = False
        return {}

    def watch(self) -> None:
        super().watch()
        staffs = self.instrument.staffs
        if staffs > self._staffs and not self.timed:
            self.train_seen = True
            self.coming = RUNNING
        self.staff_drawn = self.staff_drawn or staffs < self._staffs
        self._staffs = staffs

    def why_not_accept(self) -> "str | None":
        return "a train from here has the staff" if self.own_train_is_out() else None

    def give_up(self) -> "Work":
        """With no staff out there is nothing to undo, and one that is out shows itself."""
        self.coming = None
        yield 0

    def may_offer(self) -> bool:
        return not (self.coming or self.own_train_is_out()) and self._staffs > 0

    def is_free_to_offer(self) -> bool:
        if self.coming == ACCEPTED and not self.timed and not self.is_patient():
            self.coming = None
        return super().is_free_to_offer() and not (self.coming or self.own_train_is_out())

    def departed(self) -> "Work":
        self.staff_drawn = False
        yield from super().departed()
