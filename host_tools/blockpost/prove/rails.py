"""The two rails of a Nord-Sud post: as they are, and as the post last heard of them."""

from typing import Any

from .allowances import OVERRUN, UNSEEN_TRAIN
from .remote_tracks import RAILS, UNKNOWN_TRACKS, unknown_sets
from .section import Move, Section
from .specimen import SET, Event

#: The rails of a post that are not as it last heard. Only remote ones can be.
Unseen = frozenset[str]

# A train's way over a post: the rail that changes next, by the state of the two
_PASSAGE = {
    (False, False): ("rail_1", True),
    (True, False): ("rail_2", True),
    (True, True): ("rail_1", False),
    (False, True): ("rail_2", False),
}
_UNLAWFUL = {
    OVERRUN: "A train passes the signal at stop.",
    UNSEEN_TRAIN: "A train has passed the signal just as it fell.",
}


def occupied(view: Any, unseen: Unseen) -> tuple[bool, bool]:
    return view.rail_1 != ("rail_1" in unseen), view.rail_2 != ("rail_2" in unseen)


class Rails:
    def __init__(self, section: Section, end: int) -> None:
        self._section = section
        self._end = end
        plan = section.roles[end].plan
        self._remote = [port for port in RAILS if port in plan.remote_tracks]
        self._parts_or_joins: dict[Move, str] = {}  # a rail, and what is known of it
        self._trains: dict[tuple[str, bool, str, bool], Move] = {}
        for port, value in _PASSAGE.values():
            self._declare_train(port, value, "")
        for needs in _UNLAWFUL if end == 0 else ():
            self._declare_train("rail_1", True, needs)
        self._words = {
            ports: section.move("word", end, Event(SET, UNKNOWN_TRACKS, ports))
            for ports in unknown_sets(plan)
        }
        self._news = {}
        self._forgetting = {}
        for port in self._remote:
            self._forgetting[port] = self._apart(port, Event(SET, port, False), cost=0)
            for value in (False, True):
                event = Event(SET, port, value)
                steps = *section.event_steps(end, event), f"feed {plan.path}.{port} unknown"
                self._news[port, value] = self._apart(port, event, *steps)

    def _declare_train(self, port: str, value: bool, needs: str) -> None:
        say = [_UNLAWFUL[needs]] if needs else []
        move = self._section.setting("train", self._end, port, value, *say, needs=needs)
        self._trains[port, value, needs, False] = move
        if port in self._remote:
            path = f"{self._section.paths[self._end]}.{port}"
            say.append(f"The train {'comes onto' if value else 'leaves'} {path}, unseen.")
            steps = [f"say {text}" for text in say]
            self._trains[port, value, needs, True] = self._apart(port, None, *steps, needs=needs)

    def _apart(
        self, port: str, event: Event | None, *steps: str, cost: int = 1, needs: str = ""
    ) -> Move:
        """A move of the rail alone, or of the post's idea of it alone."""
        move = self._section.move("apart", self._end, event, *steps, cost=cost, needs=needs)
        self._parts_or_joins[move] = port
        return move

    def train_move(self, view: Any, unseen: Unseen, needs: str = "") -> Move:
        port, value = _PASSAGE[occupied(view, unseen)]
        return self._trains[port, value, needs, port in view.unknown_tracks]

    def is_blind(self, view: Any) -> bool:
        return any(port in view.unknown_tracks for port in self._remote)

    def forced_move(self, view: Any) -> Move | None:
        """A board that loses its power loses all that the bridge has told it."""
        if view.powered or not self._words:
            return None
        everything = max(self._words, key=len)
        if view.unknown_tracks != everything:
            return self._words[everything]
        return next((move for port, move in self._forgetting.items() if getattr(view, port)), None)

    def bridge_moves(self, view: Any, unseen: Unseen) -> list[Move]:
        """A rail is known again only when the post has caught up with it."""
        if not view.powered:
            return []
        moves = [self._news[port, not getattr(view, port)] for port in sorted(unseen)]
        for ports, move in self._words.items():
            if ports != view.unknown_tracks and unseen <= set(ports):
                moves.append(move)
        return moves

    def follow(self, move: Move, unseen: Unseen) -> Unseen:
        return unseen ^ {self._parts_or_joins[move]} if move in self._parts_or_joins else unseen
