"""The `line` step: what can happen to the wires between boards."""

import math
from collections.abc import Callable

from ...layout.lines import HIGHEST_RESISTANCE_OHM
from ...quantities import CURRENT, FREQUENCY, RESISTANCE, SHARE
from ...world.line import Line
from ...world.mechanisms.cables import Cable
from ..names import Names, find
from ..step import Step
from ..words import Words

_LARGEST_SURGE_MA = 100_000
_SAMPLE_US = 1000
_WAVES: dict[str, Callable[[float], float]] = {
    "alternating": math.sin,
    "rippling": lambda angle: abs(math.sin(angle / 2)),
}


def line(words: Words, names: Names) -> Step:
    """line LINE cut|short|reversed|whole, or resistance R, leakage R, battery P %,
    or surge CURRENT for TIME [at BOARD] [alternating|rippling FREQUENCY]"""
    wire = names.line(words)
    if isinstance(wire, Cable):
        return _cable_fault(words, wire)
    kinds = ("cut", "short", "reversed", "whole", "resistance", "leakage", "battery", "surge")
    kind = words.choice(kinds, "condition")
    if kind == "surge":
        return _surge(words, names, wire)
    if kind == "whole":
        return Step(wire.mend, telling=f"The line {wire.plan.name} is mended")
    attribute = kind
    value: float = True
    if kind == "battery":
        attribute, value = "battery_share", words.quantity(SHARE, 0, 300) / 100
    elif kind in ("resistance", "leakage"):
        lowest_ohm = 1 if kind == "leakage" else 0
        attribute = f"{kind}_ohm"
        value = words.quantity(RESISTANCE, lowest_ohm, HIGHEST_RESISTANCE_OHM)

    def run() -> None:
        setattr(wire.condition, attribute, value)
        wire.solve()

    return Step(run, telling=f"A fault on the line {wire.plan.name}: {kind}")


def _surge(words: Words, names: Names, wire: Line) -> Step:
    current_ma = words.quantity(CURRENT, -_LARGEST_SURGE_MA, _LARGEST_SURGE_MA)
    words.choice(["for"], "word")
    time_ms = words.time_ms(0.001)
    ends = wire.ends
    if words.has("at"):
        by_board = {end.board.plan.name: end for end in ends}
        ends = [find(words.take("the board"), by_board, "end of this line")]
    wave = _WAVES[words.choice(_WAVES, "word")] if words else None
    radians_per_us = math.tau * words.quantity(FREQUENCY, 0.1, 5000) / 1e6 if wave else 0
    length_us = round(time_ms * 1000)

    def run() -> None:
        step_us = _SAMPLE_US if wave else length_us
        for time_us in range(0, length_us, step_us):
            share = wave(radians_per_us * (time_us + step_us / 2)) if wave else 1
            wire.surge(ends, current_ma * share)
            names.world.run(min(step_us, length_us - time_us))
        wire.surge(ends, 0)

    return Step(run, time_ms, telling=f"A foreign current strikes the line {wire.plan.name}")


def _cable_fault(words: Words, cable: Cable) -> Step:
    state = words.choice(("cut", "whole"), "condition")
    names = [words.choice(cable.wires, "wire")] if words else list(cable.wires)

    def run() -> None:
        for name in names:
            cable.wires[name].set_cut(state == "cut")

    return Step(run, telling=f"In the cable {cable.name}, {state}: {', '.join(names)}")
