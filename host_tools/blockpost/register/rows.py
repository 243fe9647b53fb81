"""Turns a board's events into the rows of a train register."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from blockpost_firmware.console import HELD, NORMAL, REMOTE, RESUMING, TRIAL

GAP = "gap"

_MODES = {
    NORMAL: "back in ordinary service",
    REMOTE: "worked from a computer",
    HELD: "taken out of service for a test",
    TRIAL: "a test begins",
    RESUMING: "the test is over",
}
_CAUSES = {"power": "switched on", "reset": "restarted", "watchdog": "restarted by its watchdog"}


@dataclass(frozen=True)
class Row:
    time: datetime
    board: str
    instrument: str
    kind: str  # bell, indication, staffs, seal, fault, cleared, refused, board or gap
    text: str
    mode: str = NORMAL
    run: str = ""  # with `number`, its place in the board's own memory
    number: int | None = None


def _words(name: object) -> str:
    return str(name).replace("_", " ")


def describe(event: dict[str, Any]) -> tuple[str, str, str]:
    """Its instrument, its kind and its text."""
    kind, instrument = event["event"], event.get("instrument", "")
    if kind == "change":
        instrument, _, port = event["port"].partition(".")
        if port == "staffs":
            return instrument, "staffs", f"staffs in the instrument: {event['value']}"
        return instrument, "indication", f"{_words(port)}: {_words(event['value'])}"
    if kind == "code":
        # With its meaning in the same cell, no spreadsheet takes 3-1 for a date.
        held = " (last beat held)" if event["held"] else ""
        meaning = event["meaning"] or "not in the code book"
        return instrument, "bell", f"{event['code']}{held}: {meaning}"
    if kind == "seal":
        return instrument, kind, f"{_words(event['key'])} used: broken seal {event['count']}"
    if kind == "started":
        return "", "board", _CAUSES.get(event["cause"], event["cause"])
    if kind == "mode":
        return "", "board", _MODES.get(event["mode"], event["mode"])
    if kind == "halted":
        return "", "fault", f"the board has halted: {event['reason']}"
    if kind == "resting":
        return "", "fault", f"the coil on {event['pin']} was cut off to rest"
    hidden = ("reply", "event", "n", "ms", "s", "mode", "instrument")
    return instrument, kind, ", ".join(str(v) for name, v in event.items() if name not in hidden)


def lost_text(count: int) -> str:
    return f"{count} {'event is' if count == 1 else 'events are'} missing here"
