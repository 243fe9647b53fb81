"""Tells what is coming in on the line."""

from time import ticks_diff, ticks_ms

from . import bands

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..instruments.base import Instrument

_GONE_MS = 8  # a shorter dip, such as a surge makes, does not end a beat
_RIPPLE_MS = 25  # the longest trough in the current of a hand generator
_DRIFT_MA = 8  # a reduced current that moves further than this is still rising or decaying
_READING_MS = 2
_NO_CEILING_MA = 10_000


class Receiver:
    def __init__(
        self,
        instrument: "Instrument",
        qualify_ms: int,
        deliver: "Callable[[str, Any], None]",
        measure_ma: "Callable[[], int]",
    ) -> None:
        currents_ma = instrument.CURRENTS_MA
        self._deliver = deliver
        self._measure_ma = measure_ma
        self._qualify_ms = qualify_ms
        self._ripples = instrument.LONG_CURRENTS
        self._reduced = [ma for ma in currents_ma if bands.is_reduced(ma, currents_ma)]
        self._bands = []
        for ma in currents_ma:
            high = abs(ma) * bands.REDUCED_HIGH // 100 if ma in self._reduced else _NO_CEILING_MA
            self._bands.append((ma, abs(ma) * bands.RECEIVE_LOW // 100, high))
        weakest_ma = min(abs(ma) for ma in currents_ma)
        self._ring_ma = weakest_ma * bands.BELL_ON // 100
        self.quiet_ma = weakest_ma * bands.BELL_OFF // 100
        self.idle = True
        self.arriving = False
        self._received_ma = 0
        self._last_read_ma = 0  # in this beat
        self._candidate_ma = 0
        self._readings: list[tuple[Any, int]] = []  # of a reduced current, since it was steady
        self._scanned = self._candidate_since = self._last_current = self._last_peak = ticks_ms()

    def sample(self) -> bool:
        """Take one reading. True if the next one is needed in a millisecond."""
        measured_ma = self._measure_ma()
        now = ticks_ms()
        size_ma = abs(measured_ma)
        # Readings may be rare while nothing changes, so a change is timed from when it is seen.
        if self.idle or ticks_diff(now, self._scanned) > bands.LONGEST_GAP_MS:
            self._candidate_since = self._last_current = self._last_peak = now
            self._readings.clear()
        self._scanned = now
        self.idle = False
        if size_ma >= self.quiet_ma:
            self._last_current = now
        elif not self.arriving or ticks_diff(now, self._last_current) >= _GONE_MS:
            self.drop()
            return False
        if not self.arriving:
            # One stray reading rings no bell.
            if size_ma < self._ring_ma or abs(self._measure_ma()) < self._ring_ma:
                return size_ma >= self._ring_ma
            self.arriving = True
            self._candidate_since = now
            self._deliver("arriving", 1 if measured_ma > 0 else -1)
        return self._qualify(measured_ma) or size_ma < self.quiet_ma

    def drop(self) -> None:
        """The current has gone, or the receiver has been taken off the line."""
        self.idle = True
        self._candidate_ma = 0
        self._last_read_ma = 0
        self._report(0)
        if self.arriving:
            self.arriving = False
            self._deliver("arriving", 0)

    def _classify(self, measured_ma: int) -> int:
        for nominal_ma, low_ma, high_ma in self._bands:
            if low_ma <= (measured_ma if nominal_ma > 0 else -measured_ma) <= high_ma:
                return nominal_ma
        return 0

    def _qualify(self, measured_ma: int) -> bool:
        found_ma = self._classify(measured_ma)
        reduced = found_ma in self._reduced
        if reduced and self._last_read_ma * found_ma > found_ma * found_ma:
            found_ma = 0  # the tail of a full current
        if self._ripples and self._is_trough(found_ma, measured_ma):
            return True
        if found_ma != self._candidate_ma:
            self._candidate_ma = found_ma
            self._candidate_since = self._scanned
            self._readings.clear()
        if reduced and found_ma and found_ma != self._received_ma:
            self._discount_drift(measured_ma)
        if found_ma == self._received_ma:
            return False
        steady_ms = ticks_diff(self._scanned, self._candidate_since)
        needed_ms = max(self._qualify_ms, bands.SHORTEST_STEADY_MS if reduced else 0)
        if found_ma and steady_ms >= needed_ms:
            self._last_read_ma = found_ma
            self._report(found_ma)
        elif steady_ms >= _GONE_MS:
            self._report(0)
        return True

    def _discount_drift(self, measured_ma: int) -> None:
        """It has been steady since the first reading that is close to this one."""
        readings = self._readings
        if not readings or ticks_diff(self._scanned, readings[-1][0]) >= _READING_MS:
            readings.append((self._scanned, measured_ma))
        while readings and abs(measured_ma - readings[0][1]) > _DRIFT_MA:
            readings.pop(0)
            self._candidate_since = readings[0][0] if readings else self._scanned

    def _is_trough(self, found_ma: int, measured_ma: int) -> bool:
        if found_ma or not self._candidate_ma:
            self._last_peak = self._scanned
            return False
        same_way = measured_ma * self._candidate_ma > -self.quiet_ma * abs(self._candidate_ma)
        return same_way and ticks_diff(self._scanned, self._last_peak) < _RIPPLE_MS

    def _report(self, received_ma: int) -> None:
        if received_ma != self._received_ma:
            self._received_ma = received_ma
            self._deliver("received_ma", received_ma)
