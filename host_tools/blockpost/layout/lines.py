"""Reads the lines, and joins each to its two instruments."""

import math

from ..problems import choose
from ..quantities import INDUCTANCE, RESISTANCE, read_flag
from .model import InstrumentPlan, LinePlan
from .toml_table import Table

HIGHEST_RESISTANCE_OHM = 1e9
_DEFAULT_RESISTANCE_OHM = 20.0
_DEFAULT_INDUCTANCE_MH = 200.0


def read_lines(tables: Table) -> dict[str, LinePlan]:
    lines = {}
    for name, table in tables.named_tables():
        lines[name] = LinePlan(
            name,
            table.place,
            table.get("resistance", lambda v: RESISTANCE.read(v, 0, 1e6), _DEFAULT_RESISTANCE_OHM),
            table.get(
                "inductance", lambda v: INDUCTANCE.read(v, 0, 20_000), _DEFAULT_INDUCTANCE_MH
            ),
            table.get("leakage", lambda v: RESISTANCE.read(v, 1, HIGHEST_RESISTANCE_OHM), math.inf),
            internal=table.get("internal", read_flag, False),
        )
        table.finish()
    return lines


def join_lines(
    lines: dict[str, LinePlan], instruments: list[InstrumentPlan], unread_ends: list[str]
) -> None:
    """`unread_ends` are the lines of instruments that have a mistake of their own."""
    for instrument in instruments:
        if not instrument.line:
            continue
        place = instrument.place / "line"
        if not lines:
            place.missing("there is no such line", f"Add a table [lines.{instrument.line}].")
            continue
        with place.checking():
            instrument.line = choose(instrument.line, lines, "line")
            lines[instrument.line].ends.append(instrument)
    excused = {name.casefold() for name in unread_ends}
    for line in lines.values():
        if len(line.ends) == 2:
            _match_ends(line, *line.ends)
        elif len(line.ends) > 2 or line.name.casefold() not in excused:
            named = ", ".join(end.path for end in line.ends) or "none"
            line.place.missing(
                f"a line needs two ends, and this has {len(line.ends)} ({named})",
                f'Give exactly two instruments line = "{line.name}".',
            )


def _match_ends(line: LinePlan, first: InstrumentPlan, second: InstrumentPlan) -> None:
    first.far_end, second.far_end = second, first
    if line.internal and first.board != second.board:
        (line.place / "internal").error(
            "an internal line has both ends on one board",
            "Move both instruments to one board, or leave internal out.",
        )
    if first.type_name != second.type_name:
        line.place.error(
            f"its ends do not match: {first.path} is {first.type_name}, "
            f"and {second.path} is {second.type_name}",
            "Give both ends the same type.",
        )
