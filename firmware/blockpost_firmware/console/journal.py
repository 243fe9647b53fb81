"""The events that belong in a train register, kept apart so that no others push them out."""

from time import time

from . import IDLE_MODES, NORMAL
from .ring import Ring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEPT_ENTRIES = 208
_MOST_SHARED = 40


class Journal(Ring):
    def __init__(self) -> None:
        super().__init__(KEPT_ENTRIES)
        self.mode = NORMAL
        self._started_s = time()
        self._shared: dict[Any, Any] = {}  # one copy of details that recur spares the heap
        self._modes = [NORMAL] * KEPT_ENTRIES
        self._seconds = [0] * KEPT_ENTRIES  # as the ms wrap after 12 days

    def uptime_s(self) -> int:
        return time() - self._started_s

    def add(self, subject: str, detail: "Any") -> None:
        if subject == "mode":
            self.mode = detail[0]
        elif self.mode in IDLE_MODES and subject != "halted":
            return
        if len(self._shared) == _MOST_SHARED:
            self._shared.clear()
        slot = self.count % KEPT_ENTRIES
        self._modes[slot] = self.mode
        self._seconds[slot] = self.uptime_s()
        self.put(subject, self._shared.setdefault(detail, detail))

    def entry(self, number: int) -> "tuple[Any, str, int]":
        slot = number % KEPT_ENTRIES
        return self.event(number), self._modes[slot], self._seconds[slot]
