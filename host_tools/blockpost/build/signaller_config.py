"""What the firmware needs to know of an instrument's automatic signaller."""

from typing import Any

from ..layout.model import BoardPlan, InstrumentPlan
from ..layout.unattended import TIMED


def signaller_config(board: BoardPlan, instrument: InstrumentPlan) -> dict[str, Any] | None:
    options = instrument.options
    if not options.get("unattended"):
        return None
    return {
        "seed": instrument.path,
        "codes": options["working"],
        "timed": options["trains"] == TIMED,
        "running_ms": options["running_time"],
        "patience_ms": options["patience"],
        "quiet_ms": options["quiet_spell"],
        "timetable": options["timetable"],
        "onward": _onward(board, instrument),
    }


def _onward(board: BoardPlan, instrument: InstrumentPlan) -> str | None:
    """The unattended instrument on the other side of the box, which sends its trains on."""
    others = [
        other.name
        for other in board.instruments.values()
        if other.options.get("unattended") and other.line != instrument.line
    ]
    if "onward" in instrument.options:
        return next((name for name in others if name == instrument.options["onward"]), None)
    return others[0] if len(others) == 1 else None
