"""Answers the console's commands, one line of the reply at a time."""

import gc

from .. import VERSION
from ..instruments.declare import word
from .events import EventLog
from .link import LONGEST_COMMAND, Link
from .remote import Refusal, Remote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..pins.gate import Gate
    from ..timers import Timers
    from ..wired_instrument import WiredInstrument

PROTOCOL = 1

_USAGE = {
    "help": (),
    "hello": (),
    "ping": (),
    "state": (),
    "get": ("PORT",),
    "why": ("INSTRUMENT",),
    "log": (),
    "stats": (),
    "drive": ("PORT", "VALUE"),
    "release": (),
    "reset": ("INSTRUMENT",),
}


def _usage(command: str) -> str:
    return " ".join((command,) + _USAGE[command])


class Commands:
    """A `_do_` method yields any lines before the last, and puts that one's fields in `last`."""

    def __init__(self, log: EventLog) -> None:
        self._log = log
        self.link = Link(log, self._answer)
        self.identity: dict[str, Any] = {}
        self.halted: str | None = None
        self.instruments: list[WiredInstrument] = []
        self.remote: Remote | None = None

    def attach(
        self,
        config: "dict[str, Any]",
        gate: "Gate",
        timers: "Timers",
        instruments: "list[WiredInstrument]",
    ) -> None:
        self.instruments = instruments
        if config["remote"]:
            self.remote = Remote(timers, instruments)

    def _answer(self, line: bytes) -> "Iterator[Any]":
        try:
            command, arguments = self._parse(line)
            if self.remote:
                self.remote.host_spoke()
            last = [("reply", "ok"), ("command", command)]
            yield from getattr(self, "_do_" + command)(last, *arguments) or ()
        except Refusal as refusal:
            last = [("reply", "error"), ("reason", refusal.args[0])]
        yield last

    def _parse(self, line: bytes) -> tuple[str, list[str]]:
        if len(line) > LONGEST_COMMAND:
            raise Refusal("line too long")
        try:
            words = line.decode().lower().split()
        except UnicodeError:
            words = []
        if not words or words[0] not in _USAGE:
            raise Refusal("unknown command; try help")
        if len(words) - 1 != len(_USAGE[words[0]]):
            raise Refusal("usage: " + _usage(words[0]))
        return words[0], words[1:]

    def _instrument(self, name: str) -> "WiredInstrument":
        for wired in self.instruments:
            if wired.name.lower() == name:
                return wired
        raise Refusal(self.halted or "no such instrument; try state")

    def _port(self, path: str) -> "tuple[WiredInstrument, str]":
        wired = self._instrument(path.split(".")[0])
        for name, own_path in wired.paths.items():
            if own_path.lower() == path:
                return wired, name
        raise Refusal("no such port; try state")

    def _allowed_remote(self) -> Remote:
        if not self.remote:
            raise Refusal(self.halted or "the layout does not allow remote operation")
        return self.remote

    def _do_help(self, last: "list[Any]") -> None:
        last.append(("commands", sorted([_usage(command) for command in _USAGE])))

    def _do_ping(self, last: "list[Any]") -> None:
        """Only keeps remote operation alive."""

    def _do_hello(self, last: "list[Any]") -> None:
        last.extend((("protocol", PROTOCOL), ("firmware", VERSION)))
        last.extend(sorted(self.identity.items()))
        last.extend((("remote", bool(self.remote)), ("halted", self.halted)))

    def _do_get(self, last: "list[Any]", path: str) -> None:
        wired, name = self._port(path)
        last.extend((("port", wired.paths[name]), ("value", word(wired.value(name)))))

    def _do_why(self, last: "list[Any]", name: str) -> None:
        instrument = self._instrument(name).instrument
        reasons = sorted(instrument.faults.values())
        if instrument.in_service:
            reasons += ["%s: %s" % reason for reason in instrument.reasons() if reason[1]]
        last.append(("reasons", reasons))

    def _do_state(self, last: "list[Any]") -> "Iterator[Any]":
        for wired in self.instruments:
            for name in sorted(wired.paths):
                value = word(wired.value(name))
                yield (("reply", "port"), ("port", wired.paths[name]), ("value", value))
            yield (
                ("reply", "instrument"),
                ("instrument", wired.name),
                ("type", wired.type_name),
                ("faults", sorted(wired.instrument.faults.values())),
                ("seals", wired.instrument.seals),
            )
        last.append(("halted", self.halted))

    def _do_log(self, last: "list[Any]") -> "Iterator[Any]":
        for number in range(self._log.oldest(), self._log.count):
            if number >= self._log.oldest():
                yield [("reply", "log")] + self._log.fields(number)

    def _do_stats(self, last: "list[Any]") -> None:
        last.extend(
            (
                ("events", self._log.count),
                ("dropped", self.link.dropped),
                ("heap_free", gc.mem_free()),
            )
        )

    def _do_drive(self, last: "list[Any]", path: str, value: str) -> None:
        remote = self._allowed_remote()
        wired, name = self._port(path)
        remote.drive(wired, name, value)

    def _do_release(self, last: "list[Any]") -> None:
        self._allowed_remote().release()

    def _do_reset(self, last: "list[Any]", name: str) -> None:
        self._allowed_remote().reset(self._instrument(name))
