"""Every signal of a run as a Value Change Dump. Scenarios follow each other, each in its scope."""

import io
import re

from vcd import VCDWriter

from ..world.timeline import Signal, Timeline
from .parser import Scenario


class Waveform:
    def __init__(self, scenarios: list[Scenario]) -> None:
        self._text = io.StringIO()
        self._writer = VCDWriter(self._text, timescale="1 us", date="", version="blockpost")
        self._variables = {}
        self._timeline: Timeline | None = None
        self._offset_us = 0
        for number, scenario in enumerate(scenarios, 1):
            timeline = scenario.world.timeline
            top = _plain(
                scenario.path.stem if len(scenarios) == 1 else f"{number}_{scenario.path.stem}"
            )
            for signal in timeline.signals.values():
                *scope, name = signal.name.replace(".fed", "_fed", signal.detail).split(".")
                kind, size = _kind(signal)
                self._variables[signal] = self._writer.register_var(
                    (top, *scope), name, kind, size, init=_value(signal)
                )
            timeline.signal_watchers.append(self._record)

    def finish(self) -> str:
        self._writer.close(self._offset_us + (self._timeline.now_us if self._timeline else 0))
        return self._text.getvalue()

    def _record(self, signal: Signal) -> None:
        if signal.timeline is not self._timeline:
            self._offset_us += self._timeline.now_us if self._timeline else 0
            self._timeline = signal.timeline
        time_us = self._offset_us + signal.timeline.now_us
        self._writer.change(self._variables[signal], time_us, _value(signal))


def _plain(text: str) -> str:
    return re.sub(r"[^\w-]", "_", text)


def _kind(signal: Signal) -> tuple[str, int | None]:
    if signal.unit:
        return "real", None
    return ("wire", 1) if signal.values == ("off", "on") else ("string", None)


def _value(signal: Signal) -> float | bool | str:
    kind, _ = _kind(signal)
    if kind == "real":
        return float(signal.value)
    return signal.value == "on" if kind == "wire" else _plain(signal.value)
