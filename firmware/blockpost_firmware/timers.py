"""One-shot timers. A stopped timer holds no time, so the tick counter may wrap at any moment."""

from time import ticks_add, ticks_diff, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

LONGEST_WAIT_MS = 1000  # well inside the watchdog's time


class Timer:
    def __init__(self, timers: "Timers", action: "Callable[[], None]" = lambda: None) -> None:
        self._all_running = timers.running
        self.action = action
        self.running = False
        self.due = ticks_ms()

    def start(self, delay_ms: int) -> None:
        self.due = ticks_add(ticks_ms(), max(1, delay_ms))
        if not self.running:
            self.running = True
            self._all_running.append(self)

    def stop(self) -> None:
        if self.running:
            self.running = False
            self._all_running.remove(self)


class Timers:
    def __init__(self) -> None:
        self.running: list[Timer] = []

    def run(self) -> int:
        """Fire the timers that are due, and return the ms until the next one is."""
        now = ticks_ms()
        while True:
            wait_ms = LONGEST_WAIT_MS
            first = None
            for timer in self.running:
                left_ms = ticks_diff(timer.due, now)
                if left_ms < wait_ms:
                    wait_ms = left_ms
                    first = timer
            if first is None or wait_ms > 0:
                return wait_ms
            first.stop()
            first.action()
