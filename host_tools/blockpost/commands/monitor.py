"""blockpost monitor"""

import math
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

from rich.console import Console, Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from ..layout.model import InstrumentPlan
from ..layout.reader import find_layout, load_layout
from ..live import open_live
from ..quantities import TIME
from ..rigs.choice import SERIAL
from ..world.timeline import Happening
from ..world.world import World

_LOOK_S = 0.01
_DRAW_S = 0.1
_NEWS_SHOWN = 8


def monitor_boards(name: str, duration: str | None, ports: Sequence[str]) -> None:
    layout = load_layout(find_layout(name))
    length_us = math.inf if duration is None else TIME.read(duration) * 1000
    console = Console(highlight=False, markup=False)
    with open_live(layout, SERIAL, ports) as live, suppress(KeyboardInterrupt):
        view = _View(live.world)
        end_us = live.world.timeline.now_us + length_us
        if not console.is_terminal:
            console.width = 1000
            console.print(*view.plain_lines(), sep="\n")
            live.world.timeline.history_watchers.append(lambda h: console.print(_stamped(h)))
        with Live(console=console, auto_refresh=False) as screen:
            drawn_s = 0.0
            while live.world.timeline.now_us < end_us:
                if console.is_terminal and time.monotonic() > drawn_s + _DRAW_S:
                    drawn_s = time.monotonic()
                    screen.update(view.picture(), refresh=True)
                live.keep_up()
                time.sleep(_LOOK_S)


def _stamped(happening: Happening) -> str:
    return f"{datetime.now():%H:%M:%S}  {happening.subject} {happening.text}"


class _View:
    def __init__(self, world: World) -> None:
        self._world = world
        self._faults: dict[str, list[str]] = {path: [] for path in world.layout.instruments()}
        self._news: deque[str] = deque(maxlen=_NEWS_SHOWN)
        for name, board in world.boards.items():
            board.console.watchers.append(partial(self._hear, name))
            board.type(b"state\r")
        answered = {board: board.console.states_answered for board in world.boards.values()}
        while any(board.console.states_answered == count for board, count in answered.items()):
            world.run(_LOOK_S * 1e6)
        world.timeline.history_watchers.append(lambda news: self._news.append(_stamped(news)))

    def picture(self) -> Group:
        table = Table("Instrument", "Shows", "Handles", title=Text(self._world.layout.name))
        for plan in self._world.layout.instruments().values():
            shows = Text("\n".join(self._outputs(plan)))
            for fault in self._faults[plan.path]:
                shows.append(f"\nFAULT: {fault}", "bold red")
            table.add_row(Text(plan.path), shows, Text("\n".join(self._inputs(plan))))
            table.add_section()
        return Group(table, *map(Text, self._news), Text("Ctrl-C ends it.", "dim"))

    def plain_lines(self) -> Iterator[str]:
        for plan in self._world.layout.instruments().values():
            faults = [f"FAULT: {fault}" for fault in self._faults[plan.path]]
            yield f"{plan.path}: {', '.join([*self._outputs(plan), *self._inputs(plan), *faults])}"

    def _outputs(self, plan: InstrumentPlan) -> list[str]:
        shown = [name for name, w in plan.outputs.items() if w.terminals or not w.port.optional]
        return self._values(plan, shown + [port.name for port in plan.readings])

    def _inputs(self, plan: InstrumentPlan) -> list[str]:
        return self._values(plan, [name for name, w in plan.inputs.items() if w.terminals])

    def _values(self, plan: InstrumentPlan, ports: list[str]) -> list[str]:
        """The circuits between stations are left out."""
        signals = {port: self._world.timeline.signals[f"{plan.path}.{port}"] for port in ports}
        return [f"{port} {signal}" for port, signal in signals.items() if not signal.detail]

    def _hear(self, board: str, message: dict[str, Any]) -> None:
        faults = self._faults.get(f"{board}.{message.get('instrument')}", [])
        if message.get("reply") == "instrument":
            faults[:] = message["faults"]
        elif message.get("event") in ("fault", "cleared"):
            self._world.boards[board].type(b"state\r")  # one reason may have replaced another
