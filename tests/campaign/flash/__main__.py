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

_LEAST_YEARS = 20
_DAYS = 200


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
    """Every board, a third and two thirds of the way through."""
    world = demonstrate(name).world
    for board in world.boards:
        for time_us in (world.timeline.now_us // 3, world.timeline.now_us * 2 // 3):
            tally.update(failures=int(_fails(restart_with_damage, name, board, time_us, tally)))


def life(names):
    traffic = {name: wear.Traffic.of(name) for name in names}
    for name, each in traffic.items():
        print(
            f"{name:16}{len(each.writes) / each.trains:.0f} writes a train, "
            f"{wear.erases_a_day(each):.0f} erases a day, "
            f"{wear.years_if_even(each):.0f} years if spread evenly"
        )
    name = max(traffic, key=lambda name: wear.erases_a_day(traffic[name]))
    found = {}
    for model in ("pico", "pico_w"):
        found[model] = wear.years_of_the_most_worn_block(traffic[name], model, _DAYS, False)
        daily = wear.years_of_the_most_worn_block(traffic[name], model, _DAYS, True)
        print(
            f"{name} on a {model}, by its most worn block: {found[model]:.0f} years left on, "
            f"{daily:.0f} years switched on daily",
            flush=True,
        )
    return found["pico"] > _LEAST_YEARS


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
