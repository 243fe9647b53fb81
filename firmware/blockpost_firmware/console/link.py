"""Moves the console's bytes, a few in each scan, and never waits for the host."""

import select
import sys
from time import ticks_diff, ticks_ms, ticks_us

from micropython import kbd_intr

from .events import EventLog, json_line

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

LONGEST_COMMAND = 120
_BUDGET_US = 300
_MOST_BYTES_READ = 64
_BACKSPACES = (8, 127)
_CTRL_C = 3
_TYPED_CONTROLS = (1, 2, 3, 4, 8, 9, 10, 13, 27)  # what terminals and mpremote send
_RUBBISH_MS = 500


class Link:
    def __init__(self, log: EventLog, answer: "Callable[[bytes], Iterator[Any]]") -> None:
        self._log = log
        self._answer = answer
        self._stdin: Any = sys.stdin.buffer
        self._stdout: Any = sys.stdout.buffer
        self._readable = select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self.has_input = self._readable.ipoll  # with 0, it yields if a byte is waiting
        self._writable = select.poll()
        self._writable.register(sys.stdout, select.POLLOUT)
        self._byte = bytearray(1)
        self._command = bytearray()
        self._reply: Iterator[Any] | None = None
        self._paused = False
        self._text = b""
        self._written = 0
        self._next_event = 0
        self.dropped = 0
        self._last_rubbish: int | None = None
        # Binary rubbish has Ctrl-C bytes in it, so `_take` decides which of them are meant.
        kbd_intr(-1)

    def has_output(self) -> bool:
        return bool(self._text or self._reply) or self._next_event != self._log.count

    def service(self) -> bool:
        """True if there was work, so that there may be more."""
        wrote = False
        if self.has_output():
            was_paused = self._paused
            wrote = self._write() or self._paused != was_paused  # it may have set a timer
        # A command waits in the USB buffer until the one before it has been answered.
        if not self._reply:
            for _ in self._readable.ipoll(0):
                self._read()
                return True
        return wrote

    def _write(self) -> bool:
        began = ticks_us()
        wrote = False
        byte = self._byte
        while ticks_diff(ticks_us(), began) < _BUDGET_US:
            if not self._text:
                self._text = self._next_line().encode()
                if not self._text:
                    break
                self._written = 0
                wrote = True
                continue
            # Room is promised for one byte only, and a write without room waits half a second.
            for _ in self._writable.ipoll(0):
                break
            else:
                break
            byte[0] = self._text[self._written]
            self._stdout.write(byte)
            wrote = True
            self._written += 1
            if self._written == len(self._text):
                self._text = b""
        return wrote

    def _next_line(self) -> str:
        lost = self._log.oldest() - self._next_event
        if lost > 0:
            self._next_event += lost
            self.dropped += lost
            return json_line((("event", "dropped"), ("count", lost)))
        if self._next_event != self._log.count:
            self._next_event += 1
            return self._log.text(self._next_event - 1)
        if self._reply:
            for fields in self._reply:
                self._paused = not fields  # the reply is not ready
                return "" if self._paused else json_line(fields)
            self._reply = None
        return ""

    def _read(self) -> None:
        began = ticks_us()
        for _ in range(_MOST_BYTES_READ):
            self._stdin.readinto(self._byte)
            self._take(self._byte[0])
            if self._reply or ticks_diff(ticks_us(), began) >= _BUDGET_US:
                return
            for _ready in self._readable.ipoll(0):
                break
            else:
                return

    def _take(self, byte: int) -> None:
        if byte > 127 or (byte < 32 and byte not in _TYPED_CONTROLS):
            self._last_rubbish = ticks_ms()
        if byte == _CTRL_C:
            self._interrupt()
        elif byte in (10, 13):
            if self._command:
                self._reply = self._answer(bytes(self._command))
                self._command = bytearray()
        elif len(self._command) > LONGEST_COMMAND:
            pass  # one byte over is enough to get it refused
        elif byte in _BACKSPACES:
            self._command = self._command[:-1]
        else:
            self._command.append(byte)

    def _interrupt(self) -> None:
        last = self._last_rubbish
        if last is None or not 0 <= ticks_diff(ticks_ms(), last) < _RUBBISH_MS:
            kbd_intr(_CTRL_C)
            raise KeyboardInterrupt
