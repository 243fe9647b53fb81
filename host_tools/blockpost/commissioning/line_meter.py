"""Sends each current from each end of a line, and reads both ends' meters."""

from dataclasses import dataclass, field

from blockpost_firmware.console.calibration import MID_SCALE
from blockpost_firmware.line.bands import is_reduced

from ..layout.line_pins import FULL_SCALE_MA
from ..layout.model import InstrumentPlan, LinePlan
from ..rigs.processor import RigError
from ..usb.boards import Boards
from ..usb.clock import SharedClock

_AVERAGING_MS = 120
_LEAST_LOOP_OHM = 150
_TIME_CONSTANTS_TO_SETTLE = 7


@dataclass
class Beat:
    """Both currents are positive if a positive battery gives what it should on a straight line."""

    way: str  # positive, negative or reduced
    nominal_ma: int  # its size
    sent_ma: float
    received_ma: float
    cut_off: bool  # the sender stopped it at once, as too strong


@dataclass
class EndReadings:
    end: InstrumentPlan
    zero: int  # its meter's reading with no current
    foreign_ma: float = 0  # while both ends listen
    leak_ma: float = 0  # sent into the line while the far end is open
    beats: list[Beat] = field(default_factory=list)


def counts_as_ma(counts: int) -> float:
    return counts * FULL_SCALE_MA / MID_SCALE


class LineMeter:
    def __init__(self, boards: Boards, clock: SharedClock, line: LinePlan) -> None:
        self._boards = boards
        self._clock = clock
        self._line = line
        rising_ms = _TIME_CONSTANTS_TO_SETTLE * line.inductance_mh / _LEAST_LOOP_OHM
        self._settle_ms = rising_ms + 2 * max(end.switching_ms for end in line.ends)

    def measure(self) -> list[EndReadings]:
        first, second = self._line.ends
        self._connect((first, "open"), (second, "open"))
        ends = [EndReadings(end, self._read(end)[0]) for end in (first, second)]
        self._connect((first, "listen"), (second, "listen"))
        for each in ends:
            each.foreign_ma = self._incoming_ma(each)[0]
        for near, far in (ends, ends[::-1]):
            currents_ma = near.end.type.CURRENTS_MA
            full_ma = max(currents_ma)
            ways = {"positive": full_ma, "negative": full_ma}
            if reduced_ma := [abs(ma) for ma in currents_ma if is_reduced(ma, currents_ma)]:
                ways["reduced"] = reduced_ma[0]
            near.beats = [self._beat(near, far, way, ma, "listen") for way, ma in ways.items()]
            plus, minus = (self._beat(near, far, way, 0, "open") for way in list(ways)[:2])
            near.leak_ma = (plus.sent_ma - minus.sent_ma) / 2
        return ends

    def _beat(self, near: EndReadings, far: EndReadings, way: str, ma: int, far_way: str) -> Beat:
        self._connect((far.end, far_way), (near.end, way))
        received_ma = self._incoming_ma(far)[0]
        incoming_ma, stopped = self._incoming_ma(near)
        self._boards.ask(near.end.board, f"line {near.end.name} open")
        if stopped == "too_long":
            raise RigError("This computer was too slow to measure the line. Try again.")
        return Beat(way, ma, -incoming_ma, received_ma, bool(stopped))

    def _connect(self, *ways: tuple[InstrumentPlan, str]) -> None:
        for end, way in ways:
            self._boards.ask(end.board, f"line {end.name} {way}")
        self._clock.sleep(self._settle_ms + _AVERAGING_MS)

    def _read(self, end: InstrumentPlan) -> tuple[int, str | None]:
        reply = self._boards.ask(end.board, f"measure {end.name}").reply
        return reply["reading"], reply["stopped"]

    def _incoming_ma(self, readings: EndReadings) -> tuple[float, str | None]:
        reading, stopped = self._read(readings.end)
        return counts_as_ma(reading - readings.zero), stopped
