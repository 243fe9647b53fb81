"""Trains with a length and a speed, on the track of a Nord-Sud route."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from blockpost_firmware.instruments.declare import NONE, word

from ..controls import Control
from ..timeline import Timeline
from .posts import SignalPost

STATION_M = 120.0  # from an entry to its exit
TUNNEL_M = 400.0  # from an exit to the next entry
LONGEST_TRAIN_M = 90  # it must stand in a station clear of the entry's rails
SHORTEST_TRAIN_M = 10
_RAILS_M = ((2.0, 14.0), (14.0, 26.0))  # past the signal
_APPROACH_M = 10.0  # where a train appears, before the first signal
_REACTION_US = 500_000

RUNNING = "running"
STANDING = "standing"
AWAY = "away"


class Track:
    """A section runs from a signal to the end of the next post's first rail."""

    def __init__(self, timeline: Timeline, name: str, posts: list[SignalPost]) -> None:
        self.timeline = timeline
        self.posts = posts
        self.trains: dict[str, Train] = {}
        #: Where each signal stands, and then the buffers.
        self.places_m = [0.0]
        for index in range(len(posts)):
            self.places_m.append(self.places_m[-1] + (STATION_M if index % 2 else TUNNEL_M))
        self.crowded = timeline.signal(f"{name}.crowded", "off", ("off", "on"))
        self._occupants: Counter[Control | int] = Counter()
        for post in posts:
            post.authority.watchers.append(self._signal_changed)

    def train(self, name: str) -> "Train":
        if name not in self.trains:
            self.trains[name] = Train(self, name)
        return self.trains[name]

    def occupy(self, part: Control | int, trains: int) -> None:
        """Add trains to a rail, or to the section with that number."""
        self._occupants[part] += trains
        if isinstance(part, Control):
            part.set(word(self._occupants[part] > 0))
        else:
            self.crowded.set(word(any(self._occupants[n] > 1 for n in range(len(self.posts)))))

    def _signal_changed(self) -> None:
        for train in self.trains.values():
            train.look_again()


class _Mark(NamedTuple):
    """What happens when the head of the train gets this far. False holds the train there."""

    head_m: float
    act: Callable[[], bool | None]


class Train:
    def __init__(self, track: Track, name: str) -> None:
        self._track = track
        self._timeline = timeline = track.timeline
        self.motion = timeline.signal(f"{name}.motion", AWAY, (AWAY, STANDING, RUNNING))
        self.passed = timeline.signal(
            f"{name}.passed", NONE, (NONE, *[p.path for p in track.posts])
        )
        self.length_m = self._speed_m_s = 0.0
        self._marks: list[_Mark] = []
        self._on: set[Control | int] = set()
        self._from_m = 0.0
        self._since_us = 0
        self._journey = 0  # what was planned for an earlier one no longer counts
        self._halted = self._overruns = False
        self._held_by: SignalPost | None = None

    @property
    def head_m(self) -> float:
        running_s = (self._timeline.now_us - self._since_us) / 1e6
        return self._from_m + (running_s * self._speed_m_s if self.motion.value == RUNNING else 0)

    def enter(self, length_m: float, speed_m_s: float) -> None:
        """Come up to the first signal."""
        self.lift()
        self.length_m, self._speed_m_s = length_m, speed_m_s
        self._halted = self._overruns = False
        self._marks = sorted(self._plan(), key=lambda mark: mark.head_m)
        self._from_m = -_APPROACH_M
        self.passed.set(NONE)
        self._start()

    def halt(self) -> None:
        self._halted = True
        if self.motion.value == RUNNING:
            self._stop(STANDING)

    def go(self, overrun: bool = False) -> None:
        """With `overrun`, it passes the next signal whatever that shows."""
        self._halted, self._overruns = False, overrun
        if self.motion.value == STANDING:
            self._start()

    def lift(self) -> None:
        for part in list(self._on):
            self._leave(part)
        self._held_by = None
        self._stop(AWAY)

    def look_again(self) -> None:
        if self._held_by and self._held_by.lets_train_pass():
            self._timeline.after(_REACTION_US, self._move_off, self._journey)

    def _plan(self) -> list[_Mark]:
        places_m = self._track.places_m
        marks = []
        for number, post in enumerate(self._track.posts):
            marks.append(_Mark(places_m[number], partial(self._pass_signal, number)))
            for rail, (start_m, end_m) in zip(post.rails, _RAILS_M, strict=True):
                marks.append(_Mark(places_m[number] + start_m, partial(self._reach, rail)))
                tail_m = places_m[number] + end_m + self.length_m
                marks.append(_Mark(tail_m, partial(self._leave, rail)))
            if number:
                tail_m = places_m[number] + _RAILS_M[0][1] + self.length_m
                marks.append(_Mark(tail_m, partial(self._leave, number - 1)))
        return [*marks, _Mark(places_m[-1], self.lift)]

    def _reach(self, part: Control | int) -> None:
        self._on.add(part)
        self._track.occupy(part, 1)

    def _leave(self, part: Control | int) -> None:
        self._on.remove(part)
        self._track.occupy(part, -1)

    def _pass_signal(self, number: int) -> bool:
        post = self._track.posts[number]
        if not (self._overruns or post.lets_train_pass()):
            self._held_by = post
            return False
        self._overruns = False
        self._reach(number)
        self.passed.set(post.path)
        return True

    def _start(self) -> None:
        self._since_us = self._timeline.now_us
        self._journey += 1
        self._held_by = None
        self.motion.set(RUNNING)
        self._head_for_mark()

    def _stop(self, motion: str) -> None:
        self._from_m = self.head_m
        self._journey += 1
        self.motion.set(motion)

    def _head_for_mark(self) -> None:
        delay_us = round((self._marks[0].head_m - self._from_m) / self._speed_m_s * 1e6)
        self._timeline.at(self._since_us + delay_us, self._arrive, self._journey)

    def _arrive(self, journey: int) -> None:
        if journey != self._journey:
            return
        if self._marks[0].act() is False:
            self._stop(STANDING)
        elif self.motion.value == RUNNING:
            self._marks.pop(0)
            self._head_for_mark()

    def _move_off(self, journey: int) -> None:
        if journey == self._journey and not self._halted:
            self._start()
