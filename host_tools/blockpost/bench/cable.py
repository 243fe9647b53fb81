"""Carries bytes between one emulated board and its port."""

import re
from collections.abc import Callable
from typing import Any

from ..rigs.processor import Host
from ..world.board import Board
from .ports import Port

_WAIT = re.compile(rb"wait \d+\r\Z")


class Cable:
    def __init__(self, board: Board, port: Port, answered: Callable[[], None]) -> None:
        self._answered = answered
        self._board = board
        self.port = port
        self._unsent = b""
        self._state: tuple[Host, Host] | None = None
        #: Its host keeps time by the board's clock: the last command was `wait`.
        self.is_timed = False
        self.awaits_host = False  # and that has been answered
        self.asked_us = 0
        board.console.byte_watchers.append(self._take_bytes)
        board.console.watchers.append(self._take_message)

    def carry(self, now_us: int) -> None:
        board, port = self._board, self.port
        if self._unsent:
            self._unsent = self._unsent[port.write(self._unsent) :]
        data = b""
        if board.powered and board.console.host != "unplugged":
            data = port.read()
        else:
            port.vanish()
        if not port.is_open:
            self._forget()
        self._tell_board()
        if data:
            self.is_timed, self.awaits_host = bool(_WAIT.search(data)), False
            self.asked_us = now_us
            board.type(data)

    def pull(self) -> None:
        self.port.vanish()
        self._forget()

    def _forget(self) -> None:
        self._unsent = b""
        self.is_timed = self.awaits_host = False

    def _tell_board(self) -> None:
        """A `console` step has the say over the cable, and the port over the program."""
        asked = self._board.console.host
        host = "unplugged" if not self.port.is_open else "stalled" if self._unsent else asked
        if (asked, host) != self._state:
            self._state = (asked, host)
            self._board.processor.set_host(host)
            self._board.stir()

    def _take_bytes(self, data: bytes) -> None:
        self._unsent += data

    def _take_message(self, message: dict[str, Any]) -> None:
        if message.get("command") == "wait" and self.is_timed:
            self.awaits_host = True
        if "reply" in message:
            self._answered()
