"""Takes boards out of service for a test, and puts them back."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from blockpost_firmware.console import RESUMING

from ..rigs.processor import RigError
from .boards import Boards
from .clock import SharedClock
from .connection import Message, Request

_LOOK_MS = 100


@contextmanager
def holding(boards: Boards) -> Iterator[None]:
    """A board that lapses, halts or loses events meanwhile ends the test with a RigError."""
    boards.ask_all("hold")
    for connection in boards.connections.values():
        connection.listeners.append(_Guard(connection.label))
    try:
        yield
    finally:
        for connection in boards.connections.values():
            connection.listeners.clear()
            connection.send("release")
            with suppress(RigError):
                connection.poll()
        if not boards.failure:
            _await_service(boards)


class _Guard:
    def __init__(self, label: str) -> None:
        self._label = label

    def __call__(self, message: Message, request: Request | None) -> None:
        kind = None if request else message.get("event")
        if kind == "halted":
            raise RigError(f"{self._label} has halted: {message['reason']}")
        if kind == "dropped":
            raise RigError(f"{self._label} lost events, as this computer was too slow to read.")
        if kind == "mode" and message["mode"] == RESUMING:
            raise RigError(
                f"{self._label} has ended the test, as this computer fell silent or told it to."
            )


def _await_service(boards: Boards) -> None:
    clock = SharedClock(boards)
    while any(each.reply["mode"] == RESUMING for each in boards.ask_all("hello").values()):
        clock.sleep(_LOOK_MS)
