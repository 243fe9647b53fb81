"""Runs a scenario on a rig, and says how it went."""

import textwrap
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..rigs.processor import Rig
from ..world.world import StartError
from .parser import Scenario
from .step import ExpectationError, Step

_EVENTS_SHOWN = 15


@dataclass
class Result:
    path: Path
    outcome: Literal["passed", "failed", "skipped", "error"]
    message: str = ""
    details: str = ""
    seconds: float = 0
    simulated_seconds: float = 0


def run_scenario(
    scenario: Scenario, rig: Rig, perform: Callable[[Step], object] = lambda step: step.run()
) -> Result:
    world = scenario.world
    for board in world.layout.boards.values():
        if rig.models and board.model.name not in rig.models:
            reason = f"the {rig.name} rig cannot emulate board {board.name}, a {board.model.title}"
            return Result(scenario.path, "skipped", reason)
    result = Result(scenario.path, "passed")
    began = time.monotonic()
    place = str(scenario.path)
    try:
        world.start(rig)
        for step in scenario.steps:
            place = f"{scenario.path}:{step.line}: {step.text}"
            perform(step)
    except (ExpectationError, StartError) as error:
        events = [str(happening) for happening in world.timeline.history][-_EVENTS_SHOWN:]
        result.outcome = "failed"
        result.message = f"{place}\n{textwrap.indent(str(error), '    ')}"
        result.details = "\n".join(["    last events:", *events])
    finally:
        rig.release()
    result.seconds = time.monotonic() - began
    result.simulated_seconds = world.timeline.now_us / 1e6
    return result
