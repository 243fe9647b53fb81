"""blockpost run"""

import os
import sys
from pathlib import Path

from ..layout.reader import find_layout
from ..problems import FileError, UserError
from ..rigs.choice import open_any_rig
from ..scenario.junit import junit_xml
from ..scenario.parser import Scenario, read_scenario
from ..scenario.runner import Result, run_scenario
from ..scenario.waveform import Waveform
from ..text_files import write_file

_USERS_OWN_FILES = (".scenario", ".toml", ".json")


def run_files(
    named: list[Path],
    rig_name: str,
    junit: Path | None,
    vcd: Path | None,
    layout: str | None,
    ports: list[str],
) -> int:
    paths = [path for each in named for path in _scenario_files(each)]
    _check_reports([report for report in (junit, vcd) if report], paths)
    scenarios, mistakes = _read_all(paths, None if layout is None else find_layout(layout))
    if mistakes:
        if junit:
            write_file(junit, junit_xml(mistakes, rig_name))
        raise UserError("\n".join(dict.fromkeys(mistake.message for mistake in mistakes)))
    rig = open_any_rig(rig_name, ports)
    for warning in dict.fromkeys(w for each in scenarios for w in each.world.layout.warnings):
        print(warning, file=sys.stderr)
    waveform = Waveform(scenarios) if vcd else None
    results = []
    for scenario in scenarios:
        results.append(run_scenario(scenario, rig))
        if results[-1].outcome == "error":
            break
        _print_result(results[-1], rig.clock)
    if junit:
        write_file(junit, junit_xml(results, rig.name))
    if vcd and waveform:
        write_file(vcd, waveform.finish())
    if results[-1].outcome == "error":
        raise UserError(results[-1].message)
    outcomes = [result.outcome for result in results]
    counts = [f"{outcomes.count(o)} {o}" for o in ("passed", "failed", "skipped") if o in outcomes]
    print(f"{', '.join(counts)} on {rig.name}")
    return int("failed" in outcomes)


def _scenario_files(path: Path) -> list[Path]:
    if not os.path.isdir(path):
        return [path]
    found = sorted(path.rglob("*.scenario"))
    if not found:
        raise UserError(f"{path}: there is no .scenario file in this folder")
    return found


def _check_reports(reports: list[Path], scenarios: list[Path]) -> None:
    """Before a long run, and before a slip of the hand overwrites somebody's work."""
    taken = {os.path.realpath(path) for path in scenarios}
    for report in reports:
        own = report.suffix.casefold() in _USERS_OWN_FILES and report.exists()
        if own or os.path.realpath(report) in taken:
            raise UserError(f"{report}: a report would overwrite this file. Choose another name.")
        taken.add(os.path.realpath(report))
        folder = next(each for each in report.absolute().parents if each.exists())
        usable = report.exists() or (folder.is_dir() and os.access(folder, os.W_OK))
        if report.is_dir() or not usable:
            raise UserError(f"{report}: a report cannot be written here. Choose another name.")


def _read_all(paths: list[Path], layout: Path | None) -> tuple[list[Scenario], list[Result]]:
    scenarios, mistakes = [], []
    for path in paths:
        try:
            scenarios.append(read_scenario(path, layout))
        except FileError as error:
            mistakes.append(Result(path, "error", str(error)))
    return scenarios, mistakes


def _print_result(result: Result, clock: str) -> None:
    if result.outcome == "passed":
        print(f"PASS {result.path} ({result.simulated_seconds:.1f} s {clock})", flush=True)
    elif result.outcome == "skipped":
        print(f"SKIP {result.path}: {result.message}", flush=True)
    else:
        print(f"FAIL {result.message}\n{result.details}", flush=True)
    if result.counters:
        print(f"    counted by {result.counters}", flush=True)
