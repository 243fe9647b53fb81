"""Feeds treadles and rails from JMRI's sensors."""

import logging

from blockpost_firmware.feeds.protocol import OFF, ON, UNKNOWN

from ..layout.bridge import JmriPlan
from ..problems import BadValueError, quote
from ..world.feeding import REPEAT_US, feed, still_on
from ..world.world import World
from .exchange import Exchange

log = logging.getLogger(__name__)

_NO_STATE = ("", "UNKNOWN", "INCONSISTENT")
_MOST_CHANGES = 20  # between two repeats: more would choke the board's console


class RemoteTrack:
    def __init__(self, world: World, path: str, plan: JmriPlan, exchange: Exchange) -> None:
        self._world = world
        self._path = path
        self._plan = plan
        self._known = False
        self._active = False  # as last heard, even if that no longer holds
        self._trusts_retained = True
        self._changes = 0
        self._repeat_us = 0
        exchange.listen(plan.input_topic(path), self._hear)
        if plan.will_topic:
            exchange.listen(plan.channel + plan.will_topic, self._hear_will)
        exchange.loss_watchers.append(self.lose)

    def tick(self) -> None:
        now_us = self._world.timeline.now_us
        if now_us >= self._repeat_us:
            self._repeat_us = now_us + REPEAT_US
            self._changes = 0
            feed(self._world, self._path, self._state())

    def lose(self) -> None:
        if self._known:
            self._known = False
            self._feed_change(UNKNOWN)

    def _state(self) -> str:
        if not self._known:
            return UNKNOWN
        return still_on(self._path) if self._active else OFF

    def _hear(self, text: str, retained: bool) -> None:
        text = text.strip()
        if text not in (self._plan.active, self._plan.inactive):
            if text not in _NO_STATE:
                raise BadValueError(
                    f"{quote(text)} is neither {self._plan.active} nor {self._plan.inactive}"
                )
            self.lose()
            return
        if retained and not self._trusts_retained:
            return
        active = text == self._plan.active
        if self._known and active == self._active:
            return
        train_comes = active and not self._active and not retained
        self._known, self._active, self._trusts_retained = True, active, True
        self._feed_change(ON if train_comes else self._state())

    def _hear_will(self, text: str, retained: bool) -> None:
        # JMRI never takes its will back, so a retained one may be of any age.
        if text.strip() == self._plan.will_message and not retained:
            log.warning("JMRI has gone, and with it all word of %s", self._path)
            self._trusts_retained = False
            self.lose()

    def _feed_change(self, value: str) -> None:
        self._changes += 1
        if self._changes <= _MOST_CHANGES:
            feed(self._world, self._path, value)
        elif self._changes == _MOST_CHANGES + 1:
            log.warning("the sensor for %s changes too fast to follow", self._path)
            feed(self._world, self._path, UNKNOWN)
