"""What is wired to the outputs. Each device reads its value from its pins alone."""

from blockpost_firmware.instruments.declare import STROKE, Output, word

from ..layout.model import Terminal, Wiring
from .pins import OutputPins
from .timeline import Timeline

DARK = "dark"  # no lamp is lit
CONFLICT = "conflict"  # more than one lamp or coil is live
_MOVEMENT_US = 5000


class Meter:
    """How hard one coil has been worked since each figure was last taken."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._on_since_us: int | None = None
        self._longest_us = 0
        self._total_us = 0
        self._duty_since_us = 0

    def switch(self, on: bool) -> None:
        if on and self._on_since_us is None:
            self._on_since_us = self._timeline.now_us
        elif not on and self._on_since_us is not None:
            self._longest_us = max(self._longest_us, self._running_us(0))
            self._total_us += self._running_us(self._duty_since_us)
            self._on_since_us = None

    def take_on_time_ms(self) -> float:
        longest_us, self._longest_us = max(self._longest_us, self._running_us(0)), 0
        return longest_us / 1000

    def take_duty_percent(self) -> float:
        total_us = self._total_us + self._running_us(self._duty_since_us)
        span_us = max(1, self._timeline.now_us - self._duty_since_us)
        self._total_us, self._duty_since_us = 0, self._timeline.now_us
        return 100 * total_us / span_us

    def _running_us(self, earliest_us: int) -> int:
        if self._on_since_us is None:
            return 0
        return self._timeline.now_us - max(self._on_since_us, earliest_us)


class Device:
    """Lamps, or coils against a spring: it shows a value only while that is fed."""

    is_pulsed = False  # it is fed only to move it

    def __init__(self, timeline: Timeline, pins: OutputPins, name: str, wiring: Wiring) -> None:
        port = wiring.port
        assert isinstance(port, Output)
        self._timeline = timeline
        self._pins = pins
        self._wiring = wiring
        words = tuple(word(value) for value in port.values)
        self._unfed = DARK if wiring.drive == "lamps" else word(port.rest)
        extra = {"lamps": (DARK, CONFLICT), "coils": (CONFLICT,)}.get(wiring.drive, ())
        self.signal = timeline.signal(name, self._unfed, words + extra)
        self.fed = timeline.signal(f"{name}.fed", "off", ("off", "on"), detail=True)
        self.meters = [Meter(timeline) for _ in wiring.terminals]
        self.strokes = 0
        self._connect()

    def report(self, value: str) -> None:
        """Take an attached board's word for what its pins show."""
        if self._wiring.drive != STROKE:
            self._show_reported(value)
        elif value == "on" and self.fed.value == "off":
            self._show_reported("on")
            self._timeline.after(self._wiring.pulse_ms * 1000, self._show_reported, "off")

    def _show_reported(self, value: str) -> None:
        if not self.is_pulsed:
            self._feed(any(word(t.value) == value for t in self._wiring.terminals))
        self.signal.set(value)

    def _connect(self) -> None:
        self._pins.watch(self._wiring, self._pins_changed)

    def _pins_changed(self) -> None:
        live = []
        for terminal, meter in zip(self._wiring.terminals, self.meters, strict=True):
            meter.switch(self._pins.is_live(terminal))
            if self._pins.is_live(terminal):
                live.append(terminal)
        self._feed(bool(live))
        self._show(live)

    def _feed(self, fed: bool) -> None:
        self.strokes += fed and self.fed.value == "off"
        self.fed.set(word(fed))

    def _show(self, live: list[Terminal]) -> None:
        self.signal.set(CONFLICT if live[1:] else word(live[0].value) if live else self._unfed)


class LatchingMovement(Device):
    is_pulsed = True
    _pulses = 0

    def _show(self, live: list[Terminal]) -> None:
        self._pulses += 1
        if len(live) == 1:
            self._timeline.after(_MOVEMENT_US, self._arrive, self._pulses, word(live[0].value))

    def _arrive(self, pulse: int, value: str) -> None:
        if pulse == self._pulses:
            self.signal.set(value)


class Servo(Device):
    is_pulsed = True
    _TOLERANCE_US = 5

    def _connect(self) -> None:
        self._pins.watch_servo(self._wiring.terminals[0], self._pulsed)

    def _pulsed(self, width_us: int) -> None:
        self.meters[0].switch(bool(width_us))
        self._feed(bool(width_us))
        if width_us:
            near = [
                word(value)
                for value, position_us in self._wiring.positions_us.items()
                if abs(position_us - width_us) <= self._TOLERANCE_US
            ]
            self.signal.set(near[0] if near else f"astray at {width_us} us")


def make_device(timeline: Timeline, pins: OutputPins, name: str, wiring: Wiring) -> Device:
    kind = {"latching": LatchingMovement, "servo": Servo}.get(wiring.drive, Device)
    return kind(timeline, pins, name, wiring)
