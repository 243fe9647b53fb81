"""The `sim` rig: the firmware's source in this interpreter, with one copy for each board."""

import builtins
import importlib
import traceback
from collections.abc import Sequence
from functools import cache
from importlib.util import resolve_name
from types import CodeType, ModuleType, SimpleNamespace
from typing import IO, Any

from .. import bundled
from .processor import Files, Processor, Rig
from .standin.pico import Pico
from .virtual import VirtualProcessor

_PACKAGE = bundled.FIRMWARE_PACKAGE.name
_SHARED_WITH_MICROPYTHON = ("binascii", "io", "json")


class SimRig(Rig):
    name = "sim"
    needs_compiled_firmware = False

    def processor(self, files: Files, shift_load_gpio: int | None) -> Processor:
        return _SimProcessor(files, shift_load_gpio)

    def release(self) -> None:
        """Its processors hold nothing outside this interpreter."""


class _SimProcessor(VirtualProcessor):
    def _boot(self, setup: dict[str, Any], files: Files) -> None:
        self._pico = Pico(setup, _print_exception)
        self._pico.start(_Importer(self._pico).module(f"{_PACKAGE}.lifecycle").life)

    def _begin_scan(self, request: list[Any]) -> None:
        self._reply = self._pico.scan(request)

    def _end_scan(self) -> list[Any]:
        return self._reply


def _print_exception(error: BaseException, file: IO[str]) -> None:
    traceback.print_exception(error, file=file)


@cache
def _code(name: str) -> tuple[CodeType, bool]:
    """A firmware module's code, and whether it is a package."""
    stem = bundled.FIRMWARE_PACKAGE.parent.joinpath(*name.split("."))
    path = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
    if not path.is_file():
        raise ImportError(f"no module named {name!r}")
    return compile(path.read_bytes(), path, "exec"), stem.is_dir()


class _Importer:
    """Gives the firmware its own board's modules, and none that a Pico lacks."""

    def __init__(self, pico: Pico) -> None:
        self._modules: dict[str, Any] = dict(pico.modules)
        self._modules["gc"] = SimpleNamespace(collect=lambda: None, mem_free=lambda: None)
        self._modules |= {name: importlib.import_module(name) for name in _SHARED_WITH_MICROPYTHON}
        self._builtins = vars(builtins) | {"__import__": self._import, "open": pico.open}

    def module(self, name: str) -> Any:
        if name not in self._modules:
            code, is_package = _code(name)
            parent, _, child = name.rpartition(".")
            module = self._modules[name] = ModuleType(name)
            module.__package__ = name if is_package else parent
            vars(module)["__builtins__"] = self._builtins
            exec(code, vars(module))
            if parent:
                setattr(self.module(parent), child, module)
        return self._modules[name]

    def _import(
        self, name: str, caller: Any, _locals: Any, wanted: Sequence[str] | None, level: int = 0
    ) -> Any:
        if level:
            name = resolve_name("." * level + name, caller["__package__"])
        module = self.module(name)
        for child in wanted or ():
            if not hasattr(module, child):
                self.module(f"{name}.{child}")
        return module
