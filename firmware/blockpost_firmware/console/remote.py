"""Lets a host move things, where the layout allows it, for as long as the host keeps talking."""

from ..instruments.declare import word
from ..timers import Timer, Timers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..wired_instrument import WiredInstrument

LAPSE_MS = 1500


class Refusal(Exception):
    """A command that is not carried out; its argument says why."""


class Remote:
    def __init__(self, timers: Timers, instruments: "list[WiredInstrument]") -> None:
        self._instruments = instruments
        self._lapse = Timer(timers, self.release)

    def host_spoke(self) -> None:
        if self._lapse.running:
            self._lapse.start(LAPSE_MS)

    def drive(self, wired: "WiredInstrument", name: str, wanted: str) -> None:
        for port in wired.instrument.outputs:
            if port.name == name:
                break
        else:
            raise Refusal("only an output can be driven")
        words = [word(value) for value in port.values]
        if wanted not in words:
            raise Refusal("the values are " + ", ".join(words))
        wired.override(name, port.values[words.index(wanted)])
        self._lapse.start(LAPSE_MS)

    def release(self) -> None:
        self._lapse.stop()
        for wired in self._instruments:
            wired.end_overrides()

    def reset(self, wired: "WiredInstrument") -> None:
        key_held = wired.value("lineman_key")
        wired.take_input("lineman_key", True)
        if not key_held:
            wired.take_input("lineman_key", False)
