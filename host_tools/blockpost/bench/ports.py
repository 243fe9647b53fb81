"""What stands in for a USB port: a socket on loopback, or a pseudo-terminal."""

import errno
import os
import socket
import sys
from abc import ABC, abstractmethod
from contextlib import suppress
from pathlib import Path

from ..problems import UserError

_CHUNK = 4096


class Port(ABC):
    """Nothing here waits."""

    address: str
    is_open = False  # by a program

    @abstractmethod
    def read(self) -> bytes:
        """Also finds out whether it is open."""

    @abstractmethod
    def write(self, data: bytes) -> int:
        """Returns how many bytes it took."""

    @abstractmethod
    def vanish(self) -> None:
        """As when a board leaves the bus. The next `read` brings it back."""

    def close(self) -> None:
        self.vanish()


class SocketPort(Port):
    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.setblocking(False)
        self._client: socket.socket | None = None
        self.address = f"socket://127.0.0.1:{self._listener.getsockname()[1]}"

    def read(self) -> bytes:
        data = self._receive()
        if not data and (caller := self._next_caller()):
            data = self._receive()  # the program before may have left this very moment
            if self._client:
                caller.close()  # it is busy
            else:
                caller.setblocking(False)
                caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._client = caller
        self.is_open = bool(self._client)
        return data

    def write(self, data: bytes) -> int:
        try:
            return self._client.send(data) if self._client else len(data)
        except OSError:
            return 0

    def vanish(self) -> None:
        self._hang_up()
        while caller := self._next_caller():
            caller.close()

    def close(self) -> None:
        super().close()
        self._listener.close()

    def _next_caller(self) -> socket.socket | None:
        try:
            return self._listener.accept()[0]
        except OSError:
            return None

    def _receive(self) -> bytes:
        if not self._client:
            return b""
        try:
            data = self._client.recv(_CHUNK)
            if sys.platform == "linux":
                # pyserial holds back a small write until the one before is acknowledged.
                self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        except BlockingIOError:
            return b""
        except OSError:
            data = b""
        if not data:
            self._hang_up()
        return data

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None
        self.is_open = False


class TerminalPort(Port):
    """Its address is a link, which stays the same when the terminal behind it is replaced."""

    def __init__(self, link: Path) -> None:
        self._link = link
        self._master: int | None = None
        self.address = str(link)
        self._appear()

    def read(self) -> bytes:
        try:
            data = os.read(self._appear(), _CHUNK)
        except OSError as error:
            self.is_open = error.errno == errno.EAGAIN
            return b""
        self.is_open = bool(data)
        return data

    def write(self, data: bytes) -> int:
        try:
            return os.write(self._appear(), data)
        except OSError:
            return 0

    def vanish(self) -> None:
        if self._master is not None:
            with suppress(OSError):
                self._link.unlink()
            os.close(self._master)
        self._master = None
        self.is_open = False

    def _appear(self) -> int:
        if sys.platform == "win32":
            raise UserError("Windows has no pseudo-terminals. Leave out --pty.")
        if self._master is None:
            import tty

            self._master, terminal = os.openpty()
            tty.setraw(terminal)
            self._link.symlink_to(os.ttyname(terminal))
            os.close(terminal)
            os.set_blocking(self._master, False)
        return self._master
