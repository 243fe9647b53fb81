"""One run of a Pico, from a reset to the loss of its power."""

from .clock import Clock, WatchdogBite
from .flash import Flash
from .hardware import Machine
from .usb import Usb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any


class _Sys:
    def __init__(self, usb: Usb, print_exception: "Any") -> None:
        self.stdin = self.stdout = usb
        self.print_exception = print_exception


class Pico:
    """Takes and gives only what JSON can carry, as it may live in another process."""

    def __init__(self, setup: "dict[str, Any]", print_exception: "Any") -> None:
        self._clock = clock = Clock(setup["now_us"])
        self._machine = Machine(clock, setup["load_gpio"], setup["after_watchdog"])
        self._machine.unique_id = lambda: bytes.fromhex(setup["serial"])
        files = {path: bytes.fromhex(content) for path, content in setup["files"].items()}
        self._flash = Flash(clock, files)
        self._usb = usb = Usb(clock)
        self.open = self._flash.open
        self.modules = {
            "machine": self._machine,
            "micropython": usb,
            "os": self._flash,
            "rp2": self._flash,
            "select": usb,
            "sys": _Sys(usb, print_exception),
            "time": clock,
            "vfs": self._flash,
        }
        self._scans: Generator[int, None, None] | None = None

    def start(self, life: "Callable[[], Generator[int, None, None]]") -> None:
        self._scans = life()

    def scan(self, request: "list[Any]") -> "list[Any]":
        """Returns when the scan ended, when the next is needed (None: never), and the events."""
        clock, machine, usb = self._clock, self._machine, self._usb
        now_us, machine.gpio_in, machine.adc, machine.shift_in = request[:4]
        typed, usb.host, self._flash.least_stall_ms = request[4:]
        interrupted = bool(typed) and usb.receive(bytes.fromhex(typed))
        clock.events = []
        next_us = None
        try:
            clock.advance_to(now_us)
            usb.send()
            if self._scans:
                scans = self._scans
                wait_ms = scans.throw(KeyboardInterrupt()) if interrupted else next(scans)
                next_us = clock.now_us + wait_ms * 1000
        except (StopIteration, WatchdogBite):
            self._scans = None
        usb.send()
        return [clock.now_us, next_us or clock.bites_at_us, clock.events]
