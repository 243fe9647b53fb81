"""Times the beats of the bell, and reports each code when it has ended."""

from time import ticks_diff, ticks_ms

from .rhythm import HELD_MS, MOST_BEATS, end_of_code_ms, read_code
from .timers import Timer, Timers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class BellListener:
    """Calls `heard(code, held)` when a code has ended, or its last beat is being held."""

    def __init__(self, timers: Timers, heard: "Callable[[str, bool], None]") -> None:
        self._heard = heard
        self._timer = Timer(timers, self._finish)
        self._intervals_ms: list[int] = []
        self._last_beat = ticks_ms()
        self._down = False

    def follow(self, down: bool) -> None:
        """Take the far plunger's position."""
        if down == self._down:
            return
        self._down = down
        now = ticks_ms()
        if down:
            if self._timer.running and len(self._intervals_ms) < MOST_BEATS - 1:
                self._intervals_ms.append(ticks_diff(now, self._last_beat))
            self._last_beat = now
            self._timer.start(HELD_MS)
        elif self._timer.running:
            since_beat_ms = ticks_diff(now, self._last_beat)
            self._timer.start(end_of_code_ms(self._intervals_ms) - since_beat_ms)

    def _finish(self) -> None:
        code = read_code(self._intervals_ms)
        self._intervals_ms = []
        self._heard(code, self._down)
