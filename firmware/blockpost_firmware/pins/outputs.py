"""Shows a port's value on whatever is wired to it: lamps, coils or a servo."""

from ..timers import Timer, Timers
from .gate import Gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_RETRY_MS = 250


class Steady:
    """Lamps or held coils: each terminal is live for as long as the port has its value."""

    def __init__(self, gate: Gate, timers: Timers, config: "dict[str, Any]") -> None:
        self._terminals = [(value, gate.terminals[pin]) for value, pin in config["terminals"]]

    def show(self, value: "Any") -> None:
        # Break before make: two coils of one movement are never live together.
        for own_value, terminal in self._terminals:
            if own_value != value:
                terminal.set(False)
        for own_value, terminal in self._terminals:
            if own_value == value:
                terminal.set(True)


class Stroke:
    """A bell: one pulse of fixed length, however long the current lasts."""

    def __init__(self, gate: Gate, timers: Timers, config: "dict[str, Any]") -> None:
        self._coil = gate.terminals[config["terminals"][0][1]]
        self._pulse_ms: int = config["pulse_ms"]
        self._timer = Timer(timers, lambda: self._coil.set(False))

    def show(self, value: "Any") -> None:
        if value and not self._timer.running:
            self._coil.set(True)
            self._timer.start(self._pulse_ms)


class Latching(Steady):
    """A movement that stays where the last pulse put it."""

    def __init__(self, gate: Gate, timers: Timers, config: "dict[str, Any]") -> None:
        super().__init__(gate, timers, config)
        self._pulse_ms: int = config["pulse_ms"]
        self._end = Timer(timers, self._end_pulse)
        self._retry = Timer(timers, lambda: self.show(self._value))

    def show(self, value: "Any") -> None:
        self._value = value
        self._retry.stop()
        super().show(value)
        self._began = self._live()
        self._end.start(self._pulse_ms)

    def _live(self) -> bool:
        return any(terminal.on for _, terminal in self._terminals)

    def _end_pulse(self) -> None:
        # If the gate withheld part of the pulse, the movement may still show the old value.
        if not (self._began and self._live()):
            self._retry.start(_RETRY_MS)
        super().show(None)


class ServoArm:
    """Pulses stop once it has had time to arrive, so that it neither hums nor strains."""

    def __init__(self, gate: Gate, timers: Timers, config: "dict[str, Any]") -> None:
        self._servo = gate.servos[config["terminals"][0][1]]
        self._positions_us = dict(config["positions_us"])
        self._pulse_ms: int = config["pulse_ms"]
        self._timer = Timer(timers, self._servo.make_safe)

    def show(self, value: "Any") -> None:
        self._servo.pulse(self._positions_us[value])
        self._timer.start(self._pulse_ms)


if TYPE_CHECKING:
    Driver = Steady | Stroke | ServoArm

_DRIVERS: "dict[str, type[Driver]]" = {"stroke": Stroke, "latching": Latching, "servo": ServoArm}


def make_driver(gate: Gate, timers: Timers, config: "dict[str, Any]") -> "Driver":
    return _DRIVERS.get(config["drive"], Steady)(gate, timers, config)
