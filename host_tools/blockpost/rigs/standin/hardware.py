"""The `machine` module."""

from .clock import Clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GPIO_IN = 0xD0000004
_WATCHDOG_REASON = 0x40058008
_WATCHDOG_CLEAR = 0x4005B000
_WATCHDOG_ENABLE = 1 << 30
_LED = 25
_FIRST_ADC = 26


class Machine:
    unique_id: "Any"

    def __init__(self, clock: Clock, load_gpio: "int | None", after_watchdog: bool) -> None:
        self.clock = clock
        self.gpio_in = 0
        self.adc: Any = (0, 0, 0)
        self.shift_in: Any = ()
        self.shifting: list[int] = []
        self._load_gpio = load_gpio
        self._levels = 0
        self._driven = 0
        self._registers = {_WATCHDOG_REASON: int(after_watchdog)}
        self.mem32 = self
        self.Pin = _PinClass(self)
        self.ADC = lambda pin: _Adc(self, pin)
        self.PWM = lambda pin, freq, duty_u16: _Pwm(clock, pin, freq, duty_u16)
        self.SPI = lambda bus, baudrate, sck, mosi, miso: _Spi(self)
        self.WDT = lambda timeout: _Watchdog(clock, timeout)

    def __getitem__(self, address: int) -> int:
        return self.gpio_in if address == _GPIO_IN else self._registers[address]

    def __setitem__(self, address: int, value: int) -> None:
        if (address, value) != (_WATCHDOG_CLEAR, _WATCHDOG_ENABLE):
            raise ValueError("no such register in the stand-in")
        self.clock.bites_at_us = None

    def drive(self, gpio: int, level: "Any") -> None:
        bit = 1 << gpio
        levels = self._levels | bit if level else self._levels & ~bit
        if gpio == self._load_gpio and not level:
            self.shifting = list(self.shift_in)
        if levels != self._levels or not self._driven & bit:
            self._levels = levels
            self._driven |= bit
            self.clock.emit("pins", (levels, self._driven))


class _PinClass:
    IN = 0
    OUT = 1
    PULL_UP = 1
    PULL_DOWN = 2

    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    def __call__(self, name: "Any", mode: int = -1, pull: "Any" = None, value: int = 0) -> "_Pin":
        pin = _Pin(self._machine, _LED if name == "LED" else name)
        if mode == self.OUT:
            pin.value(value)
        return pin


class _Pin:
    def __init__(self, machine: Machine, gpio: int) -> None:
        self._machine = machine
        self.gpio = gpio

    def value(self, level: "Any") -> None:
        self._machine.drive(self.gpio, level)


class _Adc:
    def __init__(self, machine: Machine, pin: _Pin) -> None:
        self._machine = machine
        self._channel = pin.gpio - _FIRST_ADC

    def read_u16(self) -> int:
        counts: int = self._machine.adc[self._channel]
        return counts << 4 | counts >> 8


class _Pwm:
    def __init__(self, clock: Clock, pin: _Pin, frequency_hz: int, duty: int) -> None:
        self._clock = clock
        self._gpio = pin.gpio
        self._period_us = 1_000_000 // frequency_hz
        self.duty_u16(duty)

    def duty_u16(self, duty: int) -> None:
        self._clock.emit("pwm", (self._gpio, duty * self._period_us >> 16))

    def duty_ns(self, width_ns: int) -> None:
        self._clock.emit("pwm", (self._gpio, width_ns // 1000))


class _Spi:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    def write(self, data: bytes) -> None:
        del self._machine.shifting[: len(data)]
        self._machine.clock.emit("spi", list(data))

    def readinto(self, buffer: bytearray) -> None:
        shifting = self._machine.shifting
        for index in range(len(buffer)):
            buffer[index] = shifting.pop(0) if shifting else 0
        self._machine.clock.emit("spi", [0] * len(buffer))


class _Watchdog:
    def __init__(self, clock: Clock, timeout_ms: int) -> None:
        self._clock = clock
        self._timeout_us = timeout_ms * 1000
        clock.bites_at_us = clock.now_us + self._timeout_us

    def feed(self) -> None:
        if self._clock.bites_at_us is not None:
            self._clock.bites_at_us = self._clock.now_us + self._timeout_us
