"""The processor of the `sim` and `micropython` rigs: the stand-in Pico, one scan at a time."""

from abc import abstractmethod
from typing import Any

from .processor import NEVER, Event, Files, Host, Inputs, Processor

_SCAN_US = 1000


class VirtualProcessor(Processor):
    """A scan takes no time, and the scans in which the firmware has nothing to do are left out."""

    def __init__(self, files: Files, shift_load_gpio: int | None) -> None:
        self._files = dict(files)
        self._unfinished_writes: list[Event] = []
        self._load_gpio = shift_load_gpio
        self._typed = b""
        self._host: Host = "reading"
        self._stall_ms = 0
        self._free_us = 0
        self._boot_cause: str | None = None
        self._scanning = False

    @abstractmethod
    def _boot(self, setup: dict[str, Any], files: Files) -> None:
        """Make a new stand-in Pico, with a fresh copy of the firmware."""

    @abstractmethod
    def _begin_scan(self, request: list[Any]) -> None: ...

    @abstractmethod
    def _end_scan(self) -> list[Any]: ...

    def power_on(self, now_us: int) -> None:
        self._boot_cause = "power"
        self._free_us = self.quiet_until_us = now_us

    def power_off(self, now_us: int) -> None:
        self._finish_writes(now_us)
        self._unfinished_writes.clear()
        self._typed = b""

    def begin_step(self, now_us: int, until_us: int, inputs: Inputs) -> None:
        scan_us = -(-max(now_us, self._free_us) // _SCAN_US) * _SCAN_US
        self._scanning = scan_us == now_us
        if not self._scanning:
            self.quiet_until_us = scan_us
            return
        if self._unfinished_writes:
            self._finish_writes(now_us)
        if self._boot_cause:
            data = {path: data for path, data in self._files.items() if not path.endswith("py")}
            setup = {
                "now_us": now_us,
                "serial": self.serial,
                "load_gpio": self._load_gpio,
                "after_watchdog": self._boot_cause == "watchdog",
                "files": {path: content.hex() for path, content in data.items()},
            }
            self._boot(setup, self._files)
            self._boot_cause = None
        typed, self._typed = self._typed, b""
        levels = [inputs.gpio, inputs.adc, list(inputs.shift_in)]
        self._begin_scan([now_us, *levels, typed.hex(), self._host, self._stall_ms])

    def end_step(self) -> list[Event]:
        if not self._scanning:
            return []
        ended_us, next_us, raw_events = self._end_scan()
        self._free_us = ended_us + 1
        self.quiet_until_us = next_us or NEVER
        events = []
        for time_us, kind, data in raw_events:
            if kind == "file":
                self._unfinished_writes.append(Event(time_us, kind, data))
            elif kind == "text":
                events.append(Event(time_us, kind, bytes.fromhex(data).decode("latin-1")))
            else:
                events.append(Event(time_us, kind, data))
            if kind == "restart":
                events.append(Event(time_us, "pins", (0, 0)))
                self._boot_cause = data
                self.quiet_until_us = self._free_us
        return events

    def type(self, data: bytes) -> None:
        self._typed += data

    def set_host(self, host: Host) -> None:
        self._host = host

    def set_flash_stall(self, stall_ms: int) -> None:
        self._stall_ms = stall_ms

    def read_files(self) -> Files:
        return dict(self._files)

    def write_files(self, files: Files) -> None:
        self._files = dict(files)

    def _finish_writes(self, now_us: int) -> None:
        while self._unfinished_writes and self._unfinished_writes[0].time_us <= now_us:
            path, content = self._unfinished_writes.pop(0).data
            if content is None:
                del self._files[path]
            else:
                self._files[path] = bytes.fromhex(content)
