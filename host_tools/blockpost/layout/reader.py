"""Turns a layout file into a checked Layout, or reports all of its mistakes."""

from functools import partial
from pathlib import Path

from .. import bundled
from ..problems import BadValueError, UserError, quote, suggest
from ..quantities import read_flag
from .boards import read_board
from .bridge import read_bridge
from .code_books import read_code_book
from .instruments import Changes, InstrumentReader
from .line_checks import fit_lines
from .lines import join_lines, read_lines
from .load_checks import check_loads, follow_active_level, set_circuits_apart
from .model import BoardPlan, Layout
from .neighbours import join_neighbours
from .pin_assignment import assign_pins
from .pin_checks import check_pins
from .pin_record import Record, read_record, report_moves
from .routes import join_routes, read_routes
from .toml_file import TomlFile
from .toml_table import Place, Table, read_one_line

FORMAT = 1
MOST_BOARDS = 100
MOST_INSTRUMENTS = 8  # on one board
_LONGEST_TITLE = 120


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
    set_circuits_apart(layout)
    fit_lines(layout)
    for board in layout.boards.values():
        recorded = record.get(board.name.casefold(), {})
        if check_pins(board):
            assign_pins(board, recorded)
            report_moves(board, recorded)
            follow_active_level(board)
            check_loads(board)
    file.raise_errors()
    layout.warnings = file.problems
    return layout


class _Reader:
    def __init__(self, path: Path, changes: Changes) -> None:
        self._path = path
        self._changes = changes
        self._unread: dict[str, str] = {}  # instruments with a mistake, and their lines

    def read(self, top: Table) -> Layout:
        _check_format(top)
        name = top.get("name", partial(read_one_line, longest=_LONGEST_TITLE), self._path.stem)
        routes = read_routes(top.table("routes"))
        posts = {post.key: post for route in routes.values() for post in route}
        folder = self._path.parent
        lines = read_lines(top.table("lines"))
        reader = InstrumentReader(folder, self._changes, read_code_book(top, folder), posts, lines)
        tables = top.table("boards")
        tables.lead_with([post.station for post in posts.values()])
        if len(tables) > MOST_BOARDS:
            tables.place.error(f"more than the limit of {MOST_BOARDS} boards", "Split the layout.")
            top.place.file.raise_errors()
        if not (tables or routes):
            top.place.missing(
                "there are no boards", "`blockpost new` writes a layout to start from."
            )
        boards = {name: self._board(name, table, reader) for name, table in tables.named_tables()}
        built_in = folder == bundled.LAYOUTS
        layout = Layout(name, self._path, built_in, boards, lines)
        join_lines(layout.lines, list(layout.instruments().values()), list(self._unread.values()))
        join_routes(routes, layout)
        layout.bridge = read_bridge(top.table("bridge"), layout)
        top.finish()
        return layout

    def _board(self, name: str, table: Table, reader: InstrumentReader) -> BoardPlan:
        board = read_board(name, table, self._path.parent)
        tables = table.table("instruments")
        unattended = table.get("unattended", read_flag, False)
        table.finish()
        posts = reader.posts.values()
        tables.lead_with([p.name for p in posts if p.station.casefold() == name.casefold()])
        if not tables:
            advice = f"Add a table [boards.{name}.instruments.NAME]."
            table.place.missing("this board has no instruments", advice)
        if len(tables) > MOST_INSTRUMENTS:
            cause = f"more than the limit of {MOST_INSTRUMENTS} instruments on a board"
            tables.place.error(cause, "Use another board.")
            return board
        for instrument_name, entry in tables.named_tables():
            if instrument := reader.read(name, instrument_name, entry, unattended):
                board.instruments[instrument_name] = instrument
            else:
                self._unread[f"{name}.{instrument_name}".casefold()] = str(entry.raw("line"))
        join_neighbours(board, set(self._unread))
        return board


def _check_format(top: Table) -> None:
    version = top.raw("format")
    if version is None:
        top.place.missing('"format" is missing', f"Make format = {FORMAT} the first line.")
    elif str(version).strip() not in (str(FORMAT), f"{FORMAT}.0"):
        (top.place / "format").error(
            f"this blockpost reads format {FORMAT}, not {quote(version)}",
            f"Write format = {FORMAT}, or install a newer blockpost if the layout came from one.",
        )
