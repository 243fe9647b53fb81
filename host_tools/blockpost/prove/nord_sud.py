"""Two neighbouring Nord-Sud posts. The circuits from the posts beyond them may do anything."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from blockpost_firmware.instruments.nord_sud_ports import FIRST, GREEN, LAST, WHITE

from ..layout.model import InstrumentPlan, RoutePlan
from .allowances import OVERRUN, UNSEEN_TRAIN
from .rails import Rails, Unseen, occupied
from .remote_tracks import LOST_TOGETHER, RAILS
from .section import ENDS, FAULT_COST, Breach, Move, Property, Section, Views, lineman_steps
from .specimen import SET, TIMER, Event, Role

NO_PROCEED = Property(
    "no-proceed", "No Nord-Sud signal shows white or green into an occupied section."
)

_CIRCUITS = (  # the end that feeds it, its output there, and its input at the other
    (0, "approach", "rear_approach"),
    (0, "supply", "rear_supply"),
    (1, "clear", "ahead_clear"),
    (1, "release", "ahead_release"),
)
_ACKNOWLEDGING = "rear_is_released"
_TIMERS = (_ACKNOWLEDGING, "relay_is_stuck")
# They work the overrun alarm, the terminus bell and the fault lamp, and no signal.
_ALARMS = (
    *("watch", "rear_watch", "overrun_alarm", "overrun_break", "overrun_told", "CO"),
    *("watch_is_broken", "watch_is_cut", "rear_is_dead", "lamp_is_dark", "rear_warning"),
)


class Track(NamedTuple):
    inside: bool = False  # from the second rail of one post to the end of the first of the next
    cut: frozenset[str] = frozenset()
    unseen: tuple[Unseen, Unseen] = frozenset(), frozenset()


class PostSection(Section):
    properties = (NO_PROCEED,)
    assumptions: tuple[str, ...] = (
        "Trains run forwards, and cover both rails of a post together.",
        "A train needs more than 100 ms to answer a signal that has just been released.",
        "The Nord-Sud overrun alarm and its wire do not affect the signals.",
    )
    start = Track()

    def __init__(self, route: RoutePlan, number: int, allowed: frozenset[str]) -> None:
        """`number` is the place of its first post on the route."""
        rear, ahead = posts = route.posts[number : number + 2]
        self._beyond = route.posts[:number][-1:], route.posts[number + 2 :][:1]
        roles = _role(rear, 0), _role(ahead, 1)
        super().__init__(f"{route.name}, from {rear.path} to {ahead.path}", roles, allowed)
        self._rails = [Rails(self, end) for end in ENDS]
        if any(set(RAILS) <= set(post.remote_tracks) for post in posts):
            self.assumptions += (LOST_TOGETHER,)
        self._feeds = {
            (name, on): self.move("feed", 1 - end, Event(SET, port, on), cost=0)
            for end, name, port in _CIRCUITS
            for on in (False, True)
        }
        self._acknowledge = self.move(TIMER, 1, Event(TIMER, _ACKNOWLEDGING), cost=0)
        cable = "-".join(post.board for post in posts)
        self._faults = {
            (name, state): self.move(
                name, 0, None, f"line {cable} {state} {name}", "wait 200 ms", cost=FAULT_COST
            )
            for _, name, _ in (_CIRCUITS if rear.board != ahead.board else ())
            for state in ("cut", "whole")
        }
        self._at_terminus = ahead.options["post"] == LAST

    def moves(self, views: Views, track: Track) -> list[Move]:
        moves = []
        for rails, view, unseen in zip(self._rails, views, track.unseen, strict=True):
            if forced := rails.forced_move(view):
                return [forced]
            moves += rails.bridge_moves(view, unseen)
        for end, name, port in _CIRCUITS:
            fed = getattr(views[end], name) and name not in track.cut
            if fed != getattr(views[1 - end], port):
                return [self._feeds[name, fed]]
            if self._faults:
                moves.append(self._faults[name, "whole" if name in track.cut else "cut"])
        if getattr(views[1], _ACKNOWLEDGING):
            moves.append(self._acknowledge)
        return self._train_moves(views, track) + super().moves(views, track) + moves

    def _train_moves(self, views: Views, track: Track) -> list[Move]:
        rear, ahead = map(occupied, views, track.unseen)
        moves = []
        if any(rear):
            if rear != (True, False) or not track.inside:
                moves.append(self._rails[0].train_move(views[0], track.unseen[0]))
        elif not (track.inside or getattr(views[1], _ACKNOWLEDGING)):
            needs = self._needed_to_pass(views[0])
            moves.append(self._rails[0].train_move(views[0], track.unseen[0], needs))
        # Whatever the next signal shows, but its tail leaves the posts in their order.
        if (any(ahead) or track.inside) and not (ahead == (True, True) and rear[0]):
            moves.append(self._rails[1].train_move(views[1], track.unseen[1]))
        return moves

    def _needed_to_pass(self, view: Any) -> str:
        if view.aspect in (WHITE, GREEN):
            return ""
        return OVERRUN if view.powered and not self._rails[0].is_blind(view) else UNSEEN_TRAIN

    def follow(
        self, move: Move, before: Views, after: Views, track: Track
    ) -> tuple[Track, Sequence[Breach]]:
        rear, ahead = after
        rear_was, ahead_was = map(occupied, before, track.unseen)
        first, second = (self._rails[end].follow(move, track.unseen[end]) for end in ENDS)
        track = track._replace(unseen=(first, second))
        rear_is, ahead_is = map(occupied, after, track.unseen)
        if rear_is[1] and not rear_was[1]:
            track = track._replace(inside=True)
        elif ahead_was[0] and not ahead_is[0]:
            track = track._replace(inside=False)
        elif move.steps and (move.kind, "cut") in self._faults:
            track = track._replace(cut=track.cut ^ {move.kind})
        if track.inside and rear.aspect in (WHITE, GREEN):
            return track, [self._breach(0, rear.aspect)]
        if self._at_terminus and (ahead_is[1] or ahead.shunt_rail) and ahead.aspect == WHITE:
            return track, [self._breach(1, WHITE)]
        return track, ()

    def _breach(self, end: int, aspect: str) -> Breach:
        return Breach(NO_PROCEED, f"expect {self.paths[end]}.aspect not {aspect} for 2 s")

    def is_working(self, views: Views) -> bool:
        return bool(views[0].aspect == WHITE)

    def is_empty(self, track: Track) -> bool:
        return track == self.start

    def event_steps(self, end: int, event: Event) -> list[str]:
        """A circuit from beyond the section is worked at the post that feeds it."""
        name, on = event.name, event.value
        if event.kind == TIMER or name in ("rear_supply", "relay_proof", "lamp_proof"):
            return ["wait 300 ms"]
        if not name.startswith(("rear_", "ahead_")):
            hold_ms = self.roles[end].plan.options["hold_time"]
            held = "rail" in name and not on
            return super().event_steps(end, event) + [f"wait {hold_ms} ms"] * held
        beyond = self._beyond[end][0]
        if name == "ahead_release":
            return [f"pass {beyond.path}"] if on else []
        if on == (name == "rear_approach"):
            return [f"tap {beyond.path}.rail_2", f"wait {beyond.options['hold_time']} ms"]
        return lineman_steps(beyond.path)


def _role(post: InstrumentPlan, end: int) -> Role:
    circuits = tuple(name if source == end else port for source, name, port in _CIRCUITS)
    shown = ("rail_1", "rail_2", *circuits)
    if end == 0 or post.options["post"] == LAST:
        shown += ("aspect", "shunt_rail")
    role = Role(post, shown + (_ACKNOWLEDGING,) * end, timers=_TIMERS, aside=_ALARMS)
    if post.options["post"] != FIRST:
        role.closed += ("rear_supply",)
    if post.options["post"] != LAST and not post.options["before_terminus"]:
        role.closed += ("ahead_clear",)
    return role
