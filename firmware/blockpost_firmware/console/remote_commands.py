"""The commands that move things. A board loads them only if its layout allows remote operation."""

from time import ticks_ms

from . import calibration
from .refusal import whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from .commands import Commands
    from .remote import Remote


class RemoteCommands:
    def __init__(self, commands: "Commands", remote: "Remote") -> None:
        self._commands = commands
        self._remote = remote

    def do_drive(self, last: "list[Any]", path: str, value: str) -> None:
        wired, name = self._commands.port(path)
        self._remote.drive(wired, name, value)

    def do_set(self, last: "list[Any]", path: str, value: str) -> None:
        wired, name = self._commands.port(path)
        self._remote.set(wired, name, value)
        last.append(("ms", ticks_ms()))

    def do_unset(self, last: "list[Any]", path: str) -> None:
        wired, name = self._commands.port(path)
        self._remote.set(wired, name, None)
        last.append(("ms", ticks_ms()))
        self._commands.do_get(last, path)

    def do_release(self, last: "list[Any]") -> None:
        self._remote.release()

    def do_reset(self, last: "list[Any]", name: str) -> None:
        self._remote.reset(self._commands.instrument(name))

    def do_hold(self, last: "list[Any]") -> None:
        self._remote.hold()

    def do_trial(self, last: "list[Any]") -> "Iterator[Any]":
        return self._remote.trial()

    def do_contacts(self, last: "list[Any]") -> None:
        last.append(("closed", self._remote.closed_pins(self._commands.contacts)))

    def do_line(self, last: "list[Any]", name: str, way: str) -> None:
        self._remote.held().probe(self._commands.instrument(name)).connect(way)

    def do_measure(self, last: "list[Any]", name: str) -> None:
        probe = self._remote.held().probe(self._commands.instrument(name))
        last.extend((("reading", probe.reading()), ("stopped", probe.stopped)))

    def do_calibrate(self, last: "list[Any]", name: str, *figures: str) -> None:
        self._remote.held()
        found = dict(zip(("zero", "ohms", "leak_ohms"), map(whole_number, figures)))
        calibration.store(self._commands.calibration, self._commands.instrument(name), found)
