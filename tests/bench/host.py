"""Figures of the host tools, in processor time, so that a busy machine changes them little."""

import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from support import ROOT

_RUN = """\
import resource, sys, time
from pathlib import Path
from blockpost.rigs.sim import SimRig
from blockpost.scenario.parser import read_scenario
from blockpost.scenario.runner import run_scenario
began = time.process_time()
result = run_scenario(read_scenario(Path(sys.argv[1])), SimRig())
assert result.outcome == "passed", result.message
peak_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(result.simulated_seconds, time.process_time() - began, peak_kb / 1000)
"""


def bells(boards, hours):
    """Each pair of boxes exchanges a beat every 10 s. Returns simulated s, processor s and MB."""
    layout, beats = ["format = 1"], []
    for pair in range(boards // 2):
        for box in "AB":
            layout.append(f'[boards.{box}{pair}.instruments.far]\ntype = "tyer"\nline = "L{pair}"')
            beats.append(f"tap {box}{pair}.far.plunger")
        layout.append(f"[lines.L{pair}]")
    rest_ms = 20_000 - 300 * len(beats)
    rounds = round(hours * 180)
    steps = ["layout bells.toml", f"repeat {rounds}", *beats[::2], f"wait {rest_ms // 2} ms"]
    steps += [*beats[1::2], f"wait {rest_ms // 2} ms", "end"]
    steps.append(f"expect A0.far.bell strokes {rounds}")
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "bells.toml").write_text("\n".join(layout))
        scenario = Path(name) / "bells.scenario"
        scenario.write_text("\n".join(steps))
        printed = subprocess.check_output([sys.executable, "-c", _RUN, scenario], text=True)
    return [float(figure) for figure in printed.split()]


def sim():
    for boards, hours in ((2, 1), (2, 10), (4, 1), (40, 1)):
        simulated_s, taken_s, peak_mb = bells(boards, hours)
        speed = f"{simulated_s / taken_s:.0f} times real time"
        yield f"{boards} boards for {hours} h: {taken_s:.1f} s, {speed}, {peak_mb:.0f} MB"


def check():
    def seconds():
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [sys.executable, "-m", "blockpost", "check", "firth_leake"]
        subprocess.run(command, check=True, capture_output=True, cwd=ROOT)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    yield f"blockpost check firth_leake: {statistics.median(seconds() for _ in range(5)):.2f} s"


BENCHMARKS = {"sim": sim, "check": check}
