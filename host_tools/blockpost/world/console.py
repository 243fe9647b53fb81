"""The host at the other end of a board's USB cable."""

import json
from collections import deque
from collections.abc import Callable
from typing import Any

from ..rigs.processor import Host
from .timeline import Signal, Timeline

_KEPT_LINES = 5000


def is_present_value(message: dict[str, Any]) -> bool:
    return "port" in message and message.get("reply") not in ("log", "entry")


class Console:
    def __init__(self, timeline: Timeline, board: str) -> None:
        self._timeline = timeline
        self._board = board
        self._partial = ""
        self.host: Host = "reading"
        #: Values that no pin shows, by the name that the board has for them.
        self.readings: dict[str, Signal] = {}
        #: Lines that no expectation has used yet.
        self.unread: deque[str] = deque(maxlen=_KEPT_LINES)
        self.states_answered = 0
        self.watchers: list[Callable[[dict[str, Any]], None]] = []
        self.byte_watchers: list[Callable[[bytes], None]] = []

    def hang_up(self) -> None:
        self._partial = ""

    def receive(self, text: str) -> None:
        for watcher in self.byte_watchers:
            watcher(text.encode("latin-1"))
        *lines, self._partial = (self._partial + text).split("\n")
        for line in lines:
            self._take(line.strip())

    def take_line_with(self, words: str) -> bool:
        """Use up the first unread line that has these words in it."""
        for line in self.unread:
            if words.casefold() in line.casefold():
                self.unread.remove(line)
                return True
        return False

    def _take(self, line: str) -> None:
        try:
            message = json.loads(line.encode("latin-1", "replace"))
        except ValueError:
            message = None
        if isinstance(message, dict):
            self.take(message)
        else:
            self.unread.append(line)

    def take(self, message: dict[str, Any]) -> None:
        self.unread.append(json.dumps(message, ensure_ascii=False, separators=(",", ":")))
        if is_present_value(message) and message["port"] in self.readings:
            self.readings[message["port"]].set(message["value"])
        if message.get("command") == "state":
            self.states_answered += 1
        if message.get("event", "change") != "change" and "reply" not in message:
            self._note(message)
        for watcher in self.watchers:
            watcher(message)

    def _note(self, event: dict[str, Any]) -> None:
        kind = event["event"]
        subject = ".".join(filter(None, (self._board, event.get("instrument"))))
        if kind == "code":
            meaning = event["meaning"] or "not in the code book"
            text = f"{event['code']}{', last beat held' if event['held'] else ''}: {meaning}"
        else:
            hidden = ("event", "n", "ms", "instrument")
            text = ", ".join(str(value) for name, value in event.items() if name not in hidden)
        self._timeline.note(subject, f"{kind}: {text}", kind)
