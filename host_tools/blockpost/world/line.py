"""A line wire as a circuit: a battery or a receiver at each end, and the wire between them."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

from ..circuits.line import FORMS, interface
from ..layout.line_pins import FULL_SCALE_MA
from ..layout.model import InstrumentPlan, LinePlan, Wiring
from .board import Board
from .timeline import Timeline

SHORT_OHM = 0.5
# For estimates: an end has nearly the same resistance in either form, sending or listening.
END_OHM = (interface(FORMS[0]).send_ohm.typical + interface(FORMS[0]).listen_ohm.typical) / 2
_QUICKEST_RELAY_SHARE = 0.2  # of the profile's switching time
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


class Switch:
    """Follows one pin. A relay takes a different time for each move, up to the profile's."""

    def __init__(
        self, timeline: Timeline, end: "End", wiring: Wiring, moved: Callable[[], None]
    ) -> None:
        self._timeline = timeline
        self._outputs = end.board.outputs
        self._terminal = wiring.terminals[0]
        self._moved = moved
        self._longest_us = 1000 * end.instrument.switching_ms
        self._chance = random.Random(f"{end.instrument.path}.{wiring.port.name}")
        self._orders = 0
        self._is_made = False
        self._outputs.watch(wiring, self._follow)

    def is_made(self) -> bool:
        return self._is_made if self._longest_us else self._outputs.is_live(self._terminal)

    def _follow(self) -> None:
        if not self._longest_us:
            self._moved()
            return
        self._orders += 1
        delay_us = round(self._longest_us * self._chance.uniform(_QUICKEST_RELAY_SHARE, 1))
        self._timeline.after(delay_us, self._arrive, self._orders)

    def _arrive(self, order: int) -> None:
        if order == self._orders:
            self._is_made = self._outputs.is_live(self._terminal)
            self._moved()


class End:
    """Currents count as positive when they come in from the line."""

    def __init__(
        self,
        timeline: Timeline,
        board: Board,
        instrument: InstrumentPlan,
        moved: Callable[[], None],
    ) -> None:
        self._timeline = timeline
        self.board = board
        self.instrument = instrument
        self._interface = interface(board.plan.profile.form)
        self._switches = {
            name: Switch(timeline, self, wiring, moved)
            for name, wiring in instrument.line_pins.items()
            if name != "line_sense"
        }
        self._noise_phase = sum(instrument.path.encode()) * 101
        self.surge_ma = 0.0
        self.steady_ma = 0.0
        self.closed = False
        self._from_ma = 0.0
        self._since_us = 0
        self._time_constant_us = 0.0
        board.connect_adc(instrument.line_pins["line_sense"].terminals[0].pin, self._counts)

    def battery(self) -> float | None:
        """Its share of the full voltage: 0 when it listens, and None when it floats."""
        if not self._is_on("line_send"):
            return 0.0 if self._is_on("line_listen") else None
        share = self._interface.reduced_share.typical if self._is_on("line_reduced") else 1.0
        return -share if self._is_on("line_negative") else share

    def ohm(self) -> float:
        circuit = self._interface
        return (circuit.send_ohm if self._is_on("line_send") else circuit.listen_ohm).typical

    def head_for(self, steady_ma: float, closed: bool, time_constant_us: float) -> None:
        if (steady_ma, closed) == (self.steady_ma, self.closed):
            return
        self._from_ma = self.circuit_ma() if closed else 0.0
        self._since_us = self._timeline.now_us
        self.steady_ma, self.closed = steady_ma, closed
        self._time_constant_us = time_constant_us
        self.board.stir(round(time_constant_us * _TIME_CONSTANTS_TO_SETTLE))

    def _is_on(self, switch: str) -> bool:
        return switch in self._switches and self._switches[switch].is_made()

    def circuit_ma(self) -> float:
        elapsed_us = self._timeline.now_us - self._since_us
        if elapsed_us >= self._time_constant_us * _TIME_CONSTANTS_TO_SETTLE:
            return self.steady_ma
        left = math.exp(-elapsed_us / self._time_constant_us)
        return self.steady_ma + (self._from_ma - self.steady_ma) * left

    def _counts(self) -> int:
        noise_ma = _NOISE[
            (self._timeline.now_us // _NOISE_STEP_US + self._noise_phase) % len(_NOISE)
        ]
        current_ma = self.circuit_ma() + (self.surge_ma if self.closed else 0) + noise_ma
        counts = round(_ADC_MID_SCALE * (1 + current_ma / FULL_SCALE_MA))
        return max(0, min(2 * _ADC_MID_SCALE - 1, counts))


class Line:
    """Its batteries are sized for the resistance that the layout declares."""

    def __init__(self, timeline: Timeline, plan: LinePlan, boards: dict[str, Board]) -> None:
        self._timeline = timeline
        self.plan = plan
        self.condition = Condition(plan.resistance_ohm, plan.leakage_ohm)
        self.ends = [End(timeline, boards[end.board], end, self.solve) for end in plan.ends]
        self.current = timeline.signal(f"{plan.name}.current", "0", (), "mA")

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
        shunt_ohm = SHORT_OHM if condition.short else condition.leakage_ohm
        arms = {
            end: (
                1000 * end.instrument.battery_v * condition.battery_share * battery * sign,
                end.ohm() + condition.resistance_ohm / 2,
            )
            for end, battery, sign in zip(self.ends, batteries, signs, strict=True)
            if battery is not None
        }
        for end, sign in zip(self.ends, signs, strict=True):
            if end not in arms:
                end.head_for(0.0, False, 0.0)
                continue
            own_mv, own_ohm = arms[end]
            joined = [arms[end]] if condition.cut else list(arms.values())
            siemens = 1 / shunt_ohm + sum(1 / ohm for _, ohm in joined)
            middle_mv = sum(mv / ohm for mv, ohm in joined) / siemens
            steady_ma = round(sign * (middle_mv - own_mv) / own_ohm, 6)
            arm_ohm = sum(ohm for _, ohm in joined) / len(joined)
            end.head_for(steady_ma, True, 1000 * self.plan.inductance_mh / 2 / arm_ohm)
        sent_ma = [-end.steady_ma for end, on in zip(self.ends, batteries, strict=True) if on]
        shown_ma = max(sent_ma or [end.surge_ma for end in self.ends], key=abs)
        self.current.set(str(round(shown_ma)))
