"""Writes a violation as a scenario, and tries it on the whole firmware."""

import os
import textwrap
from dataclasses import replace
from itertools import count
from pathlib import Path

from ..layout.model import Layout
from ..problems import FileError
from ..rigs.choice import open_rig
from ..scenario.parser import parse_scenario, read_scenario
from ..scenario.runner import run_scenario
from ..text_files import write_file
from .prover import Violation
from .section import WAY_BACK, Property, lineman_steps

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


def with_the_way_back(layout: Layout, violation: Violation, folder: Path) -> Violation:
    """Adds what a lineman would do, and expects rest of the first output that is not at rest."""
    plans = [role.plan for role in violation.section.roles]
    boards = list(dict.fromkeys(plan.board for plan in plans))
    probe = replace(violation, expectation=f"expect {boards[0]}.flash idle within 2 s")
    try:
        start = _values_after(layout, replace(probe, steps=[]), folder)
        steps = [*violation.steps, "say The lineman puts everything back, and resets both ends."]
        steps += [f"power {board} on" for board in boards]
        trapped = _values_after(layout, replace(probe, steps=steps), folder)
        handles = [f"{plan.path}.{port}" for plan in plans for port in plan.inputs]
        moved = [port for port in handles if trapped.get(port) != start.get(port)]
        steps += [f"set {port} {start[port]}" for port in moved]
        steps += [step for plan in plans for step in lineman_steps(plan.path)]
        end = _values_after(layout, replace(probe, steps=steps), folder)
    except FileError:
        return violation
    for port in (f"{plan.path}.{name}" for plan in plans for name in plan.outputs):
        if end.get(port) != start.get(port):
            return Violation(violation.section, steps, f"expect {port} {start[port]}")
    return violation


def _values_after(layout: Layout, violation: Violation, folder: Path) -> dict[str, str]:
    text = _scenario_text(layout, WAY_BACK, violation, folder)
    scenario = parse_scenario(folder / "trial.scenario", text)
    run_scenario(scenario, open_rig("sim"))
    return {name: signal.value for name, signal in scenario.world.timeline.signals.items()}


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
    heard = [f"feed {port} off" for port in layout.bridge.jmri.inputs]
    return "\n".join([*lines, "", *heard, *violation.steps, violation.expectation, ""])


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
