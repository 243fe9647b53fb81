"""Turns a layout file into a checked Layout, or reports all of its mistakes."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from blockpost_firmware.instruments.declare import STROKE

from .. import bundled
from ..catalogue import instrument_types
from ..problems import BadValueError, UserError, choose, quote, suggest
from ..quantities import read_flag
from ..text_files import is_one_line
from . import ports
from .code_books import built_in_book, read_code_book
from .hardware import BUS_PINS, MODELS, read_pin
from .line_pins import read_line_pins
from .lines import join_lines, read_lines
from .model import OUTPUT, BoardPlan, InstrumentPlan, Layout, Terminal
from .options import read_options
from .pin_assignment import assign_pins
from .pin_checks import check_pins
from .pin_record import Record, read_record, report_moves
from .toml_file import TomlFile
from .toml_table import Place, Table, read_name, read_text_value

FORMAT = 1
MOST_BOARDS = 100
MOST_INSTRUMENTS = 8  # on one board
_LONGEST_TITLE = 120


@dataclass
class Changes:
    """What a scenario alters for its own run, by instrument (A.to_B)."""

    options: dict[str, dict[str, Any]] = field(default_factory=dict)
    fitted: dict[str, set[str]] = field(default_factory=dict)


def find_layout(name: str, folder: Path = Path()) -> Path:
    """A built-in name, or a path from that folder."""
    built_in = bundled.names_in(bundled.LAYOUTS)
    if name.casefold() in built_in:
        return bundled.LAYOUTS / f"{name.casefold()}.toml"
    path = folder / name.replace("\\", "/")
    try:
        if path.exists():
            return path
    except (OSError, ValueError):
        pass  # not even a possible name
    raise BadValueError(
        f"there is no layout file or built-in layout {quote(name)}", suggest(name, built_in)
    )


def load_layout(path: Path, changes: Changes | None = None, built: Record | None = None) -> Layout:
    """`built` gives the pins of an earlier build, for boards that the pin record lacks."""
    file = TomlFile(path)
    layout = _Reader(path, changes or Changes()).read(Table(Place(file), file.data))
    try:
        record = (built or {}) | read_record(path)
    except UserError:
        file.raise_errors()
        raise
    for board in layout.boards.values():
        recorded = record.get(board.name.casefold(), {})
        if check_pins(board):
            assign_pins(board, recorded)
            report_moves(board, recorded)
    file.raise_errors()
    layout.warnings = file.problems
    return layout


class _Reader:
    def __init__(self, path: Path, changes: Changes) -> None:
        self._path = path
        self._changes = changes
        self._code_book: dict[str, str] | None = None
        self._unread_ends: list[str] = []

    def read(self, top: Table) -> Layout:
        _check_format(top)
        name = top.get("name", _read_title, self._path.stem)
        self._code_book = read_code_book(top, self._path.parent)
        tables = top.table("boards")
        if len(tables) > MOST_BOARDS:
            tables.place.error(f"more than the limit of {MOST_BOARDS} boards", "Split the layout.")
            top.place.file.raise_errors()
        if not tables:
            top.place.missing(
                "there are no boards", "`blockpost new` writes a layout to start from."
            )
        boards = {name: self._board(name, table) for name, table in tables.named_tables()}
        built_in = self._path.parent == bundled.LAYOUTS
        layout = Layout(name, self._path, built_in, boards, read_lines(top.table("lines")))
        join_lines(layout.lines, list(layout.instruments().values()), self._unread_ends)
        top.finish()
        return layout

    def _board(self, name: str, table: Table) -> BoardPlan:
        model = MODELS[table.get("model", lambda v: choose(str(v), MODELS, "model"), "pico")]
        remote = table.get("remote", read_flag, False)
        bus = _read_bus(table.table("shift_registers"))
        board = BoardPlan(name, model, table.place, remote, {}, bus)
        tables = table.table("instruments")
        table.finish()
        if not tables:
            advice = f"Add a table [boards.{name}.instruments.NAME]."
            table.place.missing("this board has no instruments", advice)
        if len(tables) > MOST_INSTRUMENTS:
            cause = f"more than the limit of {MOST_INSTRUMENTS} instruments on a board"
            tables.place.error(cause, "Use another board.")
            return board
        for instrument_name, instrument_table in tables.named_tables():
            if instrument := self._instrument(name, instrument_name, instrument_table):
                board.instruments[instrument_name] = instrument
        return board

    def _instrument(self, board: str, name: str, table: Table) -> InstrumentPlan | None:
        types = instrument_types()
        type_name = table.get("type", lambda v: choose(str(v), types, "type"), "")
        if "type" not in table:
            table.place.missing('"type" is missing', suggest("", types))
        if not type_name:
            self._unread_ends.append(str(table.raw("line")))
            return None
        kind = types[type_name]
        path = f"{board}.{name}"
        options = read_options(kind, table, self._changes.options.get(path, {}))
        pins = table.table("pins")
        for port_name in self._changes.fitted.get(path, ()):
            pins.put(port_name, ports.AUTO)
        code_book = read_code_book(table, self._path.parent)
        if code_book is None:
            code_book = self._code_book
        instrument = InstrumentPlan(
            board,
            name,
            type_name,
            kind,
            table.place,
            options,
            {port.name: ports.read_input(name, port, pins) for port in kind.INPUTS},
            {port.name: ports.read_output(name, port, pins) for port in kind.OUTPUTS},
            read_line_pins(name, kind, pins),
            built_in_book(kind.CODE_BOOK) if code_book is None else code_book,
        )
        if instrument.line_pins:
            instrument.line = table.get("line", read_name, "")
            if "line" not in table:
                table.place.missing('"line" is missing', 'Name its line, as in line = "AB".')
        _mark_urgent(instrument)
        pins.finish("port")
        table.finish()
        return instrument


def _check_format(top: Table) -> None:
    version = top.raw("format")
    if version is None:
        top.place.missing('"format" is missing', f"Make format = {FORMAT} the first line.")
    elif str(version).strip() not in (str(FORMAT), f"{FORMAT}.0"):
        (top.place / "format").error(
            f"this blockpost reads format {FORMAT}, not {quote(version)}",
            f"Write format = {FORMAT}, or install a newer blockpost if the layout came from one.",
        )


def _read_title(value: object) -> str:
    title = read_text_value(value)
    if len(title) > _LONGEST_TITLE or not is_one_line(title):
        advice = f"Write it on one line, in up to {_LONGEST_TITLE} characters."
        raise BadValueError("this name is too long, or has control characters in it", advice)
    return title


def _read_bus(table: Table) -> dict[str, Terminal]:
    bus = {}
    for role in BUS_PINS:
        pin = table.get(role, read_pin, "")
        bus[role] = Terminal(f"shift_registers.{role}", None, OUTPUT, table.place / role, pin)
    table.finish()
    return bus


def _mark_urgent(instrument: InstrumentPlan) -> None:
    """The way from one plunger to the other bell is kept off the shift registers."""
    urgent = list(instrument.line_pins.values())
    urgent += [wiring for wiring in instrument.outputs.values() if wiring.drive == STROKE]
    urgent += [wiring for name, wiring in instrument.inputs.items() if name == "plunger"]
    for wiring in urgent:
        for terminal in wiring.terminals:
            terminal.urgent = True
