"""Works a Tyer instrument's commutator and plunger for a signaller in another program.

The bridge says which indication is wanted, and when to beat. Each beat turns the commutator one
lawful step towards that. If the bridge falls silent, a Line clear is taken back.
"""

from ..instruments.tyer import LINE_BLOCKED, LINE_CLEAR, POSITIONS, TRAIN_ON_LINE
from ..timers import Timer, Timers
from .protocol import BEAT, GAP_MS, LONE_BEAT, LONE_HOLD_MS, MOST_WAITING_BEATS, SILENCE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..wired_instrument import WiredInstrument

_RETRY_MS = 10_000
_LOOK_MS = 5
_MOST_LOOKS = 400


class StandIn:
    VALUES = POSITIONS + (BEAT, LONE_BEAT)

    def __init__(self, timers: Timers, wired: "WiredInstrument", hold_ms: int) -> None:
        """A press lasts `hold_ms` longer than the current takes to prove itself."""
        self._readers = wired.readers
        self._tyer: Any = wired.instrument
        self._hold_ms = hold_ms
        self._wanted = TRAIN_ON_LINE
        self._holds_ms: list[int] = []  # of the beats that are waiting
        self._proving = Timer(timers, self._look_at_current)
        self._holding = Timer(timers, self._let_go)
        self._gap = Timer(timers, self._next_beat)
        self._silence = Timer(timers, self._fall_silent)
        if self._gives_line_clear():
            self._silence.start(SILENCE_MS)

    def feed(self, value: str) -> None:
        self._silence.start(SILENCE_MS)
        self._take_hold()
        if value in POSITIONS:
            self._wanted = value
        else:
            self._add_beat(value)

    def _add_beat(self, kind: str) -> None:
        if len(self._holds_ms) < MOST_WAITING_BEATS:
            self._holds_ms.append(self._hold_ms + (LONE_HOLD_MS if kind == LONE_BEAT else 0))
        self._next_beat()

    def _gives_line_clear(self) -> bool:
        return LINE_CLEAR in (self._tyer.lower_needle, self._tyer.position)

    def _fall_silent(self) -> None:
        self._wanted = TRAIN_ON_LINE
        self._holds_ms.clear()
        if self._gives_line_clear():
            self._take_hold()
            self._add_beat(LONE_BEAT)
            self._silence.start(_RETRY_MS)  # the line may be cut just now

    def _take_hold(self) -> None:
        """From now on the contacts do not count, so a switch that was left wired moves nothing."""
        self._readers["commutator"].feed(self._tyer.position)
        if "release_button" in self._readers:
            self._readers["release_button"].feed(True)

    def _next_beat(self) -> None:
        is_beating = self._proving.running or self._holding.running or self._gap.running
        if is_beating or not self._holds_ms:
            return
        if self._tyer.arriving:
            self._gap.start(GAP_MS)  # with both plungers down, neither bell would ring
            return
        self._this_hold_ms = self._holds_ms.pop(0)
        self._turn()
        self._readers["plunger"].feed(True)
        self._looks = 0
        self._proving.start(_LOOK_MS)

    def _look_at_current(self) -> None:
        """It starts only when the commutator's step is in flash, which takes its own time."""
        self._looks += 1
        if self._tyer.sent_ma:
            self._holding.start(self._this_hold_ms)
        elif getattr(self._tyer, "line_trouble", None) or self._looks >= _MOST_LOOKS:
            self._let_go()
        else:
            self._proving.start(_LOOK_MS)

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
