"""Lets a host move things, where the layout allows it, for as long as the host keeps talking."""

from machine import Pin

from ..instruments.declare import OFF_ON, word
from ..timers import Timer, Timers
from . import HELD, IDLE_MODES, NORMAL, REMOTE, RESUMING, TRIAL
from .refusal import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from ..pins.contacts import Contacts
    from ..wired_instrument import WiredInstrument
    from .events import EventLog
    from .hold import Hold

LAPSE_MS = 1500
# A board stays locked until its neighbours' tests have ended too, so that their currents free
# nothing here. If only this board was cut off, the host needs 3 s to notice.
_AFTER_RELEASE_MS = 600
_AFTER_LAPSE_MS = 2500


def _value(values: "Sequence[Any]", wanted: str) -> "Any":
    words = [word(value) for value in values]
    if wanted not in words:
        raise Refusal("the values are " + ", ".join(words))
    return values[words.index(wanted)]


class Remote:
    def __init__(
        self,
        config: "dict[str, Any]",
        timers: Timers,
        instruments: "list[WiredInstrument]",
        log: "EventLog",
    ) -> None:
        self._lines = {part["name"]: part["line"] for part in config["instruments"]}
        self._input_pins = sorted(config["inputs"])
        self._timers = timers
        self._instruments = instruments
        self._log = log
        self._lapse = Timer(timers, lambda: self.release(_AFTER_LAPSE_MS))
        self._hold: Hold | None = None
        self.mode = NORMAL

    def host_spoke(self) -> None:
        if self._lapse.running:
            self._lapse.start(LAPSE_MS)

    def drive(self, wired: "WiredInstrument", name: str, wanted: str) -> None:
        for port in wired.instrument.outputs:
            if port.name == name:
                break
        else:
            raise Refusal("only an output can be driven")
        value = _value(port.values, wanted)
        self._take_over()
        wired.override(name, value)

    def set(self, wired: "WiredInstrument", name: str, wanted: "str | None") -> None:
        """With None, the input follows its contacts again."""
        if name not in wired.readers:
            raise Refusal("only a wired input can be set")
        value = None
        if wanted:
            declared = [port.values for port in wired.instrument.inputs if port.name == name]
            value = _value(declared[0] if declared else OFF_ON, wanted)  # else the signaller's own
            self._take_over()
        wired.readers[name].force(value)

    def hold(self) -> None:
        from .hold import Hold

        self._hold = self._hold or Hold(self._timers, self._instruments, self._lines)
        self._enter(HELD)
        self._lapse.start(LAPSE_MS)
        self._hold.begin()

    def held(self) -> "Hold":
        if self.mode != HELD or not self._hold:
            raise Refusal("the board must be held; try hold")
        return self._hold

    def closed_pins(self, contacts: "Contacts") -> list[str]:
        self.held()
        found = [(pin, contacts.find(pin)) for pin in self._input_pins]
        return [pin for pin, (bank, bit) in found if bank.closed & bit]

    def trial(self) -> "Iterator[Any]":
        """Each yield lets a scan pass, in which the hold may lapse."""
        for wired in self._instruments:
            self.held().give_scratch_record(wired)
            yield (("reply", "at_rest"), ("instrument", wired.name))
        hold = self.held()
        self._enter(TRIAL)
        hold.restart_instruments()

    def release(self, settle_ms: int = _AFTER_RELEASE_MS) -> None:
        if self.mode in (NORMAL, RESUMING):
            return
        self._lapse.stop()
        if self._hold:
            self._enter(RESUMING)
            self._hold.end(settle_ms, self._resumed)
        for wired in self._instruments:
            wired.end_overrides()
            for reader in wired.readers.values():
                reader.force(None)
        if not self._hold:
            self._enter(NORMAL)

    def reset(self, wired: "WiredInstrument") -> None:
        if self.mode in IDLE_MODES:
            raise Refusal("the board is " + self.mode)
        key_held = wired.value("lineman_key")
        wired.take_input("lineman_key", True)
        if not key_held:
            wired.take_input("lineman_key", False)

    def _take_over(self) -> None:
        if self.mode == RESUMING:
            raise Refusal("the board is resuming")
        if self.mode == NORMAL:
            self._enter(REMOTE)
        self._lapse.start(LAPSE_MS)

    def _resumed(self) -> None:
        self._hold = None
        self._enter(NORMAL)

    def _enter(self, mode: str) -> None:
        if mode != self.mode:
            self.mode = mode
            self._log.add("mode", mode)
            Pin("LED", Pin.OUT).value(mode != NORMAL)
