"""Every scenario file, on every rig."""

import os

import pytest

from blockpost.rigs.choice import open_rig
from blockpost.rigs.virtual import VirtualProcessor
from blockpost.scenario.parser import read_scenario
from blockpost.scenario.runner import run_scenario
from support import ROOT, SCENARIOS

DEMONSTRATIONS = sorted((ROOT / "boards" / "layouts").rglob("*.scenario"))
FILES = DEMONSTRATIONS + sorted(SCENARIOS.rglob("*.scenario"))
# The chip is slower than real time, so it takes the folders that test the board itself.
ON_THE_CHIP = [
    path
    for path in FILES
    if path.parent.name in ("layouts", "board", "tyer")
    or path.stem in ("one_train", "one_pico_and_no_host")
    or os.environ.get("EVERY_SCENARIO")
]


def name(path):
    return f"{path.parent.name}/{path.stem}"


def check(path, rig):
    scenario = read_scenario(path)
    history = []
    scenario.world.timeline.history_watchers.append(history.append)
    result = run_scenario(scenario, open_rig(rig))
    assert result.outcome == "passed", f"{result.message}\n{result.details}"
    return history


@pytest.mark.parametrize("path", FILES, ids=name)
def test_on_sim_and_micropython_alike(path):
    assert sorted(check(path, "sim")) == sorted(check(path, "micropython"))


@pytest.mark.chip
@pytest.mark.parametrize("path", ON_THE_CHIP, ids=name)
def test_on_chip(path):
    assert check(path, "chip")


@pytest.mark.parametrize("path", DEMONSTRATIONS + sorted(SCENARIOS.glob("tyer/*")), ids=name)
def test_leaving_out_idle_scans_changes_nothing(path, monkeypatch):
    skipping = check(path, "sim")
    end_step = VirtualProcessor.end_step

    def scan_every_millisecond(self):
        events = end_step(self)
        if self._scanning:
            self.quiet_until_us = self._free_us
        return events

    monkeypatch.setattr(VirtualProcessor, "end_step", scan_every_millisecond)
    assert sorted(check(path, "sim")) == sorted(skipping)
