"""What several test modules need."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import pytest

from blockpost import cli
from blockpost.layout.reader import find_layout, load_layout
from blockpost.rigs.choice import open_rig
from blockpost.scenario.parser import parse_scenario
from blockpost.scenario.runner import run_scenario
from blockpost.world.world import World

ROOT = Path(__file__).parent.parent
SCENARIOS = ROOT / "tests" / "scenarios"
ALL_RIGS = ["sim", "micropython", pytest.param("chip", marks=pytest.mark.chip)]

GARDEN = """\
format = 1
name = "Garden line"

[boards.A]
model = "pico"

[boards.A.instruments.to_B]
type = "tyer"
line = "AB"
pins = { plunger = "GP2" }

[boards.B]
model = "pico"

[boards.B.instruments.to_A]
type = "tyer"
line = "AB"

[lines.AB]
resistance = "20 ohm"
"""


@dataclass
class Outcome:
    status: int
    out: str
    err: str


def blockpost(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with (
        patch.object(sys, "argv", ["blockpost", *map(str, arguments)]),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as exit_info,
    ):
        cli.main()
    return Outcome(exit_info.value.code or 0, out.getvalue(), err.getvalue())


def write(name, text):
    path = Path(name)
    path.write_text(text, encoding="utf-8")
    return path


def world_of(layout_name):
    return World(load_layout(find_layout(str(layout_name))))


def play(text, rig="sim"):
    """Runs scenario text, which must pass, and returns its world."""
    scenario = parse_scenario(SCENARIOS / "inline.scenario", text)
    result = run_scenario(scenario, open_rig(rig))
    assert result.outcome == "passed", f"{result.message}\n{result.details}"
    return scenario.world
