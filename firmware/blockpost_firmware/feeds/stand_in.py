"""Works a Tyer instrument's commutator and plunger for a signaller in another program.

The bridge says which indication is wanted, and when to beat. Each beat turns the commutator one
lawful step towards that. If the bridge falls silent, a Line clear is taken back.
"""

from ..instruments.tyer import LINE_BLOCKED, LINE_CLEAR, POSITIONS, TRAIN_ON_LINE
from ..timers import Timer, Timers
from .protocol import BEAT, GAP_MS, MOST_WAITING_BEATS, SILENCE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..wired_instrument import WiredInstrument

_RETRY_MS = 10_000


class StandIn:
    VALUES = POSITIONS + (BEAT,)

    def __init__(self, timers: Timers, wired: "WiredInstrument", press_ms: int) -> None:
        self._readers = wired.readers
        self._tyer: Any = wired.instrument
        self._press_ms = press_ms
        self._wanted = TRAIN_ON_LINE
        self._beats = 0
        self._pressed = Timer(timers, self._let_go)
        self._gap = Timer(timers, self._next_beat)
        self._silence = Timer(timers, self._fall_silent)
        self._silence.start(SILENCE_MS)

    def feed(self, value: str) -> None:
        self._silence.start(SILENCE_MS)
        self._take_hold()
        if value == BEAT:
            self._beats = min(self._beats + 1, MOST_WAITING_BEATS)
            self._next_beat()
        else:
            self._wanted = value

    def _fall_silent(self) -> None:
        self._wanted = TRAIN_ON_LINE
        self._beats = 0
        if LINE_CLEAR in (self._tyer.lower_needle, self._tyer.position):
            self._take_hold()
            self._beats = 1
            self._next_beat()
            self._silence.start(_RETRY_MS)  # the line may be cut just now

    def _take_hold(self) -> None:
        """From now on the contacts do not count, so a switch that was left wired moves nothing."""
        self._readers["commutator"].feed(self._tyer.position)
        if "release_button" in self._readers:
            self._readers["release_button"].feed(True)

    def _next_beat(self) -> None:
        if not self._beats or self._pressed.running or self._gap.running:
            return
        if self._tyer.arriving:
            self._gap.start(GAP_MS)  # with both plungers down, neither bell would ring
            return
        self._beats -= 1
        self._turn()
        self._readers["plunger"].feed(True)
        self._pressed.start(self._press_ms)

    def _turn(self) -> None:
        tyer = self._tyer
        # The only way from Line blocked to Train on line is by a Line clear that nobody gave.
        stays = tyer.position == LINE_BLOCKED and self._wanted != LINE_CLEAR
        if stays or tyer.position == self._wanted:
            return
        if not tyer.hook_lifted:
            # The power failed under the last press. This one ends before any current flows.
            self._readers["plunger"].feed(True)
            self._readers["plunger"].feed(False)
        self._readers["commutator"].feed(POSITIONS[(POSITIONS.index(tyer.position) + 1) % 3])

    def _let_go(self) -> None:
        self._readers["plunger"].feed(False)
        self._gap.start(GAP_MS)
