"""Chains of 74HC165 inputs and 595-type outputs on one SPI bus. Chip 0 is nearest the Pico."""

from machine import SPI, Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CLOCK_HZ = 2_000_000


class ShiftRegisters:
    def __init__(self, config: "dict[str, Any]") -> None:
        # The enable pin is active low, and its pull-up has held the outputs off until now.
        self._disable = Pin(config["enable"], Pin.OUT, value=1)
        self._latch = Pin(config["latch"], Pin.OUT, value=0)
        self.set_shift = Pin(config["load"], Pin.OUT, value=1).value  # low loads the inputs
        self._bus = SPI(
            config["bus"],
            _CLOCK_HZ,
            sck=Pin(config["clock"]),
            mosi=Pin(config["data_out"]),
            miso=Pin(config["data_in"]),
        )
        self.shift_into = self._bus.readinto
        self.inputs = bytearray(config["inputs"])
        self._outputs = bytearray(config["outputs"])  # the farthest chip's byte goes first

    def read(self) -> None:
        self.set_shift(0)
        self.set_shift(1)
        self.shift_into(self.inputs)

    def set(self, number: int, level: bool) -> None:
        index = -1 - (number >> 3)
        if level:
            self._outputs[index] |= 1 << (number & 7)
        else:
            self._outputs[index] &= ~(1 << (number & 7))

    def write(self) -> None:
        self._bus.write(self._outputs)
        self._latch.value(1)
        self._latch.value(0)

    def enable(self) -> None:
        """Call once every output has its safe level: the chips wake with random contents."""
        self.write()
        self._disable.value(0)
