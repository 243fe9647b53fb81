"""Virtual time, the watchdog, and the events that the world sees."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TICKS = 1 << 30
# The tick counter wraps soon after the start, so that every run meets what a Pico does in 12 days.
_FIRST_WRAP_MS = 3000


class WatchdogBite(BaseException):
    pass


class Clock:
    """Also the `time` module. Time passes within a scan only where a Pico would be held up."""

    def __init__(self, now_us: int) -> None:
        self.now_us = self._started_us = now_us
        self.events: list[tuple[int, str, Any]] = []
        self.bites_at_us: int | None = None
        self.bitten = False

    def emit(self, kind: str, data: "Any") -> None:
        if not self.bitten:
            self.events.append((self.now_us, kind, data))

    def advance_to(self, time_us: int) -> None:
        if self.bites_at_us is not None and time_us >= self.bites_at_us:
            self.now_us = max(self.now_us, self.bites_at_us)
            self.emit("restart", "watchdog")
            self.bitten = True
            raise WatchdogBite
        self.now_us = time_us

    def sleep_ms(self, delay_ms: int) -> None:
        self.advance_to(self.now_us + delay_ms * 1000)

    def sleep_us(self, delay_us: int) -> None:
        self.advance_to(self.now_us + delay_us)

    def time(self) -> int:
        return (self.now_us - self._started_us) // 1_000_000

    def ticks_ms(self) -> int:
        return ((self.now_us - self._started_us) // 1000 - _FIRST_WRAP_MS) % _TICKS

    def ticks_us(self) -> int:
        return (self.now_us - self._started_us) % _TICKS

    def ticks_add(self, ticks: int, delta: int) -> int:
        return (ticks + delta) % _TICKS

    def ticks_diff(self, later: int, earlier: int) -> int:
        return (later - earlier + _TICKS // 2) % _TICKS - _TICKS // 2
