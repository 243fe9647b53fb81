"""The last so many events, in as little heap as can be."""

from time import ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Ring:
    """Nearly every event is a port's change, which takes no object of its own here."""

    def __init__(self, size: int) -> None:
        self.count = 0  # also the number that the next event will get
        self._size = size
        self._subjects: list[Any] = [None] * size  # a port, or a kind of event
        self._details: list[Any] = [None] * size  # its value, or a tuple
        self._times_ms: list[Any] = [None] * size

    def put(self, subject: str, detail: "Any") -> None:
        slot = self.count % self._size
        self._subjects[slot] = subject
        self._details[slot] = detail
        self._times_ms[slot] = ticks_ms()
        self.count += 1

    def oldest(self) -> int:
        return max(0, self.count - self._size)

    def event(self, number: int) -> "tuple[str, int, tuple[Any, ...]]":
        slot = number % self._size
        subject, detail = self._subjects[slot], self._details[slot]
        if isinstance(detail, tuple):
            return subject, self._times_ms[slot], detail
        return "change", self._times_ms[slot], (subject, detail)
