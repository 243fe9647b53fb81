"""The host's side of one emulated chip. main.mjs is the other side."""

from base64 import b64decode, b64encode
from pathlib import Path
from typing import Any

from blockpost.rigs.node import NodeProcess
from blockpost.rigs.processor import ERASE_MS, Event, Files, Host, Inputs, Processor

from . import file_system

_SCRIPT = Path(__file__).with_name("main.mjs")


class ChipProcessor(Processor):
    def __init__(
        self, boot_rom: bytes, image: Path, shift_load_gpio: int | None, fast_core: bool
    ) -> None:
        self._node = NodeProcess(_SCRIPT)
        self._on = False
        self._stepping = False
        self._inputs: Inputs | None = None
        settings = {"shiftLoadGpio": shift_load_gpio, "eraseMs": ERASE_MS, "fastCore": fast_core}
        self._send("load", _encode(boot_rom), str(image), settings)

    def power_on(self, now_us: int) -> None:
        if not self._on:
            self._on = True
            self._send("powerOn", now_us, self.serial)

    def power_off(self, now_us: int) -> None:
        if self._on:
            self._on = False
            self.quiet_until_us = 0
            self._send("powerOff", now_us)

    def begin_step(self, now_us: int, until_us: int, inputs: Inputs) -> None:
        if not self._on:
            return
        self._stepping = True
        if inputs == self._inputs:
            self._send("step", now_us, until_us)
        else:
            self._inputs = inputs
            self._send("step", now_us, until_us, [inputs.gpio, inputs.adc, list(inputs.shift_in)])

    def end_step(self) -> list[Event]:
        if not self._stepping:
            return []
        self._stepping = False
        self.quiet_until_us, events = self._node.receive()
        return [
            Event(time_us, kind, tuple(data) if isinstance(data, list) else data)
            for time_us, kind, data in events
        ]

    def type(self, data: bytes) -> None:
        self.quiet_until_us = 0
        self._send("type", _encode(data))

    def set_host(self, host: Host) -> None:
        self.quiet_until_us = 0
        self._send("setHost", host)

    def set_flash_stall(self, stall_ms: int) -> None:
        self._send("setFlashStall", stall_ms)

    def read_files(self) -> Files:
        self._require_off()
        self._send("readFlash", file_system.FLASH_OFFSET, file_system.SIZE)
        return file_system.unpack(b64decode(self._node.receive()))

    def write_files(self, files: Files) -> None:
        self._require_off()
        self._send("writeFlash", file_system.FLASH_OFFSET, _encode(file_system.pack(files)))

    def close(self) -> None:
        self._node.close()

    def _require_off(self) -> None:
        if self._on:
            raise RuntimeError("a board's files can be reached only while it is off")

    def _send(self, command: str, *values: Any) -> None:
        self._node.send({"command": command, "values": values})


def _encode(data: bytes) -> str:
    return b64encode(data).decode()
