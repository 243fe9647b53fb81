"""The long flash runs: PYTHONPATH=tests python -m campaign.flash --help"""

import argparse
import sys
import time
from collections import Counter

from ..rules import Violation
from . import wear
from .damage import restart_with_damage
from .demonstrations import DEMONSTRATIONS, demonstrate
from .power_cuts import cuts_of, restart_after

_MODELS = ("pico", "pico_w")  # the others have more blocks
_LEAST_YEARS = 20
_DAYS = round(_LEAST_YEARS * 365.25)


def _fails(check, *arguments):
    try:
        check(*arguments)
    except Violation as violation:
        print(f"FAILED: {arguments}: {violation}", flush=True)
        return True
    return False


def _report(name, tally):
    print(f"{name:16}" + ", ".join(f"{what} {count}" for what, count in tally.items()), flush=True)


def power_cuts(name, tally):
    for cut in cuts_of(name, tally):
        tally.update(restarts=1, failures=int(_fails(restart_after, cut)))


def damage(name, tally):
    """Every board, at four moments."""
    world = demonstrate(name).world
    for board in world.boards:
        for time_us in [world.timeline.now_us * fifth // 5 for fifth in (1, 2, 3, 4)]:
            tally.update(failures=int(_fails(restart_with_damage, name, board, time_us, tally)))


def life(names):
    traffic = {name: wear.Traffic.of(name) for name in names}
    erases = {name: wear.erases_a_day(each).total() for name, each in traffic.items()}
    for name, each in traffic.items():
        print(
            f"{name:16}{len(each.writes) / 2 / each.trains:.0f} records a train, "
            f"{erases[name]:.0f} erases a day; years if spread evenly: "
            + ", ".join(f"{model} {wear.years_if_even(each, model):.0f}" for model in _MODELS)
        )
    name = max(erases, key=erases.get)
    found = []
    for model in _MODELS:
        for daily in (False, True):
            found.append(wear.years_of_the_most_worn_block(traffic[name], model, _DAYS, daily))
            use = "switched on daily" if daily else "left on"
            print(f"{name} on a {model} {use}: {found[-1]:.1f} years", flush=True)
    return min(found) > _LEAST_YEARS


def main():
    parser = argparse.ArgumentParser(prog="campaign.flash", description="Flash, on real littlefs.")
    parser.add_argument("--part", action="append", choices=("power_cuts", "damage", "life"))
    parser.add_argument("--demonstration", action="append", choices=DEMONSTRATIONS)
    arguments = parser.parse_args()
    names = arguments.demonstration or DEMONSTRATIONS
    parts = arguments.part or ("power_cuts", "damage", "life")
    failed = False
    for part in (power_cuts, damage):
        if part.__name__ in parts:
            total = Counter()
            for name in names:
                part(name, tally := Counter())
                _report(name, tally)
                total.update(tally)
            _report(f"all {part.__name__} ", total)
            failed |= total["failures"] > 0
    if "life" in parts:
        failed |= not life(names)
    print(f"{time.process_time():.0f} s of CPU time")
    return failed


if __name__ == "__main__":
    sys.exit(main())
