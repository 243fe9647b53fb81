"""Joins one instrument's logic to its pins, its line, its record and the event log."""

from machine import ADC, Pin

from .bell_listener import BellListener
from .console.events import EventLog
from .instruments.base import load
from .instruments.declare import NEIGHBOUR, STOP, STROKE, word
from .line.interface import Line
from .pins.contacts import Contacts
from .pins.gate import Gate
from .pins.inputs import InputReader
from .pins.outputs import make_driver
from .storage.record import Record
from .timers import Timer, Timers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .storage.witness import Witness


class WiredInstrument:
    def __init__(
        self,
        config: "dict[str, Any]",
        gate: Gate,
        contacts: Contacts,
        timers: Timers,
        log: EventLog,
        unsettled: "list[WiredInstrument]",
        internal_ends: "dict[str, Any]",
        witness: "Witness",
    ) -> None:
        self.name: str = config["name"]
        self.type_name: str = config["type"]
        self._log = log
        self._unsettled = unsettled
        self._code_book: str = config["code_book"]
        self.instrument = instrument = load(self.type_name)(config["options"], config["far_box"])
        ports = instrument.inputs + instrument.outputs + instrument.READINGS
        self.paths = {port.name: self.name + "." + port.name for port in ports}
        self.readers = {}
        for port in config["inputs"]:
            self.paths[port["port"]] = self.name + "." + port["port"]  # it may be the signaller's
            self.readers[port["port"]] = InputReader(contacts, timers, port, self.take_input)
            setattr(instrument, port["port"], self.readers[port["port"]].value)
        self._drivers = {
            port["port"]: make_driver(gate, timers, port) for port in config["outputs"]
        }
        self._bell = self._drivers.get("bell")
        self._signal = self._drivers.get("signal")
        self.line = None
        if config["line"]:
            self.line = self._make_line(gate, timers, config["line"], internal_ends)
        self._listener = BellListener(timers, self._heard) if "heard" in self.paths else None
        self._shown: dict[str, Any] = {}
        self._overrides: dict[str, Any] = {}
        self._all_timers = timers
        self._timers: dict[str, Timer] = {}
        self._followers: list[tuple[str, WiredInstrument, str]] = []
        self.signaller: Any = None
        if config["signaller"]:
            from . import signaller

            self.signaller = signaller.load(self.type_name)(self, timers, config["signaller"])
        self.record = Record(self.name, self.type_name, instrument, witness)
        self.record.restore()
        self._unsettle()

    def _make_line(
        self, gate: Gate, timers: Timers, config: "dict[str, Any]", internal_ends: "dict[str, Any]"
    ) -> Line:
        pins = config["pins"]
        if pins:
            switches = {name: gate.terminals[pins[name]] for name in pins if name != "line_sense"}
            read_adc = ADC(Pin(int(pins["line_sense"][2:]))).read_u16
        else:
            from .line.internal import InternalEnd

            end = InternalEnd(config, self.instrument.CURRENTS_MA, internal_ends)
            switches, read_adc = end.switches, end.read_adc
        return Line(switches, read_adc, timers, config, self.instrument, self._take_from_line)

    def follow_neighbours(self, by_name: "dict[str, WiredInstrument]") -> None:
        for option in self.instrument.OPTIONS:
            if option.kind == NEIGHBOUR and (name := self.instrument.options[option.name]):
                for share in option.choices:
                    by_name[name]._followers.append((share, self, option.name + "_" + share))
        if self.signaller and self.signaller.onward_name:
            self.signaller.onward = by_name[self.signaller.onward_name].signaller

    def value(self, name: str) -> "Any":
        return self._shown[name] if name in self._shown else getattr(self.instrument, name)

    def meaning(self, code: str) -> "str | None":
        """The book is one text, with a line CODE=MEANING for each: a dict takes thrice the heap."""
        book = self._code_book
        start = book.find("\n%s=" % code)
        return None if start < 0 else book[start + len(code) + 2 : book.find("\n", start + 1)]

    def take_input(self, name: str, value: "Any") -> None:
        instrument: Any = self.instrument
        instrument.take(name, value)
        if name == "treadle" and self._signal and not self._overrides:
            if instrument.signal == STOP != self._shown.get("signal"):
                self._signal.show(STOP)  # ahead of the rest of `show`
        elif self.line and value and name == "plunger" and not self.record.is_stale():
            self.line.ask(instrument.send_ma, instrument.listening)  # ahead of the rest of `show`
        self._note_change()
        self._log.change(self.paths[name], word(value))

    def place(self, name: str, value: "Any") -> None:
        """Have a handle stand there, as if it always had."""
        if getattr(self.instrument, name) != value:
            setattr(self.instrument, name, value)
            self._log.change(self.paths[name], word(value))

    def report(self, kind: str, *values: "Any") -> None:
        self._log.add(kind, self.name, *values)

    def override(self, name: str, value: "Any") -> None:
        self._overrides[name] = value
        self.instrument.set_fault("remote", "an output is being driven from the console")
        self._unsettle()

    def suspend(self, reason: str) -> None:
        """Lock everything and leave the line alone, with the stored state kept for `resume`."""
        self.instrument.suspend(reason)
        self._unsettle()

    def resume(self) -> None:
        """As after a restart."""
        self.instrument.set_fault("suspended", None)
        self.record.restore()
        self._unsettle()

    def end_overrides(self) -> None:
        self._overrides.clear()
        self.instrument.set_fault("remote", None)
        self._unsettle()

    def show(self, stored: bool) -> None:
        """Drive the outputs. Until the state is stored, only bells and moves to safety pass."""
        instrument = self.instrument
        if self.line:
            ask = self.line.ask if stored else self.line.restrict
            ask(instrument.send_ma, instrument.listening)
        shown = self._shown
        overrides = self._overrides
        for port in instrument.outputs:
            name = port.name
            value = overrides[name] if name in overrides else getattr(instrument, name)
            if value != shown.get(name) and (stored or value == port.safe or port.kind == STROKE):
                if name in self._drivers:
                    self._drivers[name].show(value)
                shown[name] = value
                self._log.change(self.paths[name], word(value))
        if self._listener:
            self._listener.follow(shown["bell"])
        for share, follower, name in self._followers:
            value = getattr(instrument, share)
            if value != getattr(follower.instrument, name) and (stored or not value):
                follower.tell(name, value)
        if stored:
            self._report()

    def _report(self) -> None:
        instrument = self.instrument
        while instrument.notices:
            self.report(*instrument.notices.pop(0))
        for port in instrument.READINGS:
            value = getattr(instrument, port.name)
            if value != self._shown.get(port.name):
                self._shown[port.name] = value
                self._log.change(self.paths[port.name], word(value))

    def tell(self, name: str, value: "Any") -> None:
        """Deliver an input, and leave it out of the log."""
        self.instrument.take(name, value)
        self._note_change()

    def _take_from_line(self, name: str, value: "Any") -> None:
        instrument: Any = self.instrument
        instrument.take(name, value)
        if self._bell and instrument.bell and not (self._shown.get("bell") or self._overrides):
            self._bell.show(True)  # ahead of the rest of `show`
        self._note_change()

    def _note_change(self) -> None:
        if self.signaller:
            self.signaller.watch()
        self._unsettle()

    def _unsettle(self) -> None:
        orders = self.instrument.timer_orders
        while orders:
            self._set_timer(*orders.pop(0))
        if self not in self._unsettled:
            self._unsettled.append(self)

    def _set_timer(self, name: str, delay_ms: int) -> None:
        if name not in self._timers:
            self._timers[name] = Timer(self._all_timers, lambda: self.tell(name, True))
        if delay_ms:
            self._timers[name].start(delay_ms)
        else:
            self._timers[name].stop()

    def _heard(self, code: str, held: bool) -> None:
        self.report("code", code, held, self.meaning(code))
        self.tell("held", held)
        self.tell("heard", code)
        if self.signaller:
            self.signaller.hear(code, held)
