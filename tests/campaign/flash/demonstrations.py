"""The built-in demonstrations, on littlefs and under the campaign's rules."""

import contextlib

from blockpost.scenario.parser import read_scenario
from blockpost.scenario.runner import run_scenario
from support import ROOT

from ..rules import Rules, require
from .rig import LittlefsRig

DEMONSTRATIONS = {
    path.stem: path for path in sorted((ROOT / "boards" / "layouts").glob("*.scenario"))
}


class _Stop(Exception):
    pass


def _stop():
    raise _Stop


def demonstrate(name, until_us=None, with_code=False, may_halt=False):
    """Returns the rules, whose world can run on. If it is stopped, every hand stays where it is."""
    scenario = read_scenario(DEMONSTRATIONS[name])
    rules = Rules(scenario.world)
    rules.may_halt = may_halt
    rig = LittlefsRig()
    rig.needs_compiled_firmware = with_code
    if until_us is not None:
        scenario.world.timeline.at(until_us, _stop)
    try:
        result = run_scenario(scenario, rig)
    except _Stop:
        return rules
    require(result.outcome == "passed", result.message)
    if until_us is not None:
        with contextlib.suppress(_Stop):
            scenario.world.run(until_us)
    return rules
