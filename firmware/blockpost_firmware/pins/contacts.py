"""Reads all contacts as words, and filters each word's bits in parallel."""

from machine import Pin, mem32

from .shift_registers import ShiftRegisters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_GPIO_IN = 0xD0000004  # the same on RP2040 and RP2350
_PULLS: "dict[str, Any]" = {"up": Pin.PULL_UP, "down": Pin.PULL_DOWN, "none": None}

# Three scans close a contact, which outlasts a 1 ms spike. Opening takes longer, so that a bounce
# does not make two presses of one.
SCANS_TO_OPEN = 8


class Bank:
    """Up to 30 contacts: a longer word would be allocated on the heap."""

    def __init__(self) -> None:
        self.mask = 0
        self.active_low = 0
        self.closed = 0
        self.settled_levels = -1  # no levels match while the filter is at work
        self.watchers: list[tuple[int, Callable[[], None]]] = []
        self._history = [0] * SCANS_TO_OPEN

    def filter(self, levels: int) -> None:
        """Take one sample, and call the watchers of the bits that change in `closed`."""
        history = self._history
        history.pop()
        history.insert(0, levels ^ self.active_low)
        a, b, c, d, e, f, g, h = history
        changed = self.closed
        self.closed = closed = changed & (a | b | c | d | e | f | g | h) | a & b & c
        self.settled_levels = levels if history.count(closed) == SCANS_TO_OPEN else -1
        changed ^= closed
        if changed:
            for bits, watcher in self.watchers:
                if bits & changed:
                    watcher()


class Contacts:
    def __init__(self, config: "dict[str, Any]", chain: "ShiftRegisters | None") -> None:
        self._chain = chain if chain and chain.inputs else None
        self._gpio = Bank()
        self._chips = [Bank() for _ in chain.inputs] if chain else []
        for name, pin in config["inputs"].items():
            if name.startswith("GP"):
                Pin(int(name[2:]), Pin.IN, _PULLS[pin["pull"]])
            bank, bit = self.find(name)
            bank.mask |= bit
            if pin["active_low"]:
                bank.active_low |= bit

    def find(self, pin: str) -> tuple[Bank, int]:
        number = int(pin[2:])
        if pin.startswith("GP"):
            return self._gpio, 1 << number
        return self._chips[number >> 3], 1 << (number & 7)

    def stillness_test(self) -> "Callable[[], bool]":
        """It tells as quickly as can be whether all are as they were when the filters settled."""
        bank, mask, chain = self._gpio, self._gpio.mask, self._chain
        if not chain:
            return lambda: mem32[_GPIO_IN] & mask == bank.settled_levels
        set_shift, shift_into, settled = chain.set_shift, chain.shift_into, chain.inputs
        seen = bytearray(settled)

        def are_still() -> bool:
            set_shift(0)
            set_shift(1)
            shift_into(seen)
            return seen == settled and mem32[_GPIO_IN] & mask == bank.settled_levels

        return are_still

    def sample_gpio(self) -> bool:
        """Like `sample_chain`, it reads once, and is true while a contact is on the move."""
        bank = self._gpio
        levels = mem32[_GPIO_IN] & bank.mask
        moving = levels != bank.settled_levels
        if moving:
            bank.filter(levels)
        return moving

    def sample_chain(self) -> bool:
        chain = self._chain
        if not chain:
            return False
        chain.read()
        moving = False
        index = 0
        for bank in self._chips:
            levels = chain.inputs[index] & bank.mask
            index += 1
            if levels != bank.settled_levels:
                moving = True
                bank.filter(levels)
        return moving
