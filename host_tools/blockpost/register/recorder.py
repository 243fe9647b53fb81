"""Keeps the register of a running world, on any rig."""

from collections import deque
from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

from blockpost_firmware.console import IDLE_MODES, NORMAL, is_indication

from ..world.world import World
from .rows import GAP, Row, describe, lost_text

KEPT_ROWS = 10_000


class Recorder:
    def __init__(self, world: World) -> None:
        self.rows: deque[Row] = deque(maxlen=KEPT_ROWS)
        self.watchers: list[Callable[[Row], None]] = []
        self._modes = dict.fromkeys(world.boards, NORMAL)
        self._halted: set[str] = set()
        self._indications = {
            f"{path}.{port.name}"
            for path, plan in world.layout.instruments().items()
            for port in (*(wiring.port for wiring in plan.outputs.values()), *plan.readings)
            if is_indication(port)
        }
        for name, board in world.boards.items():
            board.console.watchers.append(partial(self._take, name))

    def _take(self, board: str, message: dict[str, Any]) -> None:
        kind = None if "reply" in message else message.get("event")
        if kind in ("mode", "started"):
            self._modes[board] = message.get("mode", NORMAL)
            self._halted.discard(board)
        elif kind == "halted" and board not in self._halted:
            self._halted.add(board)
        elif kind in (None, "halted") or self._modes[board] in IDLE_MODES:
            return
        if kind == "dropped":
            self._add(board, "", GAP, lost_text(message["count"]))
        elif kind != "change" or f"{board}.{message['port']}" in self._indications:
            self._add(board, *describe(message))

    def _add(self, board: str, instrument: str, kind: str, text: str) -> None:
        now = datetime.now().astimezone()
        self.rows.append(Row(now, board, instrument, kind, text, self._modes[board]))
        for watcher in self.watchers:
            watcher(self.rows[-1])
