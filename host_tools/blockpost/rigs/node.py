"""A Node process that exchanges JSON lines with the host."""

import json
import subprocess
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

from blockpost.cache import emulators_folder
from blockpost.cache.node_wheel import node_binary
from blockpost.problems import UserError

_EXIT_WAIT_S = 2
_MOST_ERROR_BYTES = 8000


class NodeError(RuntimeError):
    """An emulator stopped, or said something that is not a message."""


class NodeProcess:
    """The script finds the emulators' folder in `process.argv[2]`. It must exit at the end of its
    input, so that it cannot outlive a host that was killed."""

    def __init__(self, script: Path) -> None:
        command = [str(node_binary()), str(script), str(emulators_folder())]
        self._script = script
        # Unlike a pipe, a file never fills.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors
            )
        except OSError as error:
            self._errors.close()
            raise UserError(f"Cannot start Node ({command[0]}): {error.strerror}.") from error
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        self._finalizer = weakref.finalize(self, _release, self._process, self._errors)

    def send(self, message: dict[str, Any]) -> None:
        line = json.dumps(message, separators=(",", ":")).encode() + b"\n"
        try:
            self._input.write(line)
            self._input.flush()
        except (OSError, ValueError):  # the latter once an earlier failure has closed the pipe
            raise self._failure("stopped") from None

    def receive(self) -> Any:
        line = self._output.readline()
        if not line.endswith(b"\n"):
            raise self._failure("stopped")
        try:
            return json.loads(line)
        except ValueError:
            raise self._failure(f"sent {line[:200]!r}, which is not JSON") from None

    def close(self) -> None:
        self._finalizer()

    def _failure(self, what: str) -> NodeError:
        _stop(self._process)
        self._errors.seek(max(0, self._errors.seek(0, 2) - _MOST_ERROR_BYTES))
        said = self._errors.read().decode(errors="replace").strip()
        status = self._process.returncode
        return NodeError(f"{self._script.name} {what} (exit status {status})\n{said}".strip())


def _stop(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        cast(IO[bytes], process.stdin).close()
    try:
        process.wait(_EXIT_WAIT_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _release(process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    # First, so that a script in the middle of a long reply does not wait to be read.
    cast(IO[bytes], process.stdout).close()
    _stop(process)
    errors.close()
