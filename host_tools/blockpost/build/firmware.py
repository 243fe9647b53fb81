"""Compiles the firmware with mpy-cross."""

import ast
import hashlib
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
_USED_BY_THE_LINE = {"one_wire"}


def firmware_files(type_names: set[str], unattended: set[str]) -> Files:
    """A board carries only its own types of instrument and signaller: the rest of the flash
    shares the wear.
    """
    needed = _with_imports("instruments", type_names | _USED_BY_THE_LINE)
    spare = _with_imports("instruments", set(instrument_types())) - needed
    left_out = {f"{_PACKAGE.name}/instruments/{name}.mpy" for name in spare}
    signallers = _with_imports("signaller", unattended | {"__init__"}) if unattended else set()
    spare = {path.stem for path in (_PACKAGE / "signaller").glob("*.py")} - signallers
    left_out |= {f"{_PACKAGE.name}/signaller/{name}.mpy" for name in spare}
    return {path: code for path, code in _compiled().items() if path not in left_out}


@cache
def firmware_digest() -> str:
    """Of the source, so that it is the same whichever mpy-cross compiled it."""
    paths = sorted(_PACKAGE.rglob("*.py"), key=Path.as_posix)
    source = "".join(path.read_text(encoding="utf-8") for path in [bundled.MAIN_PY, *paths])
    return hashlib.sha256(source.encode()).hexdigest()[:12]


def _with_imports(folder: str, modules: set[str]) -> set[str]:
    return modules.union(*(_with_imports(folder, _imported_by(folder, each)) for each in modules))


@cache
def _imported_by(folder: str, module: str) -> set[str]:
    """Those of its own folder."""
    tree = ast.parse((_PACKAGE / folder / f"{module}.py").read_bytes())
    imports = [node for node in tree.body if isinstance(node, ast.ImportFrom) and node.level == 1]
    names = {node.module or alias.name for node in imports for alias in node.names}
    return {name for name in names if (_PACKAGE / folder / f"{name}.py").is_file()}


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
