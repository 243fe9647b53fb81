"""The trains to draw. An instrument never sees a train, so they follow from what it does see.

A place is where the head of a train is: 0 at the start of its track, and 1 at the end.
"""

import itertools
from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

from ..layout.model import InstrumentPlan
from ..world.mechanisms.trains import AWAY, Track
from ..world.timeline import Happening
from ..world.world import World
from .register import Sightings

_START = 0.24
_STALLED = 0.6
_HOME_SIGNAL = 0.76
_GONE = 1.25
_SPACING = 0.2
_SPEED_PER_S = 0.08
_HURRY = 3
_MOST_IN_A_SECTION = 3


@dataclass
class _Train:
    number: int
    track: str
    left: str  # the instrument or post that it passed last
    place: float
    goal: float
    speed_per_s: float = _SPEED_PER_S
    backwards: bool = False
    staff: str = ""
    stalled: bool = False


class Traffic:
    def __init__(self, world: World) -> None:
        self._world = world
        self._instruments = world.layout.instruments()
        self._trains: list[_Train] = []
        self._numbers = itertools.count(1)
        self._sightings = Sightings()
        self._moved_us = world.timeline.now_us
        self._was = {name: signal.value for name, signal in world.timeline.signals.items()}
        world.timeline.history_watchers.append(self._note)

    def stall(self, path: str) -> None:
        """The last train from there stops in the section, whatever the instruments come to say."""
        for train in self._from(path)[-1:]:
            train.goal, train.stalled = max(train.place, _STALLED), True

    def shown(self) -> list[dict[str, Any]]:
        self._move()
        shown = [
            _drawn(str(t.number), t.track, t.place, t.backwards, t.staff, t.stalled)
            for t in self._trains
        ]
        for route, track in self._world.mechanisms.tracks.items():
            shown += [
                _drawn(f"{route}.{name}", route, _place_on_route(track, train.head_m))
                for name, train in track.trains.items()
                if train.motion.value != AWAY
            ]
        return shown

    def _move(self) -> None:
        now_us = self._world.timeline.now_us
        elapsed_s, self._moved_us = (now_us - self._moved_us) / 1e6, now_us
        for train in self._trains:
            train.place = min(train.goal, train.place + train.speed_per_s * elapsed_s)
        self._trains = [train for train in self._trains if train.place < _GONE]

    def _note(self, happening: Happening) -> None:
        path, _, port = happening.subject.rpartition(".")
        plan = self._instruments.get(path)
        if happening.kind != "change" or not plan:
            return
        value, was = happening.text, self._was.get(happening.subject)
        self._was[happening.subject] = value
        if self._sightings.is_another_axle(plan, port, happening):
            return
        self._move()
        if port == "rail_1" and value == "on":
            self._pass_post(plan)
        elif port == "staffs" and was:
            self._follow_staff(plan, drawn=int(value) < int(was))
        elif port == "treadle" and value == "on":
            for other in self._world.layout.boards[plan.board].instruments.values():
                if other.options.get("onward") == plan.name:
                    self._arrive(other)
            self._leave(plan)
        elif port == "arrival_treadle" and value == "on":
            self._arrive(plan)
        elif "treadle" not in plan.inputs:
            self._follow_needles(plan, port, value)

    def _follow_needles(self, plan: InstrumentPlan, port: str, value: str) -> None:
        if (port, value) == ("upper_needle", "train_on_line"):
            self._leave(plan)
        elif (port, value) == ("lower_needle", "line_blocked"):
            self._arrive(plan)

    def _follow_staff(self, plan: InstrumentPlan, drawn: bool) -> None:
        if drawn:
            self._leave(plan, staff=plan.line)
        elif not self._arrive(plan):
            for unused in self._from(plan.path)[-1:]:
                self._trains.remove(unused)

    def _from(self, path: str) -> list[_Train]:
        return [train for train in self._trains if train.left == path and train.goal < _GONE]

    def _leave(self, plan: InstrumentPlan, staff: str = "") -> None:
        if len(ahead := self._from(plan.path)) == _MOST_IN_A_SECTION:
            self._trains.remove(ahead.pop(0))
        goal = max(_START, ahead[-1].goal - _SPACING) if ahead else _HOME_SIGNAL
        backwards = self._world.layout.lines[plan.line].ends[0] is not plan
        train = _Train(next(self._numbers), plan.line, plan.path, _START, goal)
        train.backwards, train.staff = backwards, staff
        self._trains.append(train)

    def _arrive(self, plan: InstrumentPlan) -> bool:
        coming = self._from(plan.far_end.path) if plan.far_end else []
        if not coming or coming[0].stalled:
            return False
        coming[0].goal, coming[0].speed_per_s = _GONE, _HURRY * _SPEED_PER_S
        for index, train in enumerate(coming[1:]):
            train.goal = max(train.goal, _HOME_SIGNAL - index * _SPACING)
        return True

    def _pass_post(self, plan: InstrumentPlan) -> None:
        """For a train that only the rails know of: one on real track, or moved post by post."""
        for route, track in self._world.mechanisms.tracks.items():
            paths = [post.path for post in track.posts]
            if plan.path not in paths or runs_by_itself(track):
                continue
            number = paths.index(plan.path)
            here, pitch = _post_place(track, number), 1 / len(paths)
            known = (self._from(paths[number - 1]) if number else []) or self._from(plan.path)
            if not known:
                known = [_Train(next(self._numbers), route, "", here, here, pitch / 2)]
                self._trains += known
            known[0].left, known[0].place = plan.path, max(known[0].place, here)
            known[0].goal = _GONE if plan.path == paths[-1] else here + pitch


def runs_by_itself(track: Track) -> bool:
    return any(train.motion.value != AWAY for train in track.trains.values())


def _post_place(track: Track, number: float) -> float:
    """Posts are drawn evenly spaced, however long the tunnels between them."""
    return (number + 0.5) / len(track.posts)


def _place_on_route(track: Track, head_m: float) -> float:
    places_m = track.places_m
    number = min(max(bisect_right(places_m, head_m) - 1, 0), len(places_m) - 2)
    share = (head_m - places_m[number]) / (places_m[number + 1] - places_m[number])
    return _post_place(track, number + share)


def _drawn(
    name: str,
    track: str,
    place: float,
    backwards: bool = False,
    staff: str = "",
    stalled: bool = False,
) -> dict[str, Any]:
    return {
        "name": name,
        "track": track,
        "place": round(place, 4),
        "backwards": backwards,
        "staff": staff,
        "stalled": stalled,
    }
