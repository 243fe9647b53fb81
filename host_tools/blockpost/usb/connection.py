"""The host's end of one board's console; docs/console.md gives the protocol."""

import json
import re
import secrets
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ..rigs.processor import RigError
from .port import LOST, open_port, timeout_s

Message = dict[str, Any]

GLANCE_S = 0.001
_LONGEST_LINE = 8192
_TIMEOUTS_OF_CHATTER = 20  # a board that talks and never answers is given up too
_LEAVE_RAW_PROMPT = b"\r\x02\r"  # Ctrl-B also makes MicroPython's prompt name its version
_BANNER = re.compile(rb"MicroPython v?(\S+) on [^;]*; ([^\r\n]*)")


class SilenceError(RigError):
    """The port is open, and nothing answers."""


@dataclass(eq=False)
class Request:
    command: str
    lines: list[Message] = field(default_factory=list)  # those before the last
    reply: Message = field(default_factory=dict)  # empty until it has come


class Connection:
    def __init__(self, port_name: str) -> None:
        self._port = open_port(port_name)
        self._timeout_s = timeout_s()
        self.label = port_name
        #: They get every message, with the request that it answers.
        self.listeners: list[Callable[[Message, Request | None], None]] = []
        self.pending: deque[Request] = deque()
        self.run = ""  # names the board's run since its last start
        #: MicroPython's version and machine, if its prompt answered in place of the firmware.
        self.prompt: tuple[str, str] | None = None
        self.spoken_s = self._heard_s = self._answered_s = time.monotonic()
        self._unsent = self._partial = b""
        self._greeting = ""

    def greet(self) -> None:
        """Get past whatever the board still had to say to an earlier host."""
        self._greeting = "r" + secrets.token_hex(4)
        self._unsent = _LEAVE_RAW_PROMPT
        self.send(f"sync {self._greeting}")
        while not (self.run or self.prompt):
            self._wait_a_little()

    def send(self, command: str) -> Request:
        """It goes out with the next `poll`."""
        self.spoken_s = time.monotonic()
        if not self.pending:
            self._heard_s = self._answered_s = self.spoken_s
        self.pending.append(Request(command))
        self._unsent += command.encode() + b"\r"
        return self.pending[-1]

    def ask(self, command: str) -> Request:
        request = self.send(command)
        while not request.reply:
            self._wait_a_little()
        return self.granted(request)

    def granted(self, request: Request) -> Request:
        if request.reply["reply"] == "error":
            reason = request.reply.get("reason")
            raise RigError(f'{self.label} refused "{request.command}": {reason}.')
        return request

    def poll(self) -> bool:
        """Never waits. True if something came."""
        try:
            if self._unsent:
                unsent, self._unsent = self._unsent, b""
                self._heard_s = time.monotonic()
                self._port.write(unsent)
            now_s = time.monotonic()  # before reading, so that a slow host blames no board
            data = self._port.read(_LONGEST_LINE)
        except OSError:
            raise RigError(f"{self.label} {LOST}") from None
        *lines, partial = (self._partial + data).split(b"\n")
        self._partial = partial[-_LONGEST_LINE:]
        for line in lines:
            self._take(line)
        waited_s = max(now_s - self._heard_s, (now_s - self._answered_s) / _TIMEOUTS_OF_CHATTER)
        if self.pending and waited_s > self._timeout_s:
            raise SilenceError(
                f"{self.label} has not answered for {self._timeout_s:g} s. "
                "Unplug it, plug it in again, and try again."
            )
        return bool(data)

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()

    def _wait_a_little(self) -> None:
        if not self.poll():
            time.sleep(GLANCE_S)

    def _take(self, line: bytes) -> None:
        try:
            message = json.loads(line)
        except (ValueError, RecursionError):
            message = None
        if not isinstance(message, dict) or not message.keys() & {"event", "reply"}:
            if not self.run and (banner := _BANNER.search(line)):
                self.prompt = (banner[1].decode("latin-1"), banner[2].decode("latin-1"))
            return
        self._heard_s = time.monotonic()
        if self.run:
            self._dispatch(message)
        elif message.get("word") == self._greeting:
            self.run = message["run"]
            self.pending.clear()

    def _dispatch(self, message: Message) -> None:
        request = self.pending[0] if self.pending and "reply" in message else None
        if request and message["reply"] in ("ok", "error"):
            self._answered_s = self._heard_s
            self.pending.popleft().reply = message
        elif request:
            request.lines.append(message)
        elif message.get("event") == "started":
            raise RigError(f"{self.label} has restarted ({message.get('cause')}). Try again.")
        for listener in self.listeners:
            listener(message, request)
