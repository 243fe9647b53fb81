"""A line wire as a circuit: a battery or a receiver at each end, and the wire between them."""

import math
import random
from dataclasses import dataclass

from ..layout.line_pins import FULL_SCALE_MA
from ..layout.model import InstrumentPlan, LinePlan
from .board import Board
from .timeline import Timeline

END_OHM = 86.0  # in series with the battery, and in the receiver
REDUCED_SHARE = 0.4  # of the battery's voltage
_SHORT_OHM = 0.5
_TIME_CONSTANTS_TO_SETTLE = 7
_ADC_MID_SCALE = 2048
_NOISE_MA = 3.0
_NOISE_STEP_US = 200
# Noise is a function of time, so that leaving out idle scans changes no later reading.
_NOISE = [random.Random(seed).uniform(-_NOISE_MA, _NOISE_MA) for seed in range(1009)]


@dataclass
class Condition:
    """What can go wrong with a line."""

    resistance_ohm: float
    leakage_ohm: float
    battery_share: float = 1.0
    cut: bool = False
    short: bool = False
    reversed: bool = False


class End:
    """Currents count as positive when they come in from the line."""

    def __init__(self, timeline: Timeline, board: Board, instrument: InstrumentPlan) -> None:
        self._timeline = timeline
        self.board = board
        self.instrument = instrument
        self._switches = {name: w.terminals[0] for name, w in instrument.line_pins.items()}
        self._noise_phase = sum(instrument.path.encode()) * 101
        self.surge_ma = 0.0
        self.steady_ma = 0.0
        self.closed = False
        self._from_ma = 0.0
        self._since_us = 0
        self._time_constant_us = 0.0
        board.connect_adc(self._switches["line_sense"].pin, self._counts)

    def battery(self) -> float | None:
        """Its share of the full voltage: 0 when it listens, and None when it floats."""
        if not self._is_on("line_send"):
            return 0.0 if self._is_on("line_listen") else None
        share = REDUCED_SHARE if self._is_on("line_reduced") else 1.0
        return -share if self._is_on("line_negative") else share

    def head_for(self, steady_ma: float, closed: bool, time_constant_us: float) -> None:
        if (steady_ma, closed) == (self.steady_ma, self.closed):
            return
        self._from_ma = self._circuit_ma() if closed else 0.0
        self._since_us = self._timeline.now_us
        self.steady_ma, self.closed = steady_ma, closed
        self._time_constant_us = time_constant_us
        self.board.stir(round(time_constant_us * _TIME_CONSTANTS_TO_SETTLE))

    def _is_on(self, switch: str) -> bool:
        return switch in self._switches and self.board.outputs.is_live(self._switches[switch])

    def _circuit_ma(self) -> float:
        elapsed_us = self._timeline.now_us - self._since_us
        if elapsed_us >= self._time_constant_us * _TIME_CONSTANTS_TO_SETTLE:
            return self.steady_ma
        left = math.exp(-elapsed_us / self._time_constant_us)
        return self.steady_ma + (self._from_ma - self.steady_ma) * left

    def _counts(self) -> int:
        noise_ma = _NOISE[
            (self._timeline.now_us // _NOISE_STEP_US + self._noise_phase) % len(_NOISE)
        ]
        current_ma = self._circuit_ma() + (self.surge_ma if self.closed else 0) + noise_ma
        counts = round(_ADC_MID_SCALE * (1 + current_ma / FULL_SCALE_MA))
        return max(0, min(2 * _ADC_MID_SCALE - 1, counts))


class Line:
    """Its batteries are sized for the resistance that the layout declares."""

    def __init__(self, timeline: Timeline, plan: LinePlan, boards: dict[str, Board]) -> None:
        self._timeline = timeline
        self.plan = plan
        full_ma = max(map(abs, plan.ends[0].type.CURRENTS_MA))
        self._battery_mv = full_ma * (2 * END_OHM + plan.resistance_ohm)
        self.condition = Condition(plan.resistance_ohm, plan.leakage_ohm)
        self.ends = [End(timeline, boards[end.board], end) for end in plan.ends]
        self.current = timeline.signal(f"{plan.name}.current", "0", (), "mA")
        for end in self.ends:
            for name, wiring in end.instrument.line_pins.items():
                if name != "line_sense":
                    end.board.outputs.watch(wiring, self.solve)

    def mend(self) -> None:
        self.condition = Condition(self.plan.resistance_ohm, self.plan.leakage_ohm)
        self.solve()

    def surge(self, ends: list[End], current_ma: float) -> None:
        for end in ends:
            end.surge_ma = current_ma
            end.board.stir()
        self.solve()

    def solve(self) -> None:
        """The leak, the short and the cut are all half-way along."""
        condition = self.condition
        batteries = [end.battery() for end in self.ends]
        signs = (1, -1 if condition.reversed else 1)
        arm_ohm = END_OHM + condition.resistance_ohm / 2
        shunt_ohm = _SHORT_OHM if condition.short else condition.leakage_ohm
        full_mv = self._battery_mv * condition.battery_share
        sources_mv = [
            None if battery is None else battery * full_mv * sign
            for battery, sign in zip(batteries, signs, strict=True)
        ]
        loop_ohm = 2 * arm_ohm if not condition.short else arm_ohm
        time_constant_us = 1000 * self.plan.inductance_mh / loop_ohm
        for end, own_mv, sign in zip(self.ends, sources_mv, signs, strict=True):
            if own_mv is None:
                end.head_for(0.0, False, 0.0)
                continue
            joined_mv = [own_mv] if condition.cut else [mv for mv in sources_mv if mv is not None]
            middle_mv = sum(joined_mv) / (len(joined_mv) + arm_ohm / shunt_ohm)
            end.head_for(sign * (middle_mv - own_mv) / arm_ohm, True, time_constant_us)
        sent_ma = [-end.steady_ma for end, on in zip(self.ends, batteries, strict=True) if on]
        shown_ma = max(sent_ma or [end.surge_ma for end in self.ends], key=abs)
        self.current.set(str(round(shown_ma)))
