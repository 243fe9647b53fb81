"""A world in a thread of its own, and the browsers that watch it."""

import json
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from .picture import Picture

_LOOK_S = 0.015
_BUSY_FRAME_S = 0.05  # while a trace or a train is moving
_QUIET_FRAME_S = 0.5  # a page that gets no frames says that it is stale
_BUSY_S = 13  # until the last change has left the trace


class Order(NamedTuple):
    action: str
    target: str = ""
    value: str = ""


@dataclass(eq=False)
class Seat:
    """One browser's place at one stage."""

    send: Callable[[str], None]  # from any thread
    may_operate: bool
    is_taken: bool = True
    heard_s: float = field(default_factory=time.monotonic)


class Closed(Exception):
    """Unwinds a stage's thread."""


class Stage(ABC):
    """Other threads may call `open`, `close`, `join` and `order`."""

    def __init__(self) -> None:
        self.ended: Future[None] = Future()
        self._picture: Picture | None = None
        self._tasks: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._seats: list[Seat] = []
        self._looked_s = self._framed_s = self._changed_s = 0.0
        self._framed_ms = 0  # by the world's clock

    def open(self) -> None:
        self.ended.set_running_or_notify_cancel()
        threading.Thread(target=self._live, daemon=True).start()

    def close(self) -> None:
        self._tasks.put(_close)

    def join(self, seat: Seat) -> None:
        self._tasks.put(partial(self._admit, seat))

    def order(self, seat: Seat, order: Order) -> None:
        self._tasks.put(partial(self._obey, seat, order))

    @abstractmethod
    def _run(self) -> None:
        """Must call `_serve` often."""

    @abstractmethod
    def _obey(self, seat: Seat, order: Order) -> None: ...

    @abstractmethod
    def _whole(self, picture: Picture, seat: Seat) -> dict[str, Any]: ...

    def _live(self) -> None:
        try:
            with suppress(Closed):
                self._run()
        except Exception as error:
            self.ended.set_exception(error)
        else:
            self.ended.set_result(None)

    def _show(self, picture: Picture) -> None:
        self._picture = picture
        picture.news()
        for seat in self._seats:
            self._send([seat], self._whole(picture, seat))

    def _serve(self, wait_s: float) -> None:
        """Wait so long for one task, do it, and tell the browsers what is new."""
        try:
            task = self._tasks.get(timeout=wait_s)
        except Empty:
            pass
        else:
            task()
        if time.monotonic() - self._looked_s >= _LOOK_S:
            self._tell_news()

    def _admit(self, seat: Seat) -> None:
        self._tell_news()
        self._seats.append(seat)
        if self._picture:
            self._send([seat], self._whole(self._picture, seat))

    def _tell_news(self) -> None:
        self._looked_s = now_s = time.monotonic()
        self._seats = [seat for seat in self._seats if seat.is_taken]
        if not self._picture:
            return
        if news := self._picture.news():
            self._changed_s = now_s
        is_moving = now_s - self._changed_s < _BUSY_S and self._picture.time_ms != self._framed_ms
        period_s = _BUSY_FRAME_S if is_moving else _QUIET_FRAME_S
        if news or now_s - self._framed_s >= period_s:
            self._framed_s, self._framed_ms = now_s, self._picture.time_ms
            self._send(self._seats, news)

    def _send(self, seats: list[Seat], message: dict[str, Any]) -> None:
        clock = {"timeMs": self._picture.time_ms} if self._picture else {}
        text = json.dumps(message | clock, separators=(",", ":"))
        for seat in seats:
            seat.send(text)


def _close() -> None:
    raise Closed
