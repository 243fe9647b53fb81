"""The events that belong in a train register, kept apart so that no others push them out."""

from time import time

from ..instruments.declare import INDICATOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..instruments.declare import Port

KEPT_ENTRIES = 208
_MOST_SHARED = 40

# Who is working the board
NORMAL = "normal"
REMOTE = "remote"  # a host overrides some ports
HELD = "held"  # out of service, for a host's tests
TRIAL = "trial"  # a host works it from a scratch record
RESUMING = "resuming"

IDLE_MODES = (HELD, RESUMING)


def is_indication(port: "Port") -> bool:
    """A galvanoscope only follows the beats, which their code stands for."""
    if getattr(port, "kind", None) == INDICATOR:
        return port.name != "galvanoscope"
    return port.name == "staffs" or port.name.endswith("_alarm")


class Journal:
    def __init__(self) -> None:
        self.mode = NORMAL
        self.count = 0
        self._started_s = time()
        # A list for each field, and one copy of values that recur, spare the heap.
        self._kinds = [""] * KEPT_ENTRIES
        self._values: list[Any] = [None] * KEPT_ENTRIES
        self._shared: dict[Any, Any] = {}
        self._ticks_ms = [0] * KEPT_ENTRIES
        self._modes = [NORMAL] * KEPT_ENTRIES
        self._seconds = [0] * KEPT_ENTRIES  # as the ms wrap after 12 days

    def uptime_s(self) -> int:
        return time() - self._started_s

    def add(self, event: "tuple[Any, ...]") -> None:
        kind, ticks_ms, values = event
        if kind == "mode":
            self.mode = values[0]
        elif self.mode in IDLE_MODES and kind != "halted":
            return
        if len(self._shared) == _MOST_SHARED:
            self._shared.clear()
        slot = self.count % KEPT_ENTRIES
        self._kinds[slot] = kind
        self._values[slot] = self._shared.setdefault(values, values)
        self._ticks_ms[slot] = ticks_ms
        self._modes[slot] = self.mode
        self._seconds[slot] = self.uptime_s()
        self.count += 1

    def oldest(self) -> int:
        return max(0, self.count - KEPT_ENTRIES)

    def entry(self, number: int) -> "tuple[Any, str, int]":
        slot = number % KEPT_ENTRIES
        event = (self._kinds[slot], self._ticks_ms[slot], self._values[slot])
        return event, self._modes[slot], self._seconds[slot]
