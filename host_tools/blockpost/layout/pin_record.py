"""Remembers the pins of a layout, so that no edit and no new release moves one silently."""

import json
from pathlib import Path

from ..problems import BadValueError, FileError, Problem
from ..text_files import read_text, write_file
from .hardware import read_pin
from .model import BoardPlan, Layout

FORMAT = 1

Record = dict[str, dict[str, str]]  # board, then terminal, both casefolded


def record_path(layout_path: Path) -> Path:
    return layout_path.with_name(f"{layout_path.stem}.pins.json")


def read_record(layout_path: Path) -> Record:
    path = record_path(layout_path)
    return read_pins_file(path) if path.exists() else {}


def read_pins_file(path: Path) -> Record:
    cause = "this record of the boards' pins is damaged"
    try:
        data = json.loads(read_text(path))
        if data["format"] == FORMAT:
            return {
                board.casefold(): {name.casefold(): read_pin(pin) for name, pin in pins.items()}
                for board, pins in data["boards"].items()
            }
        cause = "this record of the boards' pins comes from a newer blockpost"
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, BadValueError):
        pass
    advice = "Restore it. Or delete it, and compare `blockpost check` with the real wiring."
    raise FileError([Problem(str(path), None, cause, advice)])


def pins_text(boards: dict[str, dict[str, str]]) -> str:
    return json.dumps({"format": FORMAT, "boards": boards}, indent=2, ensure_ascii=False) + "\n"


def report_moves(board: BoardPlan, recorded: dict[str, str]) -> None:
    for terminal in board.port_terminals() + list(board.bus.values()):
        before = recorded.get(terminal.name.casefold())
        if before and terminal.pin and terminal.pin != before:
            terminal.place.warn(
                f"{terminal.name} has MOVED from {before} to {terminal.pin}",
                f"If board {board.name} is wired, move that wire, or name the old pin again.",
            )


def write_record(layout: Layout, accept_moves: bool) -> None:
    """Until a build accepts a move, the old pin stays on record and the warning is repeated."""
    if layout.built_in:
        return
    old = read_record(layout.path)
    boards = {}
    for board in layout.boards.values():
        pins = board.pins()
        before = old.pop(board.name.casefold(), {})
        for name in pins:
            recorded = before.pop(name.casefold(), None)
            if recorded and not accept_moves:
                pins[name] = recorded
        # A port that has left the layout gets its pin back if it returns.
        boards[board.name] = pins | {
            n: pin for n, pin in before.items() if pin not in pins.values()
        }
    text = pins_text(boards | old)
    path = record_path(layout.path)
    if not path.exists() or read_text(path) != text:
        write_file(path, text)
