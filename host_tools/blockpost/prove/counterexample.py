"""Writes a violation as a scenario, and tries it on the whole firmware."""

import os
import textwrap
from itertools import count
from pathlib import Path

from ..layout.model import Layout
from ..problems import FileError
from ..rigs.choice import open_rig
from ..scenario.parser import read_scenario
from ..scenario.runner import run_scenario
from ..text_files import write_file
from .prover import Violation
from .section import Property

_SEARCH_ONLY = ("teeth",)  # a replay cranks for long enough to move any field
_WIDTH = 100


def write_scenario(layout: Layout, broken: Property, violation: Violation, folder: Path) -> Path:
    """A file that says something else is left alone, and the name gets a number."""
    text = _scenario_text(layout, broken, violation, folder)
    paths = (
        folder / f"{layout.path.stem}-{broken.name}{f'-{number}' * (number > 1)}.scenario"
        for number in count(1)
    )
    path = next(each for each in paths if not os.path.lexists(each) or _holds(each, text))
    write_file(path, text)
    return path


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode()


def _scenario_text(layout: Layout, broken: Property, violation: Violation, folder: Path) -> str:
    about = f"Found by `blockpost prove`. The last step fails, against this: {broken.statement}"
    lines = textwrap.wrap(about, _WIDTH, initial_indent="# ", subsequent_indent="# ")
    lines.append(f"layout {_layout_name(layout, folder)}")
    for path, instrument in layout.instruments().items():
        if instrument.options.get("unattended"):
            lines.append(f"option {path}.unattended off")  # the scenario takes its handles
    for role in violation.section.roles:
        for name, value in role.options.items():
            if value != role.plan.options[name] and name not in _SEARCH_ONLY:
                lines.append(f"option {role.plan.path}.{name} {value}")
    return "\n".join([*lines, "", *violation.steps, violation.expectation, ""])


def _layout_name(layout: Layout, folder: Path) -> str:
    if layout.built_in:
        return layout.path.stem
    try:
        path = os.path.relpath(layout.path.resolve(), folder.resolve())
    except ValueError:  # another drive
        return layout.path.resolve().as_posix()
    return Path(path).as_posix() if Path(path).suffix else f"./{Path(path).as_posix()}"


def replays(path: Path) -> bool:
    """Whether it passes on the sim rig up to its last step, and fails there."""
    try:
        scenario = read_scenario(path)
    except FileError:
        return False
    result = run_scenario(scenario, open_rig("sim"))
    return result.message.startswith(f"{path}:{scenario.steps[-1].line}:")
