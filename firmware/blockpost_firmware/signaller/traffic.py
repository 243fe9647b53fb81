"""The trains that an automatic signaller has to send: by timetable, after quiet, or passed on."""

from ..timers import Timer, Timers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hands import Hands

_UNEVEN_MS = 3000


class Traffic:
    def __init__(self, timers: Timers, config: "dict[str, Any]", hands: "Hands") -> None:
        self.waiting = ""  # the code that describes the train at the signal
        self.through = False  # it came from the other side, so it cannot be given up
        self._hands = hands
        self._offers: list[str] = config["codes"]["offers"]
        self._quiet_ms: int = config["quiet_ms"]
        self._quiet = Timer(timers, lambda: self.add(""))
        self._timetable: list[tuple[int, str]] = config["timetable"]
        self._entry = 0
        self._next_train = Timer(timers, self._follow_timetable)
        if self._timetable:
            self._next_train.start(self._timetable[0][0])
        self.stirred()

    def add(self, code: str, through: bool = False) -> None:
        """One train can wait. One that comes from the other side takes the place of our own."""
        self.waiting = self.waiting or (code if code in self._offers else self._offers[0])
        self.through = self.through or through

    def done(self) -> None:
        self.waiting = ""
        self.through = False
        self.stirred()

    def stirred(self) -> None:
        if self._quiet_ms:
            self._quiet.start(self._quiet_ms + self._hands.up_to(_UNEVEN_MS))

    def _follow_timetable(self) -> None:
        self.add(self._timetable[self._entry][1])
        self._entry = (self._entry + 1) % len(self._timetable)
        self._next_train.start(self._timetable[self._entry][0])
