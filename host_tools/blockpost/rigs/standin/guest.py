"""Runs inside MicroPython: puts the stand-in's modules in place, then loads the firmware."""

import builtins
import json
import sys

from .pico import Pico

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ABSENT_ON_A_PICO = ("abc", "base64", "copy", "datetime", "functools", "itertools", "types")

_pico: Pico


def boot(setup: str) -> None:
    global _pico
    system: Any = sys
    _pico = Pico(json.loads(setup), system.print_exception)
    for name in _ABSENT_ON_A_PICO:
        system.modules[name] = None
    system.modules.update(_pico.modules)
    setattr(builtins, "open", _pico.open)  # noqa: B010
    from blockpost_firmware.lifecycle import life

    _pico.start(life)


def scan(request: str) -> str:
    return json.dumps(_pico.scan(json.loads(request)["scan"]))
