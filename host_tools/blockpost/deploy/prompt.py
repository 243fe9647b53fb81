"""Reaches a board's files through mpremote, at MicroPython's prompt."""

import ast
import errno
import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport
from serial import SerialException

from ..rigs.processor import RigError
from ..usb.port import LOST, leave_others_alone, timeout_s
from .changes import OWN, Digests
from .installer import STAGED

_CHUNK_BYTES = 1024
_WATCHDOG_MS = 8000
_FILE_ERRORS = (errno.ENOSPC, errno.ENOENT, errno.EEXIST, errno.EISDIR, errno.EROFS)
_AFTER_NO_ANSWER = b"w REPL"  # what mpremote hopes for from a MicroPython older than any Pico
_HELPERS = """\
import hashlib, machine, os
feed = lambda: None
def walk(path):
 feed()
 if os.stat(path)[0] & 0x4000:
  print((path + '/', ''))
  for name in os.listdir(path): walk(path + '/' + name)
 else:
  with open(path, 'rb') as f: print((path, hashlib.sha256(f.read()).digest()[:8].hex()))
"""


class _Transport(SerialTransport):  # type: ignore[misc]
    """mpremote's own waits are ten seconds, or for ever."""

    def __init__(self, port: str) -> None:
        super().__init__(port, timeout=timeout_s())
        self.serial.write_timeout = timeout_s()

    def read_until(self, least: int, ending: bytes, *_: Any, **options: Any) -> Any:
        if ending.startswith(_AFTER_NO_ANSWER):
            raise TransportError("timeout")
        consumer = options.get("data_consumer")
        return super().read_until(least, ending, timeout_s(), consumer, 20 * timeout_s())


class Prompt:
    def __init__(self, transport: _Transport) -> None:
        self._transport = transport

    def value(self, expression: str) -> Any:
        return self._transport.eval(expression)

    def run(self, code: str) -> str:
        return str(self._transport.exec(f"feed()\n{code}").decode())

    def start_watchdog(self) -> None:
        """If this computer goes away, the board then goes back to work by itself."""
        self.run(f"feed = machine.WDT(timeout={_WATCHDOG_MS}).feed")

    def digests(self) -> Digests:
        """Of blockpost's own files."""
        names = [name for name in self.value("os.listdir()") if name.removesuffix(STAGED) in OWN]
        listing = self.run(f"for name in {names!r}: walk(name)")
        return dict(ast.literal_eval(line) for line in listing.splitlines())

    def read(self, path: str) -> bytes | None:
        if path not in self.value("os.listdir()"):
            return None
        return bytes(self._transport.fs_readfile(path, _CHUNK_BYTES, self._feed_watchdog))

    def write(self, path: str, content: bytes) -> None:
        self._transport.fs_writefile(path, content, _CHUNK_BYTES, self._feed_watchdog)

    def leave(self) -> None:
        self._transport.exit_raw_repl()

    def restart(self) -> None:
        self._transport.exec_raw_no_follow("import time\ntime.sleep_ms(100)\nmachine.reset()")

    def _feed_watchdog(self, _done: int, _size: int) -> None:
        self.run("")


@contextmanager
def prompt_of(port: str, label: str) -> Iterator[Prompt]:
    """This stops the firmware, which first makes its outputs safe and stops its watchdog."""
    leave_others_alone(port)
    transport = None
    try:
        with redirect_stdout(io.StringIO()):  # where mpremote prints what it did not expect
            transport = _Transport(port)
            transport.enter_raw_repl()
        transport.exec(_HELPERS)
        yield Prompt(transport)
    except TransportExecError as error:
        said = error.error_output.strip().splitlines()[-1]
        raise RigError(f"{label} could not do its part: {_explain(said)}") from None
    except (TransportError, struct.error) as error:
        raise RigError(f"{label} does not answer at MicroPython's prompt ({error}).") from None
    except OSError as error:
        # mpremote turns the board's own errors into OSErrors too.
        on_board = error.errno in _FILE_ERRORS and not isinstance(error, SerialException)
        why = f"could not do its part: {_explain(str(error))}" if on_board else LOST
        raise RigError(f"{label} {why}") from None
    finally:
        if transport:
            with suppress(OSError):
                transport.serial.close()


def _explain(said: str) -> str:
    full = "ENOSPC" in said or "28" in said.replace("]", " ").split()
    return "its flash is full. Remove files of your own from it." if full else said
