"""The world's clock, the things that are due to happen, and the values that can be watched."""

import heapq
import itertools
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..rigs.processor import NEVER

_KEPT_HAPPENINGS = 200


class Happening(NamedTuple):
    time_us: int
    subject: str  # a signal's name, or a board's or an instrument's
    text: str
    kind: str = "change"  # or the name of a console event

    def __str__(self) -> str:
        return f"{self.time_us / 1e6:10.3f} s  {self.subject} {self.text}"


@dataclass(eq=False)
class Signal:
    """Something that a scenario can expect. With no `values`, it has numbers or bell codes."""

    timeline: "Timeline"
    name: str
    value: str
    values: tuple[str, ...]
    unit: str = ""
    detail: bool = False  # left out of the history
    watchers: list[Callable[[], None]] = field(default_factory=list)

    def set(self, value: str) -> None:
        if value != self.value:
            self.value = value
            self.timeline.changed(self)
            for watcher in self.watchers:
                watcher()

    def __str__(self) -> str:
        return f"{self.value} {self.unit}".strip()


class Timeline:
    def __init__(self) -> None:
        self.now_us = 0
        self.signals: dict[str, Signal] = {}
        self.history: deque[Happening] = deque(maxlen=_KEPT_HAPPENINGS)
        self.signal_watchers: list[Callable[[Signal], None]] = []
        self.history_watchers: list[Callable[[Happening], None]] = []
        self._due: list[tuple[int, int, Callable[..., None], tuple[Any, ...]]] = []
        self._order = itertools.count()

    def signal(
        self, name: str, value: str, values: tuple[str, ...], unit: str = "", detail: bool = False
    ) -> Signal:
        self.signals[name] = Signal(self, name, value, values, unit, detail)
        return self.signals[name]

    def changed(self, signal: Signal) -> None:
        if self.signals.get(signal.name) is not signal:
            return  # a mechanism shows this value in its place
        for watcher in self.signal_watchers:
            watcher(signal)
        if not signal.detail:
            self.note(signal.name, str(signal), "change")

    def note(self, subject: str, text: str, kind: str) -> None:
        happening = Happening(self.now_us, subject, text, kind)
        self.history.append(happening)
        for watcher in self.history_watchers:
            watcher(happening)

    def at(self, time_us: int, action: Callable[..., None], *arguments: Any) -> None:
        heapq.heappush(self._due, (max(time_us, self.now_us), next(self._order), action, arguments))

    def after(self, delay_us: int, action: Callable[..., None], *arguments: Any) -> None:
        self.at(self.now_us + delay_us, action, *arguments)

    def next_due_us(self) -> int:
        return self._due[0][0] if self._due else NEVER

    def advance_to(self, time_us: int) -> None:
        while self._due and self._due[0][0] <= time_us:
            self.now_us, _, action, arguments = heapq.heappop(self._due)
            action(*arguments)
        self.now_us = time_us
