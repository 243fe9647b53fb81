"""What browsers see of a world: the whole of it once, and then what changes."""

from collections.abc import Callable
from typing import Any

from ..world.timeline import Signal
from ..world.world import World
from .reasons import Reasons
from .register import Register
from .scene import Ways, describe
from .traffic import Traffic

_UNSEEN = (".fed", ".flash")


class Picture:
    def __init__(self, world: World) -> None:
        self._world = world
        self.reasons = Reasons(world)
        self.traffic = Traffic(world)
        #: Each is sent whole whenever it differs from what was sent before.
        self.parts: dict[str, Callable[[], Any]] = {
            "register": Register(world).shown,
            "reasons": self.reasons.shown,
            "trains": self.traffic.shown,
        }
        self._sent: dict[str, Any] = {}
        self._changes: list[tuple[int, str, str]] = []
        world.timeline.signal_watchers.append(self._note)

    @property
    def time_ms(self) -> int:
        return self._world.timeline.now_us // 1000

    def whole(self, ways: Ways) -> dict[str, Any]:
        """Take `news` first, so that nothing is told twice."""
        signals = self._world.timeline.signals
        values = {name: each.value for name, each in signals.items() if not name.endswith(_UNSEEN)}
        return {"scene": describe(self._world, ways), "values": values} | self._sent

    def news(self) -> dict[str, Any]:
        news = {name: shown() for name, shown in self.parts.items()}
        news = {name: part for name, part in news.items() if part != self._sent.get(name)}
        self._sent |= news
        if self._changes:
            news["changes"], self._changes = self._changes, []
        return news

    def _note(self, signal: Signal) -> None:
        if not signal.name.endswith(_UNSEEN):
            self._changes.append((self.time_ms, signal.name, signal.value))
