"""The hardware watchdog, with the two things that `machine.WDT` leaves out."""

import os

from machine import WDT, mem32

TIMEOUT_MS = 2000  # one flash write may hold several slow erases

_CONTROL = 0x400D8000 if "RP2350" in os.uname().machine else 0x40058000
_REASON = _CONTROL + 8
_CLEAR_BITS = 0x3000  # a write at this offset clears the bits that it names
_ENABLE = 1 << 30
_TIMED_OUT = 1
_FORCED = 2


def start_cause() -> str:
    reason = mem32[_REASON]
    if reason & _TIMED_OUT:
        return "watchdog"
    return "reset" if reason & _FORCED else "power"


class Watchdog:
    def __init__(self) -> None:
        self.feed = WDT(timeout=TIMEOUT_MS).feed

    def stop(self) -> None:
        """Left running, it would reset the board in the middle of a file copy."""
        mem32[_CONTROL + _CLEAR_BITS] = _ENABLE
