"""The long runs: PYTHONPATH=tests python -m campaign --help"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

from .episode import BENCHES, Episode

_HOUR_MS = 3_600_000
_FAILURES = Path("build/campaign")
# A time that is 149 hours old looks like the future to ticks_diff, and the ticks wrap at 298.
_LONG_IDLE_HOURS = {
    "tyer": 300,
    "martin": 300,
    "firth_leake": 150,
    "cardani_single": 150,
    "staff_patterns": 150,
    "two_stations": 150,
}
_NOT_FAULTS = ("episodes", "all_ms", "idle_ms", "actions", "blunders", "trains", "failures")


def _idle_hours(bench, seed):
    """It follows from the seed, so that the seed is all that a replay needs."""
    if seed == 0:
        return _LONG_IDLE_HOURS.get(bench, 0)
    return 0.2 if seed % 10 == 0 else 0  # ticks_us turns over its sign in 9 minutes


def _run_episode(bench, seed, rig):
    outcome = Episode(bench, seed).run(idle_hours=_idle_hours(bench, seed), rig=rig)
    if outcome.violation:
        path = _FAILURES / f"{bench}-{seed}.scenario"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(outcome.scenario, encoding="utf-8")
        print(*outcome.history, f"FAILED: {outcome.violation}", sep="\n")
        print(f'Again: make campaign ARGS="--bench {bench} --first {seed} --seeds 1 --rig {rig}"')
        print(f"Its steps: {path}", flush=True)
    return outcome.tally + Counter(failures=int(bool(outcome.violation)))


def _print_row(name, tally):
    faults = sum(count for kind, count in tally.items() if kind not in _NOT_FAULTS)
    hours, idle_hours = tally["all_ms"] / _HOUR_MS, tally["idle_ms"] / _HOUR_MS
    counts = (tally["actions"], tally["trains"], faults, tally["failures"])
    print(f"{name:16}{hours - idle_hours:10.2f}{idle_hours:10.1f}", end="")
    print("".join(f"{count:10}" for count in counts), flush=True)


def main():
    parser = argparse.ArgumentParser(prog="campaign", description="The seeded pin-level campaign.")
    parser.add_argument("--bench", action="append", choices=BENCHES, help="default: all")
    parser.add_argument("--first", type=int, default=0, help="the first seed; 0 has the long idle")
    parser.add_argument("--seeds", type=int, default=10, help="how many, on each bench")
    parser.add_argument("--rig", choices=("sim", "micropython"), default="sim")
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be 1 or more")
    headings = ("working h", "idle h", "actions", "trains", "faults", "failures")
    print(f"{'bench':16}" + "".join(f"{heading:>10}" for heading in headings))
    total = Counter()
    for bench in arguments.bench or BENCHES:
        seeds = range(arguments.first, arguments.first + arguments.seeds)
        tally = sum((_run_episode(bench, seed, arguments.rig) for seed in seeds), Counter())
        _print_row(bench, tally)
        total += tally
    _print_row("all", total)
    print(", ".join(f"{kind} {total[kind]}" for kind in sorted(total) if kind not in _NOT_FAULTS))
    print(f"{total['blunders']} careless moves; {time.process_time():.0f} s of CPU time")
    return bool(total["failures"])


if __name__ == "__main__":
    sys.exit(main())
