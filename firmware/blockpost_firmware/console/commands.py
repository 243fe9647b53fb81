"""Answers the console's commands, one line of the reply at a time."""

import gc
import os
from time import ticks_diff, ticks_ms

from machine import unique_id

from .. import VERSION
from ..instruments.declare import word
from ..timers import Timer
from . import LONGEST_WAIT_MS, NORMAL, PROTOCOL, calibration, is_indication
from .events import EventLog, event_fields
from .link import LONGEST_COMMAND, Link
from .refusal import Refusal, whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..pins.contacts import Contacts
    from ..pins.gate import Gate
    from ..timers import Timers
    from ..wired_instrument import WiredInstrument
    from .remote import Remote

_BETWEEN_COLLECTIONS_MS = 2000  # each stops the scan, and a host may ask without end

_USAGE = {
    "help": (),
    "hello": (),
    "sync": ("WORD",),
    "ping": (),
    "wait": ("UNTIL_MS",),
    "state": (),
    "get": ("PORT",),
    "why": ("INSTRUMENT",),
    "log": (),
    "register": ("FROM",),
    "stats": (),
    "drive": ("PORT", "VALUE"),
    "set": ("PORT", "VALUE"),
    "unset": ("PORT",),
    "feed": ("PORT", "VALUE"),
    "release": (),
    "reset": ("INSTRUMENT",),
    "hold": (),
    "trial": (),
    "contacts": (),
    "line": ("INSTRUMENT", "WAY"),
    "measure": ("INSTRUMENT",),
    "calibrate": ("INSTRUMENT", "ZERO", "OHMS", "LEAK_OHMS"),
}


def _usage(command: str) -> str:
    return " ".join((command,) + _USAGE[command])


class Commands:
    """A `do_` method yields any lines before the last, and puts that one's fields in `last`."""

    contacts: "Contacts"

    def __init__(self, log: EventLog) -> None:
        self._log = log
        self.link = Link(log, self._answer)
        self.identity: dict[str, Any] = {}
        self.halted: str | None = None
        self.instruments: list[WiredInstrument] = []
        self.remote: Remote | None = None
        self.calibration: dict[str, Any] = {}
        self._run: str | None = None
        self._feeds: Any = None

    def attach(
        self,
        config: "dict[str, Any]",
        gate: "Gate",
        timers: "Timers",
        instruments: "list[WiredInstrument]",
    ) -> None:
        self.instruments = instruments
        self._wait = Timer(timers)
        self._collected = Timer(timers)
        self.calibration = calibration.load(instruments)
        for wired in instruments:
            for port in wired.instrument.outputs + wired.instrument.READINGS:
                if is_indication(port):
                    self._log.indications.add(wired.paths[port.name])
        if config["remote"]:
            from .remote import Remote
            from .remote_commands import RemoteCommands

            self.remote = Remote(config, timers, instruments, self._log)
            self._remote_commands = RemoteCommands(self, self.remote)
        if "feeds" in config:
            from ..feeds.command import Feeds

            self._feeds = Feeds(config["feeds"], timers, instruments)

    def _answer(self, line: bytes) -> "Iterator[Any]":
        try:
            command, arguments = self._parse(line)
            if self.remote:
                self.remote.host_spoke()
            last = [("reply", "ok"), ("command", command)]
            yield from self._method("do_" + command)(last, *arguments) or ()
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

    def instrument(self, name: str) -> "WiredInstrument":
        for wired in self.instruments:
            if wired.name.lower() == name:
                return wired
        raise Refusal(self.halted or "no such instrument; try state")

    def port(self, path: str) -> "tuple[WiredInstrument, str]":
        wired = self.instrument(path.split(".")[0])
        for name, own_path in wired.paths.items():
            if own_path.lower() == path:
                return wired, name
        raise Refusal("no such port; try state")

    def _method(self, name: str) -> "Any":
        if hasattr(self, name):
            return getattr(self, name)
        if not self.remote:
            raise Refusal(self.halted or "the layout does not allow remote operation")
        return getattr(self._remote_commands, name)

    def do_help(self, last: "list[Any]") -> None:
        last.append(("commands", sorted([_usage(command) for command in _USAGE])))

    def do_ping(self, last: "list[Any]") -> None:
        last.append(("ms", ticks_ms()))

    def do_wait(self, last: "list[Any]", until_ms: str) -> "Iterator[Any]":
        delay_ms = ticks_diff(whole_number(until_ms), ticks_ms())
        if self.halted or delay_ms > LONGEST_WAIT_MS:
            raise Refusal(self.halted or "the longest wait is %d ms" % LONGEST_WAIT_MS)
        if delay_ms > 0:
            self._wait.start(delay_ms)
        while self._wait.running and not self.halted:
            yield None
        self.do_ping(last)

    def do_sync(self, last: "list[Any]", greeting: str) -> None:
        """A new host inherits no overrides. The first one's word names this run of the board."""
        if self.remote:
            self.remote.release()
        self._run = self._run or greeting
        last.extend((("word", greeting), ("run", self._run)))

    def do_hello(self, last: "list[Any]") -> None:
        last.extend((("protocol", PROTOCOL), ("firmware", VERSION)))
        last.extend(sorted(self.identity.items()))
        last.extend((("serial", unique_id().hex()), ("micropython", os.uname().release)))
        last.append(("machine", os.uname().machine))
        last.append(("mode", self.remote.mode if self.remote else NORMAL))
        last.extend((("remote", bool(self.remote)), ("halted", self.halted)))

    def do_get(self, last: "list[Any]", path: str) -> None:
        wired, name = self.port(path)
        last.extend((("port", wired.paths[name]), ("value", word(wired.value(name)))))

    def do_why(self, last: "list[Any]", name: str) -> None:
        instrument = self.instrument(name).instrument
        reasons = sorted(instrument.faults.values())
        if instrument.in_service:
            reasons += ["%s: %s" % reason for reason in instrument.reasons() if reason[1]]
        last.append(("reasons", reasons))

    def do_state(self, last: "list[Any]") -> "Iterator[Any]":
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
                ("calibration", self.calibration.get(wired.name)),
            )
        last.append(("halted", self.halted))

    def do_log(self, last: "list[Any]") -> "Iterator[Any]":
        for number in range(self._log.oldest(), self._log.count):
            if number >= self._log.oldest():
                yield [("reply", "log")] + self._log.fields(number)

    def do_register(self, last: "list[Any]", first: str) -> "Iterator[Any]":
        journal = self._log.journal
        end = journal.count
        for number in range(max(whole_number(first), journal.oldest()), end):
            if number >= journal.oldest():
                event, mode, seconds = journal.entry(number)
                fields = [("reply", "entry")] + event_fields(event, number) + [("s", seconds)]
                yield fields if event[0] == "mode" else fields + [("mode", mode)]
        last.extend((("next", end), ("ms", ticks_ms()), ("s", journal.uptime_s())))

    def do_stats(self, last: "list[Any]") -> None:
        if not self.halted and not self._collected.running:
            gc.collect()  # or the free heap would say only how much garbage lies about
            self._collected.start(_BETWEEN_COLLECTIONS_MS)
        last.extend(
            (
                ("events", self._log.count),
                ("dropped", self.link.dropped),
                ("faults", self._log.totals["fault"]),
                ("rests", self._log.totals["resting"]),
                ("heap_free", gc.mem_free()),
            )
        )

    def do_feed(self, last: "list[Any]", path: str, value: str) -> None:
        if not self._feeds:
            raise Refusal(self.halted or "the layout lists nothing on this board for the bridge")
        self._feeds.feed(path, value)
