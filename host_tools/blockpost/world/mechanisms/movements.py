"""Movements that take time. A scenario waits for each; the panel lets several go on at once."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..timeline import Timeline
from .bench import Bench

_GLANCE_US = 10_000


class Pause(NamedTuple):
    duration_us: int
    until: Callable[[], bool] | None = None  # ends it early


Movement = Iterator[Pause]


def finish(bench: Bench, movement: Movement) -> None:
    for pause in movement:
        bench.run(pause.duration_us, pause.until)


class Hand:
    """Makes one movement after another, while others let time pass."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.movements: deque[Movement] = deque()

    def begin(self, movement: Movement) -> None:
        self.movements.append(movement)
        if len(self.movements) == 1:
            self._go_on()

    def _go_on(self) -> None:
        while self.movements:
            if pause := next(self.movements[0], None):
                self._wait(self._timeline.now_us + pause.duration_us, pause.until)
                return
            self.movements.popleft()

    def _wait(self, end_us: int, until: Callable[[], bool] | None) -> None:
        look_us = min(end_us, self._timeline.now_us + _GLANCE_US) if until else end_us
        self._timeline.at(look_us, self._look, end_us, until)

    def _look(self, end_us: int, until: Callable[[], bool] | None) -> None:
        if self._timeline.now_us >= end_us or (until and until()):
            self._go_on()
        else:
            self._wait(end_us, until)
