"""Any one wire or board fails at any stage of the article's two-train run."""

import os
from functools import cache

import pytest

from blockpost.rigs.sim import SimRig
from blockpost.scenario.parser import parse_scenario
from support import SCENARIOS, world_of

RUN = SCENARIOS / "nord_sud" / "two_trains.scenario"
MOVES = [line for line in RUN.read_text().splitlines() if line.startswith(("tap", "set", "pass"))]
FREEDOM = {"dark": 0, "double_red": 0, "red": 1, "green": 2, "white": 3}
WORLD = world_of("nord_sud")
FAULTS = [f"power {board} off" for board in WORLD.boards] + [
    f"line {name} cut {wire}"
    for name, cable in WORLD.mechanisms.cables.items()
    for wire in cable.wires
]
STRIDE = 1 if os.environ.get("EVERY_STAGE") else 4  # `make day` takes every stage


@cache
def aspects(fault="say", stage=0):
    """For each move and post: the freest aspect during the move, and the one after it."""
    lines = ["layout nord_sud", *MOVES[:stage], fault, *MOVES[stage:], "expect I.exit.fault off"]
    scenario = parse_scenario(RUN, "\n".join(lines))
    world = scenario.world
    world.start(SimRig())
    signals = [post.aspect for post in world.mechanisms.posts.values()]
    freest = {}
    world.timeline.signal_watchers.append(
        lambda s: s in freest and freest.update({s: max(freest[s], FREEDOM[s.value])})
    )
    seen = {}
    moves = iter(enumerate(MOVES))
    for step in scenario.steps[:-1]:
        if step.text == fault:
            step.run()
            continue
        freest.update({signal: FREEDOM[signal.value] for signal in signals})
        step.run()
        world.run(500_000)
        move = next(moves)
        for signal in signals:
            seen[move, signal.name, "during"] = freest[signal]
            seen[move, signal.name, "after"] = FREEDOM[signal.value]
    return seen


@pytest.mark.parametrize("fault", FAULTS)
def test_no_aspect_is_freer_than_in_the_undisturbed_run(fault):
    usual = aspects()
    for stage in range(FAULTS.index(fault) % STRIDE, len(MOVES), STRIDE):
        freer = [key for key, shown in aspects(fault, stage).items() if shown > usual[key]]
        assert not freer, f"{fault} before move {stage}"


def test_a_fault_is_felt():
    assert aspects("line I-II cut clear", 0) != aspects()
