"""One-shot timers. A stopped timer holds no time, so the tick counter may wrap at any moment."""

from time import ticks_add, ticks_diff, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

LONGEST_WAIT_MS = 1000  # well inside the watchdog's time


class Timer:
    def __init__(self, timers: "Timers", action: "Callable[[], None]" = lambda: None) -> None:
        self._timers = timers
        self.action = action
        self.running = False
        self.due = ticks_ms()

    def start(self, delay_ms: int) -> None:
        self.due = ticks_add(ticks_ms(), delay_ms if delay_ms > 0 else 1)
        timers = self._timers
        timers.first = None
        if not self.running:
            self.running = True
            timers.running.append(self)

    def stop(self) -> None:
        if self.running:
            self.running = False
            self._timers.first = None
            self._timers.running.remove(self)


class Timers:
    def __init__(self) -> None:
        self.running: list[Timer] = []
        self.first: Timer | None = None  # the next one due, if that is known

    def run(self) -> int:
        """Fire the timers that are due, and return the ms until the next one is."""
        now = ticks_ms()
        while self.running:
            first = self.first or self._find_first()
            wait_ms = ticks_diff(first.due, now)
            if wait_ms > 0:
                return wait_ms if wait_ms < LONGEST_WAIT_MS else LONGEST_WAIT_MS
            first.stop()
            first.action()
        return LONGEST_WAIT_MS

    def _find_first(self) -> Timer:
        first = self.running[0]
        for timer in self.running:
            if ticks_diff(timer.due, first.due) < 0:
                first = timer
        self.first = first
        return first
