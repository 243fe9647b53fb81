"""The USB console: the `select` and `micropython` modules, and the streams of `sys`."""

from .clock import Clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BUFFER_BYTES = 256
_WRITE_TIMEOUT_MS = 500
_READY = (None,)


class Usb:
    POLLIN = 1
    POLLOUT = 4

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.host = "reading"
        self.buffer = self.stdin = self.stdout = self
        self._typed = b""
        self._taken = 0
        self._unsent = bytearray()
        self._interrupt_byte = 3

    def receive(self, typed: bytes) -> bool:
        """True if it holds a Ctrl-C that MicroPython itself would act on."""
        self._typed = self._typed[self._taken :] + typed
        self._taken = 0
        return self._interrupt_byte >= 0 and bytes([self._interrupt_byte]) in typed

    def send(self) -> None:
        if self._unsent and self.host != "stalled":
            if self.host == "reading":
                self._clock.emit("text", bytes(self._unsent).hex())
            self._unsent = bytearray()

    def kbd_intr(self, byte: int) -> None:
        self._interrupt_byte = byte

    def poll(self) -> "_Poll":
        return _Poll(self)

    def can_read(self) -> bool:
        return self._taken < len(self._typed)

    def can_write(self) -> bool:
        if self.host == "stalled":
            return len(self._unsent) < _BUFFER_BYTES
        return self.host == "reading"

    def readinto(self, byte: bytearray) -> None:
        while not self.can_read():
            self._clock.sleep_ms(1000)  # as on a Pico, until the watchdog bites
        byte[0] = self._typed[self._taken]
        self._taken += 1

    def write(self, data: bytes) -> None:
        if self.host == "stalled" and len(self._unsent) + len(data) > _BUFFER_BYTES:
            self._clock.sleep_ms(_WRITE_TIMEOUT_MS)
        else:
            self._unsent.extend(data)


class _Poll:
    def __init__(self, usb: Usb) -> None:
        self._usb = usb

    def register(self, stream: Usb, event: int) -> None:
        self._ready = stream.can_read if event == Usb.POLLIN else stream.can_write

    def ipoll(self, timeout_ms: int) -> "Any":
        return _READY if self._ready() else ()
