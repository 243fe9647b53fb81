"""Reads all contacts as words, and filters each word's bits in parallel."""

from machine import Pin, mem32

from .shift_registers import ShiftRegisters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GPIO_IN = 0xD0000004  # the same on RP2040 and RP2350
_PULLS: "dict[str, Any]" = {"up": Pin.PULL_UP, "down": Pin.PULL_DOWN, "none": None}

# Scans fall in different milliseconds, so three of them outlast a 1 ms spike. Opening takes
# longer, so that a bounce does not make two presses of one.
SCANS_TO_OPEN = 6


class Bank:
    """Up to 30 contacts: a longer word would be allocated on the heap."""

    def __init__(self) -> None:
        self.mask = 0
        self.active_low = 0
        self.closed = 0
        self.settled_levels = -1  # no levels match while the filter is at work
        self._history = [0] * SCANS_TO_OPEN

    def filter(self, levels: int) -> bool:
        """Take one sample, and say whether `closed` changed."""
        history = self._history
        history.pop()
        history.insert(0, levels ^ self.active_low)
        seen = 0
        for sample in history:
            seen |= sample
        before = self.closed
        self.closed = before & seen | history[0] & history[1] & history[2]
        steady = history.count(self.closed) == SCANS_TO_OPEN
        self.settled_levels = levels if steady else -1
        return self.closed != before


class Contacts:
    def __init__(self, config: "dict[str, Any]", chain: "ShiftRegisters | None") -> None:
        self._chain = chain if chain and chain.inputs else None
        self._gpio = Bank()
        self._chips = [Bank() for _ in chain.inputs] if chain else []
        self.changed = False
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

    def sample(self) -> bool:
        """Read everything once. True while a contact is on the move; sets `changed`."""
        bank = self._gpio
        levels = mem32[_GPIO_IN] & bank.mask
        moving = levels != bank.settled_levels
        if moving and bank.filter(levels):
            self.changed = True
        chain = self._chain
        if chain:
            chain.read()
            index = 0
            for bank in self._chips:
                levels = chain.inputs[index] & bank.mask
                index += 1
                if levels != bank.settled_levels:
                    moving = True
                    if bank.filter(levels):
                        self.changed = True
        return moving
