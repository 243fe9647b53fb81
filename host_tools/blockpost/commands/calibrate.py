"""blockpost calibrate"""

import math
from collections.abc import Sequence

from ..commissioning.line_meter import EndReadings, LineMeter
from ..commissioning.line_verdict import LEAST_LEAK_MA, Verdict, judge, margin_percent
from ..layout.model import Layout, LinePlan
from ..layout.reader import find_layout, load_layout
from ..problems import UserError, choose
from ..usb.boards import Boards, connect
from ..usb.clock import SharedClock
from ..usb.holding import holding


def calibrate_lines(name: str, wanted: Sequence[str], ports: Sequence[str]) -> int:
    layout = load_layout(find_layout(name))
    lines = _chosen_lines(layout, wanted)
    names = {end.board for line in lines for end in line.ends}
    plans = [plan for plan in layout.boards.values() if plan.name in names]
    faulty = False
    with connect(layout, ports, plans) as boards:
        boards.require_up_to_date()
        boards.require_remote("Calibrating")
        with holding(boards):
            clock = SharedClock(boards)
            for line in lines:
                ends = LineMeter(boards, clock, line).measure()
                verdict = judge(layout, ends)
                _print_figures(line, ends, verdict, _last_time(boards, line))
                for trouble in verdict.troubles:
                    print(f"  FAULT: {trouble}")
                if not verdict.troubles:
                    _store(boards, ends, verdict)
                print("  Nothing was stored." if verdict.troubles else "  Stored at both ends.")
                faulty |= bool(verdict.troubles)
    return int(faulty)


def _chosen_lines(layout: Layout, wanted: Sequence[str]) -> list[LinePlan]:
    wired = {name: line for name, line in layout.lines.items() if not line.internal}
    if not wired:
        raise UserError(
            "This layout has no line wire to measure. `blockpost selftest` tries other circuits."
        )
    names = dict.fromkeys(choose(name, wired, "line") for name in wanted)
    return [wired[name] for name in names or wired]


def _last_time(boards: Boards, line: LinePlan) -> str:
    end = line.ends[0]
    for part in boards.ask(end.board, "state").lines:
        if part.get("instrument") == end.name and part["calibration"]:
            return f"; last time {part['calibration']['ohms']} ohm"
    return ""


def _print_figures(line: LinePlan, ends: list[EndReadings], verdict: Verdict, last: str) -> None:
    print(f"Line {line.name}, from {ends[0].end.path} to {ends[1].end.path}")
    if verdict.resistance_ohm is None:
        return
    limit_kohm = min(each.end.battery_v for each in ends) / LEAST_LEAK_MA
    leakage = f"{verdict.leakage_ohm:.0f} ohm"
    if verdict.leakage_ohm == math.inf:
        leakage = f"none found (more than {limit_kohm:.0f} kohm)"
    declared = f"the layout says {line.resistance_ohm:g} ohm{last}"
    print(f"  resistance  {verdict.resistance_ohm:.0f} ohm ({declared})")
    print(f"  leakage     {leakage}")
    print(f"  polarity    {'crossed' if verdict.crossed else 'straight'}")
    width = max(len(each.end.path) for each in ends)
    print(f"  {'from':<{width}}  current    nominal      sent  received  margin")
    for each in ends:
        for beat in each.beats:
            print(
                f"  {each.end.path:<{width}}  {beat.way:<8}  {beat.nominal_ma:5} mA  "
                f"{beat.sent_ma:+5.0f} mA  {beat.received_ma:+5.0f} mA  "
                f"{margin_percent(beat):4.0f} %"
            )


def _store(boards: Boards, ends: list[EndReadings], verdict: Verdict) -> None:
    leak_ohms = 0 if verdict.leakage_ohm == math.inf else verdict.leakage_ohm
    figures = f"{verdict.resistance_ohm:.0f} {leak_ohms:.0f}"
    for each in ends:
        boards.ask(each.end.board, f"calibrate {each.end.name} {each.zero} {figures}")
