"""Takes a board out of service for a host's tests, and gives it back with its records untouched."""

from ..storage.record import Record
from ..timers import Timer, Timers
from .refusal import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..wired_instrument import WiredInstrument
    from .line_probe import LineProbe

_REASON = "out of service for a test from the console"


def _load(wired: "WiredInstrument", values: "dict[str, Any]") -> None:
    wired.instrument.seals.clear()
    for name, value in values.items():
        setattr(wired.instrument, name, value)


class Hold:
    def __init__(
        self, timers: Timers, instruments: "list[WiredInstrument]", lines: "dict[str, Any]"
    ) -> None:
        self._lines = lines
        self._timers = timers
        self._instruments = instruments
        self._probes: dict[str, LineProbe] = {}
        self._settle = Timer(timers, self._give_back)
        self._real = []
        for wired in instruments:
            values = {port.name: wired.value(port.name) for port in wired.instrument.READINGS}
            values.update(wired.instrument.state())
            self._real.append((wired, wired.record, values))

    def begin(self) -> None:
        """The inputs stand still, so that trying a sealed key breaks no seal."""
        self._settle.stop()
        self._suspend()
        for wired in self._instruments:
            wired.end_overrides()
            for reader in wired.readers.values():
                reader.force(reader.value)

    def probe(self, wired: "WiredInstrument") -> "LineProbe":
        from .line_probe import LineProbe

        if not wired.line:
            raise Refusal("that instrument has no line")
        if wired.name not in self._probes:
            line = self._lines[wired.name]
            most_ma = max(wired.instrument.CURRENTS_MA)
            self._probes[wired.name] = LineProbe(self._timers, wired.line, line, most_ma)
        return self._probes[wired.name]

    def give_scratch_record(self, wired: "WiredInstrument") -> None:
        """It is in flash like the real one, so that a trial meets the same stalls."""
        instrument = wired.instrument
        values = {port.name: port.rest for port in instrument.READINGS}
        values.update(instrument.at_rest(instrument.options))
        _load(wired, values)
        wired.record = Record("trial." + wired.name, wired.type_name, instrument)
        wired.record.save()

    def restart_instruments(self) -> None:
        self._close_probes()
        for wired in self._instruments:
            wired.end_overrides()
            for cause in list(wired.instrument.faults):
                wired.instrument.set_fault(cause, None)
            wired.resume()

    def end(self, settle_ms: int, done: "Callable[[], None]") -> None:
        """Stay locked until a treadle that was overridden has had its time to fall."""
        self._suspend()
        self._done = done
        hold_ms = [wired.instrument.options.get("hold_time", 0) for wired in self._instruments]
        self._settle.start(max(hold_ms) + settle_ms)

    def _give_back(self) -> None:
        self._suspend()  # the lineman's key may have been used meanwhile
        for wired, record, values in self._real:
            wired.record = record
            _load(wired, values)
        self._done()
        self.restart_instruments()

    def _suspend(self) -> None:
        self._close_probes()
        for wired in self._instruments:
            wired.suspend(_REASON)

    def _close_probes(self) -> None:
        while self._probes:
            self._probes.popitem()[1].close()
