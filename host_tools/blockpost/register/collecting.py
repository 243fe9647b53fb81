"""Fetches from each board the entries that a register does not have yet."""

from datetime import datetime, timedelta

from blockpost_firmware.console import NORMAL

from ..usb.boards import Boards
from ..usb.clock import TICKS
from ..usb.connection import Message
from .rows import GAP, Row, describe, lost_text

_RESTARTED = "the board has restarted: whatever happened just before that is missing here"


def new_rows(boards: Boards, known: list[Row]) -> list[Row]:
    rows = []
    for name in boards.connections:
        last = next((row for row in reversed(known) if row.board == name and row.run), None)
        rows += _rows_after(boards, name, last)
    return sorted(rows, key=lambda row: row.time)


def _rows_after(boards: Boards, board: str, last: Row | None) -> list[Row]:
    run = boards.connections[board].run
    expected = last.number + 1 if last and last.run == run and last.number is not None else 0
    answer = boards.ask(board, f"register {expected}")
    now = datetime.now().astimezone()
    rows: list[Row] = []
    for entry in answer.lines:
        time = (now - timedelta(milliseconds=age_ms(entry, answer.reply))).astimezone()
        if last and last.run != run and not rows:
            rows.append(Row(time, board, "", GAP, _RESTARTED))
        if entry["n"] > expected:
            rows.append(Row(time, board, "", GAP, lost_text(entry["n"] - expected)))
        rows.append(Row(time, board, *describe(entry), entry.get("mode", NORMAL), run, entry["n"]))
        expected = entry["n"] + 1
    return rows


def age_ms(entry: Message, now: Message) -> int:
    """The ms give it finely, and the seconds tell how often the ms have wrapped."""
    fine_ms = (now["ms"] - entry["ms"]) % TICKS
    wraps = round(((now["s"] - entry["s"]) * 1000 - fine_ms) / TICKS)
    return int(fine_ms + max(0, wraps) * TICKS)
