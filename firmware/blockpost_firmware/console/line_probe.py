"""Works the line of a held instrument by hand, and averages what flows."""

from time import ticks_diff, ticks_ms

from ..timers import Timer, Timers
from .refusal import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..line.interface import Line

LONGEST_SEND_MS = 2000
_SAMPLE_MS = 2
_SAMPLES = 32
_SAMPLES_TO_TRIP = 4
_TRIP_PERCENT = 150
_HALF_SCALE = 0x8000
_CLOSED = {
    "open": (),
    "listen": ("line_listen",),
    "positive": ("line_send",),
    "negative": ("line_negative", "line_send"),
    "reduced": ("line_reduced", "line_send"),
}
# A relay that chooses the current moves only while none flows.
_CHOOSING = ("line_negative", "line_reduced")
_CONNECTING = ("line_send", "line_listen")


class LineProbe:
    def __init__(
        self, timers: Timers, line: "Line", config: "dict[str, Any]", most_ma: int
    ) -> None:
        self._line = line
        self._limit = most_ma * _TRIP_PERCENT // 100 * _HALF_SCALE // config["full_scale_ma"]
        self._switching_ms: int = config.get("switching_ms", 0)
        self._timer = Timer(timers, self._choose)
        self._readings: list[int] = []
        self.stopped: str | None = None

    def connect(self, way: str) -> None:
        if way not in _CLOSED or not all(name in self._line.switches for name in _CLOSED[way]):
            raise Refusal("this line cannot be connected that way")
        self._readings = []
        self.stopped = None
        self._change_to(_CLOSED[way])

    def reading(self) -> int:
        if not self._readings:
            raise Refusal("nothing has been measured yet")
        return sum(self._readings) // len(self._readings)

    def close(self) -> None:
        # The receiver forgets a current only when the line itself takes it off.
        self._line.ask(0, True)
        self._line.ask(0, False)
        self._stop("closed")

    def _stop(self, why: str) -> None:
        self.stopped = why
        self._change_to(())

    def _change_to(self, closed: "tuple[str, ...]") -> None:
        self._closed = closed
        self._set(_CONNECTING, ())
        self._then(self._choose, self._switching_ms)

    def _choose(self) -> None:
        self._set(_CHOOSING, self._closed)
        if not self.stopped:
            self._then(self._join, self._switching_ms)

    def _join(self) -> None:
        self._set(_CONNECTING, self._closed)
        self._since = ticks_ms()
        self._too_strong = 0
        self._then(self._sample, _SAMPLE_MS)

    def _sample(self) -> None:
        reading = self._line.read_adc()
        self._readings.append(reading)
        del self._readings[:-_SAMPLES]
        self._timer.start(_SAMPLE_MS)
        if "line_send" in self._closed:
            over = abs(reading - self._line.zero) > self._limit
            self._too_strong = self._too_strong + 1 if over else 0
            if self._too_strong >= _SAMPLES_TO_TRIP:
                del self._readings[:-1]
                self._stop("too_strong")
            elif ticks_diff(ticks_ms(), self._since) > LONGEST_SEND_MS:
                self._stop("too_long")

    def _set(self, names: "tuple[str, ...]", closed: "tuple[str, ...]") -> None:
        for name in names:
            if name in self._line.switches:
                self._line.switches[name].set(name in closed)

    def _then(self, action: "Any", delay_ms: int) -> None:
        self._timer.action = action
        self._timer.start(delay_ms)
