"""What the two train-staff instruments share."""

from .declare import COUNT, FREE, LOCKED, Option, Output, Port, Stored
from .one_wire import LINE_OPTIONS, OneWireInstrument

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MOST_STAFFS = 99

LOCK = Output("lock", "coil: lets one staff out", (LOCKED, FREE), LOCKED, essential=True)


class StaffInstrument(OneWireInstrument):
    READINGS = OneWireInstrument.READINGS + (Port("staffs", "how many are in it", (), rest=0),)
    OPTIONS: "tuple[Option, ...]" = LINE_OPTIONS + (
        Option("staffs", "how many it holds when new", COUNT, 15, 0, 36),
    )
    STORED: "tuple[Stored, ...]" = (Stored("staffs", range(MOST_STAFFS + 1)),)

    staffs: int

    @classmethod
    def at_rest(cls, options: "dict[str, Any]") -> "dict[str, Any]":
        state = super().at_rest(options)
        state["staffs"] = options["staffs"]
        return state

    def reset_state(self) -> "dict[str, Any]":
        state = super().reset_state()
        state["staffs"] = self.staffs
        return state

    def count(self, moved: int) -> None:
        self.staffs = max(0, min(MOST_STAFFS, self.staffs + moved))
