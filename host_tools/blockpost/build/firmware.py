"""Compiles the firmware with mpy-cross."""

import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import mpy_cross

from .. import bundled
from ..catalogue import instrument_types
from ..problems import UserError
from ..rigs.processor import Files

_PACKAGE = bundled.FIRMWARE_PACKAGE


def firmware_files(type_names: set[str]) -> Files:
    """A board carries only the types of instrument that it has."""
    types = instrument_types()
    needed = {base for name in type_names for base in types[name].__mro__}
    spare = {
        f"{_PACKAGE.name}/instruments/{name}.mpy" for name in types if types[name] not in needed
    }
    return {path: code for path, code in _compiled().items() if path not in spare}


@cache
def _compiled() -> Files:
    sources = sorted(_PACKAGE.rglob("*.py"))
    with ThreadPoolExecutor() as pool:
        files = dict(pool.map(_compile, sources))
    return files | {"main.py": bundled.MAIN_PY.read_bytes()}


def _compile(source: Path) -> tuple[str, bytes]:
    name = source.relative_to(_PACKAGE.parent)
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "compiled.mpy"
        compiler = mpy_cross.run(
            *("-s", name.as_posix(), "-o", target, source),
            stderr=subprocess.PIPE,
            text=True,
        )
        _, complaint = compiler.communicate()
        if compiler.returncode:
            raise UserError(f"mpy-cross cannot compile {name}:\n{complaint}")
        return name.with_suffix(".mpy").as_posix(), target.read_bytes()
