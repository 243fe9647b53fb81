"""Has the stand-in instrument send an indication, with as few strokes of the bell as may be.

Tyer's instrument sends its indication only with a beat. A beat of the signaller's carries it if one
comes in time. If not, a single beat is added, apart from any code.
"""

import logging

from blockpost_firmware.feeds.protocol import (
    BEAT,
    GAP_MS,
    LONE_BEAT,
    LONE_HOLD_MS,
    MOST_WAITING_BEATS,
)
from blockpost_firmware.instruments.tyer import LINE_BLOCKED, LINE_CLEAR, POSITIONS, TRAIN_ON_LINE
from blockpost_firmware.rhythm import LONGEST_PAUSE_MS

from ..build.feed_config import press_ms
from ..layout.bridge import PeerPlan
from ..problems import BadValueError
from ..world.feeding import REPEAT_US, feed
from ..world.world import World

log = logging.getLogger(__name__)

_APART_US = (LONGEST_PAUSE_MS + 100) * 1000
_MOST_DOUBLINGS = 5


class StandIn:
    def __init__(self, world: World, plan: PeerPlan) -> None:
        self._world = world
        self._timeline = timeline = world.timeline
        self._path = path = plan.stand_in.path
        self._wait_for_beat_us = plan.wait_for_beat_ms * 1000
        self._beat_us = (press_ms(plan.stand_in) + GAP_MS) * 1000
        #: What has really gone out on the line.
        self.sent = TRAIN_ON_LINE
        self._wanted = TRAIN_ON_LINE
        self._clear_is_stale = False  # the Line clear that is out must go before another comes
        self._told = ""
        self._repeat_us = self._beating_until_us = self._next_stroke_us = 0
        self._tries = 0
        self._urgent = False
        self._lower_needle = timeline.signals[f"{path}.lower_needle"]
        self._lower_needle.watchers.append(self._needle_moved)
        timeline.signals[f"{path}.bell"].watchers.append(lambda: self._keep_off(_APART_US))
        self._needle_moved()
        self.withdraw()

    @property
    def is_settled(self) -> bool:
        aim = self._aim()
        return self.sent == aim or (self.sent, aim) == (LINE_BLOCKED, TRAIN_ON_LINE)

    def want(self, indication: str) -> None:
        self._wanted = indication
        self._clear_is_stale = self.sent == LINE_CLEAR
        self._urgent = False
        self._tries = 0
        self._keep_off(self._wait_for_beat_us)
        if (self.sent, indication) == (LINE_BLOCKED, TRAIN_ON_LINE):
            log.warning(
                "%s stays at Line blocked: its only way to Train on line is by a Line clear",
                self._path,
            )

    def withdraw(self) -> None:
        """Take back a Line clear at once, and go no further with anything else."""
        self._wanted = TRAIN_ON_LINE
        self._urgent = True
        self._tell()

    def beat(self, kind: str = BEAT) -> None:
        now_us = self._timeline.now_us
        if self._beating_until_us - now_us >= MOST_WAITING_BEATS * self._beat_us:
            raise BadValueError(f"{MOST_WAITING_BEATS} beats are waiting already")
        self._tell()
        feed(self._world, self._path, kind)
        takes_us = self._beat_us + (LONE_HOLD_MS * 1000 if kind == LONE_BEAT else 0)
        self._beating_until_us = max(self._beating_until_us, now_us) + takes_us
        self._keep_off(self._beating_until_us - now_us + _APART_US)

    def tick(self) -> None:
        now_us = self._timeline.now_us
        self._tell()
        if self.is_settled or now_us < self._beating_until_us:
            return
        if self._urgent or now_us >= self._next_stroke_us + self._backing_off_us():
            self._urgent = False
            self._tries += 1
            # A long press shuts out the far beats, so it is kept for where a miss is unsafe.
            self.beat(LONE_BEAT if self.sent == LINE_CLEAR else BEAT)

    def _backing_off_us(self) -> int:
        """A beat that moved nothing met a cut line, or the other plunger."""
        return _APART_US * ((1 << min(max(0, self._tries - 1), _MOST_DOUBLINGS)) - 1)

    def _aim(self) -> str:
        return TRAIN_ON_LINE if self._clear_is_stale else self._wanted

    def _tell(self) -> None:
        aim, now_us = self._aim(), self._timeline.now_us
        if aim != self._told or now_us >= self._repeat_us:
            self._told, self._repeat_us = aim, now_us + REPEAT_US
            feed(self._world, self._path, aim)

    def _keep_off(self, for_us: int) -> None:
        self._next_stroke_us = max(self._next_stroke_us, self._timeline.now_us + for_us)

    def _needle_moved(self) -> None:
        sent = self._lower_needle.value
        if sent not in POSITIONS or sent == self.sent:
            return  # lamps are dark between two values
        if self.sent == self._aim() == LINE_CLEAR:
            log.warning("%s took back its Line clear: the bridge was silent too long", self._path)
            self._wanted = TRAIN_ON_LINE
        self.sent = sent
        self._clear_is_stale = False
        self._tries = 0
