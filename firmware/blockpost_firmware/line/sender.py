"""Watches the current that this end sends, and says whether it can be trusted."""

from time import ticks_diff, ticks_ms

from ..instruments.one_wire import NO_CURRENT, TOO_STRONG, TOO_WEAK
from . import bands

# The two ends start their clocks a few scans apart. A beat that is let go this close to
# counting is drawn out by that much, so that it counts at both ends or at neither.
_CLOSE_MS = 4
_DRAW_OUT_MS = 8


class SendCheck:
    def __init__(self, far_qualify_ms: int, switching_ms: int) -> None:
        self._prove_ms = max(far_qualify_ms, bands.SHORTEST_STEADY_MS)
        self._settle_ms = bands.settle_ms(far_qualify_ms)
        self._switching_ms = switching_ms
        self._close_ms = _CLOSE_MS + switching_ms  # current flows until the relay has opened
        self.begin(0)

    def begin(self, nominal_ma: int) -> None:
        self._sign = 1 if nominal_ma > 0 else -1
        self._low_ma = abs(nominal_ma) * bands.SEND_LOW // 100
        self._high_ma = abs(nominal_ma) * bands.SEND_HIGH // 100
        self._scanned = ticks_ms()
        self._good_ms = 0
        self._bad_ms = 0
        self._closing_ms = self._switching_ms
        self.in_band = False
        self.proved = False

    def sample(self, sent_ma: int) -> "str | None":
        """Take one reading. Returns the trouble if sending must stop."""
        now = ticks_ms()
        elapsed_ms = ticks_diff(now, self._scanned)
        self._scanned = now
        size_ma = sent_ma * self._sign
        if self._closing_ms > 0:
            # The time to settle runs from the first current, or from when the relay must be in.
            self._closing_ms = self._closing_ms - elapsed_ms if self._is_dead(size_ma) else 0
            if self._closing_ms > 0:
                return None
            elapsed_ms = min(elapsed_ms, 1)
        was_in_band = self.in_band
        self.in_band = self._low_ma <= size_ma <= self._high_ma
        if self.in_band:
            unbroken = was_in_band and (self.proved or elapsed_ms <= bands.LONGEST_GAP_MS)
            self._good_ms = self._good_ms + elapsed_ms if unbroken else 0
            if self._good_ms >= self._prove_ms:
                self.proved = True
                self._bad_ms = 0
            return None
        self._bad_ms += 1 if was_in_band else elapsed_ms
        if self._bad_ms < self._settle_ms:
            return None
        if size_ma > self._high_ma:
            return TOO_STRONG
        return NO_CURRENT if self._is_dead(size_ma) else TOO_WEAK

    def may_stop(self) -> bool:
        past_ms = self._good_ms - self._prove_ms
        return not (self.in_band and -self._close_ms <= past_ms < _DRAW_OUT_MS)

    def _is_dead(self, size_ma: int) -> bool:
        return abs(size_ma) < self._low_ma // 4
