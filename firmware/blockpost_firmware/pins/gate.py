"""The output gate: the only code that drives a port's pin.

It keeps its own timers, so its limits hold whatever the rest of the firmware asks.
"""

from time import ticks_diff, ticks_ms

from machine import PWM, Pin

from ..timers import Timer, Timers
from .shift_registers import ShiftRegisters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LONGEST_STALL_MS = 400  # a flash erase at its slowest
_LATE_MS = 10  # a limit is aimed at this much early, as a scan may be late
_SERVO_HZ = 50


class Terminal:
    """One pin. Off is its safe level."""

    def __init__(self, gate: "Gate", name: str, config: "dict[str, Any]") -> None:
        self.on = False
        self._invert: bool = config["invert"]
        self._chain = None
        if name.startswith("GP"):
            self._pin = Pin(int(name[2:]), Pin.OUT, value=int(self._invert))
        elif gate.chain:
            self._chain = gate.chain
            self._number = int(name[3:])
            self._chain.set(self._number, self._invert)

    def set(self, on: bool) -> None:
        if on != self.on:
            self._drive(on)

    def make_safe(self) -> None:
        self._drive(False)

    def _drive(self, on: bool) -> None:
        self.on = on
        if self._chain:
            self._chain.set(self._number, on != self._invert)
            self._chain.write()
        else:
            self._pin.value(on != self._invert)


class Coil(Terminal):
    """A pin with a limit on its on-time and its duty.

    Heat rises while it is on and falls while it is off, at rates that balance at the duty. From
    cold it reaches the limit in `max_on_ms`. The coil then rests until half of the heat is gone,
    and stays off until it is asked for anew.
    """

    def __init__(self, gate: "Gate", name: str, config: "dict[str, Any]") -> None:
        super().__init__(gate, name, config)
        self._gate = gate
        self._name = name
        self._cooling: int = config["duty_percent"]
        self._heating = 100 - self._cooling
        self._limit: int = (config["max_on_ms"] - _LATE_MS) * self._heating
        self._heat = 0
        self._since = ticks_ms()
        self._asked = False
        self._waiting = False  # asked for during a rest
        self._resting = False
        self._timer = Timer(gate.timers, self._review)

    def set(self, on: bool) -> None:
        if on != self._asked:
            self._asked = self._waiting = on
            self._review()

    def make_safe(self) -> None:
        super().make_safe()
        self.set(False)

    def on_time_left_ms(self) -> int:
        self._account()
        return (self._limit - self._heat) // self._heating

    def cut(self) -> None:
        self._account()
        self._drive(False)
        self._review()

    def _account(self) -> None:
        now = ticks_ms()
        elapsed_ms = ticks_diff(now, self._since)
        self._since = now
        if self.on:
            self._heat += elapsed_ms * self._heating
        elif self._heat:
            self._heat = max(0, self._heat - elapsed_ms * self._cooling)

    def _review(self) -> None:
        left_ms = self.on_time_left_ms()
        if left_ms <= 0 and not self._resting:
            self._resting = True
            self._gate.report_rest(self._name)
        elif self._heat <= self._limit // 2:
            self._resting = False
        on = self._asked and (self.on or self._waiting) and not self._resting
        if on != self.on:
            self._drive(on)
        if on:
            self._waiting = False
            self._timer.start(left_ms)
        elif self._heat:
            cool_enough = self._limit // 2 if self._resting else 0
            self._timer.start((self._heat - cool_enough) // self._cooling + 1)


class Servo:
    def __init__(self, name: str, config: "dict[str, Any]") -> None:
        self._shortest_us, self._longest_us = config["range_us"]
        self._pwm = PWM(Pin(int(name[2:]), Pin.OUT, value=0), freq=_SERVO_HZ, duty_u16=0)

    def pulse(self, width_us: int) -> None:
        self._pwm.duty_ns(1000 * max(self._shortest_us, min(self._longest_us, width_us)))

    def make_safe(self) -> None:
        self._pwm.duty_u16(0)  # deinit() could leave the pin high


class Gate:
    """Creating it puts every output at its safe level."""

    def __init__(self, config: "dict[str, Any]") -> None:
        self.timers = Timers()
        self.report_rest: Callable[[str], None] = lambda pin: None
        self.terminals: dict[str, Terminal] = {}
        self.servos: dict[str, Servo] = {}
        self._coils: list[Coil] = []
        chain = config["shift_registers"]
        self.chain = ShiftRegisters(chain) if chain else None
        for name, pin in config["outputs"].items():
            if "range_us" in pin:
                self.servos[name] = Servo(name, pin)
            elif "max_on_ms" in pin:
                self._coils.append(Coil(self, name, pin))
                self.terminals[name] = self._coils[-1]
            else:
                self.terminals[name] = Terminal(self, name, pin)
        if self.chain:
            self.chain.enable()

    def make_safe(self) -> None:
        # The line's battery is one of the coils, and must be off before its polarity changes.
        for coil in self._coils:
            coil.make_safe()
        for terminal in self.terminals.values():
            terminal.make_safe()
        for servo in self.servos.values():
            servo.make_safe()

    def coils_at_risk(self) -> "list[Coil]":
        """The coils that a flash write, which stops the processor, could take past their limit."""
        return [
            coil for coil in self._coils if coil.on and coil.on_time_left_ms() < LONGEST_STALL_MS
        ]
