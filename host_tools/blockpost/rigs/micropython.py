"""The `micropython` rig: the built .mpy files in the official WebAssembly interpreter."""

from functools import cache
from pathlib import Path
from typing import Any

from ..cache import emulators_folder
from .node import NodeProcess
from .processor import Files, Processor, Rig
from .virtual import VirtualProcessor

_HERE = Path(__file__).parent


class MicroPythonRig(Rig):
    name = "micropython"

    def __init__(self) -> None:
        emulators_folder()
        self._processors: list[_MicroPythonProcessor] = []

    def processor(self, files: Files, shift_load_gpio: int | None) -> Processor:
        self._processors.append(_MicroPythonProcessor(files, shift_load_gpio))
        return self._processors[-1]

    def release(self) -> None:
        while self._processors:
            self._processors.pop().close()


@cache
def _standin_files() -> Files:
    return {f"standin/{path.name}": path.read_bytes() for path in _HERE.glob("standin/*.py")}


class _MicroPythonProcessor(VirtualProcessor):
    _node: NodeProcess | None = None

    def close(self) -> None:
        if self._node:
            self._node.close()

    def _boot(self, setup: dict[str, Any], files: Files) -> None:
        self.close()
        code = {path: data for path, data in files.items() if path.endswith(".mpy")}
        modules = {path: data.hex() for path, data in (code | _standin_files()).items()}
        self._node = NodeProcess(_HERE / "micropython.mjs")
        self._node.send({"setup": setup, "modules": modules})

    def _begin_scan(self, request: list[Any]) -> None:
        assert self._node
        self._node.send({"scan": request})

    def _end_scan(self) -> list[Any]:
        assert self._node
        return list(self._node.receive())
