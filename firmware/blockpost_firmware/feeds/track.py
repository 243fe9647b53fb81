"""A treadle or a rail whose detector belongs to another program.

With no word of it, it stays as it was, so that no train seems to come or go, and the instrument is
told that it is unknown. The instrument then takes it for occupied wherever that restricts.
"""

from ..timers import Timer, Timers
from .protocol import HELD, OFF, ON, SILENCE_MS, UNKNOWN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..wired_instrument import WiredInstrument


class FedTrack:
    VALUES = (ON, OFF, HELD, UNKNOWN)

    def __init__(self, timers: Timers, wired: "WiredInstrument", port: str) -> None:
        self._wired = wired
        self._port = port
        self._reader = wired.readers[port]
        self._on = False
        self._known = True
        self._silence = Timer(timers, self._fall_silent)
        self._fall_silent()

    def feed(self, value: str) -> None:
        self._silence.start(SILENCE_MS)
        if value in (ON, OFF):
            self._on = value == ON
            self._reader.feed(self._on)
        if value == UNKNOWN or (value == HELD and not self._on):
            self._set_known(False)
        elif self._reader.value == self._on:
            # Not before its hold time is over: it may have gone off while nobody watched.
            self._set_known(True)

    def _fall_silent(self) -> None:
        self._silence.start(SILENCE_MS)
        self._set_known(False)

    def _set_known(self, known: bool) -> None:
        instrument = self._wired.instrument
        # A lineman's reset puts the fault out, so it is looked at each time.
        if known == self._known and known != (self._port in instrument.faults):
            return
        self._known = known
        reason = "no word of %s from the bridge: it counts as occupied" % self._port
        instrument.set_fault(self._port, None if known else reason)
        others = tuple([name for name in instrument.unknown_tracks if name != self._port])
        self._wired.tell("unknown_tracks", others if known else others + (self._port,))
