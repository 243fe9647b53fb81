"""Runs a scenario on a rig, and says how it went."""

import textwrap
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..rigs.processor import CannotRun, RigError, ScenarioRig
from ..world.world import StartError, World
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
    counters: str = ""  # what attached boards counted meanwhile


def run_scenario(
    scenario: Scenario,
    rig: ScenarioRig,
    perform: Callable[[Step], object] = lambda step: step.run(),
) -> Result:
    result = Result(scenario.path, "passed")
    began = time.monotonic()
    try:
        try:
            _play(scenario, rig, perform, result)
        finally:
            rig.release()
    except CannotRun as reason:
        result.outcome, result.message = "skipped", str(reason)
    except RigError as error:
        result.outcome, result.message = "error", f"{scenario.path}: {error}"
    result.seconds = time.monotonic() - began
    result.simulated_seconds = scenario.world.timeline.now_us / 1e6
    return result


def _play(
    scenario: Scenario, rig: ScenarioRig, perform: Callable[[Step], object], result: Result
) -> None:
    place = str(scenario.path)
    try:
        rig.begin(scenario)
        for step in scenario.steps:
            place = f"{scenario.path}:{step.line}: {step.text}"
            perform(step)
    except (ExpectationError, StartError) as error:
        result.outcome = "failed"
        result.message = f"{place}\n{textwrap.indent(str(error), '    ')}"
        result.details = last_events(scenario.world)
    result.counters = rig.finish()


def last_events(world: World) -> str:
    events = [str(happening) for happening in world.timeline.history][-_EVENTS_SHOWN:]
    return "\n".join(["    last events:", *events])
