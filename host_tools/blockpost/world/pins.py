"""A board's pins as the wiring sees them, with the shift registers behind them."""

from collections.abc import Callable, Iterable

from ..layout.hardware import gpio
from ..layout.model import BoardPlan, Terminal, Wiring

_WAKING_CONTENTS = 0xA5  # a 595 wakes with any contents, so it is given some that are not safe


class InputPins:
    def __init__(self, board: BoardPlan, changed: Callable[[], None]) -> None:
        self._changed = changed
        self.gpio = 0
        self.shift_in = bytearray(board.chips("IN"))

    def set(self, pin: str, level: bool) -> None:
        number = int(pin[2:])
        if pin.startswith("GP"):
            self.gpio = self.gpio & ~(1 << number) | level << number
        else:
            chip, bit = divmod(number, 8)
            self.shift_in[chip] = self.shift_in[chip] & ~(1 << bit) | level << bit
        self._changed()


class OutputPins:
    """A pin that nothing drives is not live, whichever level its driver answers to."""

    def __init__(self, board: BoardPlan) -> None:
        self._bus = {role: 1 << gpio(terminal.pin) for role, terminal in board.bus.items()}
        self._chain_bits = 8 * board.chips("OUT")
        self._chain_mask = (1 << self._chain_bits) - 1
        # In these masks the Pico's own pins come first, and OUT0 is bit 32.
        self._inverted = 0
        self._live = 0
        self._watchers: list[tuple[int, Callable[[], None]]] = []
        self._watched = 0
        self._servos: dict[int, Callable[[int], None]] = {}
        self._levels = self._driven = 0
        self.power_off()

    def watch(self, wiring: Wiring, changed: Callable[[], None]) -> None:
        mask = sum(_bit(terminal) for terminal in wiring.terminals)
        self._inverted |= mask if wiring.invert else 0
        self._watched |= mask
        self._watchers.append((mask, changed))

    def watch_servo(self, terminal: Terminal, pulsed: Callable[[int], None]) -> None:
        self._servos[gpio(terminal.pin)] = pulsed

    def is_live(self, terminal: Terminal) -> bool:
        return bool(self._live & _bit(terminal))

    def power_off(self) -> None:
        contents = int.from_bytes(bytes([_WAKING_CONTENTS]) * (self._chain_bits // 8))
        self._shifted = self._latched = contents
        self.reset()

    def reset(self) -> None:
        self.drive(0, 0)
        for pulsed in self._servos.values():
            pulsed(0)

    def pulse(self, gpio_number: int, width_us: int) -> None:
        if gpio_number in self._servos:
            self._servos[gpio_number](width_us)

    def shift(self, data: Iterable[int]) -> None:
        for byte in data:
            self._shifted = (self._shifted << 8 | byte) & self._chain_mask

    def drive(self, levels: int, driven: int) -> None:
        levels &= driven
        risen = levels & ~self._levels
        self._levels = levels
        if self._bus:
            if risen & self._bus["latch"]:
                self._latched = self._shifted
            if driven & ~levels & self._bus["enable"]:
                levels |= self._latched << 32
                driven |= self._chain_mask << 32
        live = (levels ^ self._inverted) & driven & self._watched
        changed, self._live = live ^ self._live, live
        if changed:
            for mask, watcher in self._watchers:
                if changed & mask:
                    watcher()


def _bit(terminal: Terminal) -> int:
    pin = terminal.pin
    return 1 << (gpio(pin) if pin.startswith("GP") else 32 + int(pin.removeprefix("OUT")))
