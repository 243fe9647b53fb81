"""Reads one instrument's table."""

from dataclasses import dataclass, field
from pathlib import Path

from blockpost_firmware.instruments.declare import STROKE

from ..catalogue import instrument_types
from ..problems import choose, suggest
from . import ports, unattended
from .code_books import CodeBook, built_in_book, read_code_book
from .line_pins import read_line_pins
from .model import InstrumentPlan, LinePlan
from .options import Options, read_options
from .routes import POST_TYPE, Post
from .toml_table import Table, read_name


@dataclass
class Changes:
    """What a scenario alters for its own run, by instrument (A.to_B)."""

    options: dict[str, Options] = field(default_factory=dict)
    fitted: dict[str, set[str]] = field(default_factory=dict)


@dataclass
class InstrumentReader:
    folder: Path
    changes: Changes
    code_book: CodeBook | None
    posts: dict[str, Post]
    lines: dict[str, LinePlan] = field(default_factory=dict)

    def read(
        self, board: str, name: str, table: Table, box_unattended: bool = False
    ) -> InstrumentPlan | None:
        path = f"{board}.{name}"
        post = self.posts.get(path.casefold())
        type_name = _read_type(table, post)
        if not type_name:
            return None
        kind = instrument_types()[type_name]
        defaults = post.options if post else {"unattended": box_unattended}
        options = read_options(kind, table, defaults) | self.changes.options.get(path, {})
        if why := kind.check_options(options):
            table.place.error(why, "Change one of these options.")
        book = self._code_book(table, kind.CODE_BOOK) if kind.CODE_BOOK else CodeBook({}, {})
        if unattended.has_signaller(kind):
            unattended.add_duties(options, table, book)
        inputs, outputs = kind.inputs_for(options), kind.outputs_for(options)
        if options.get("unattended"):
            inputs += unattended.added_inputs(type_name, options)
        pins = table.table("pins")
        for port in inputs + outputs:
            if port.name in self.changes.fitted.get(path, ()):
                pins.put(port.name, ports.AUTO)
        is_internal = self._is_on_internal_line(table) and bool(kind.CURRENTS_MA)
        instrument = InstrumentPlan(
            board,
            name,
            type_name,
            kind,
            table.place,
            options,
            {p.name: ports.read_input(name, p, _pins_for(p.name, pins, post)) for p in inputs},
            {p.name: ports.read_output(name, p, _pins_for(p.name, pins, post)) for p in outputs},
            {} if is_internal else read_line_pins(name, kind, pins),
            book.meanings,
        )
        if options.get("unattended"):
            unattended.leave_unwired(instrument, pins, is_internal)
        if kind.CURRENTS_MA:
            instrument.line = table.get("line", read_name, "")
            if "line" not in table:
                table.place.missing('"line" is missing', 'Name its line, as in line = "AB".')
        _mark_urgent(instrument)
        pins.finish("port")
        table.finish()
        return instrument

    def _code_book(self, table: Table, usual: str) -> CodeBook:
        own = read_code_book(table, self.folder) or self.code_book
        if own and own.working:
            return own
        book = built_in_book(usual)
        return CodeBook(own.meanings, book.working) if own else book

    def _is_on_internal_line(self, table: Table) -> bool:
        name = str(table.raw("line")).strip().casefold() if "line" in table else ""
        return any(line.internal and line.name.casefold() == name for line in self.lines.values())


def _read_type(table: Table, post: Post | None) -> str:
    types = [POST_TYPE] if post else list(instrument_types())
    type_name = table.get("type", lambda v: choose(str(v), types, "type"), "")
    if post:
        return POST_TYPE
    if "type" not in table:
        table.place.missing('"type" is missing', suggest("", types))
    if type_name == POST_TYPE:
        table.place.missing(
            "this post is on no route",
            'Add [routes.NAME] with stations = ["I", "II"]: its posts are named entry and exit.',
        )
        return ""
    return type_name


def _pins_for(port: str, own: Table, post: Post | None) -> Table:
    """A route's pins hold for each post that says nothing else."""
    return post.pins if post and port in post.pins and port not in own else own


def _mark_urgent(instrument: InstrumentPlan) -> None:
    """The way from one plunger to the other bell is kept off the shift registers."""
    urgent = list(instrument.line_pins.values())
    urgent += [wiring for wiring in instrument.outputs.values() if wiring.drive == STROKE]
    urgent += [wiring for name, wiring in instrument.inputs.items() if name == "plunger"]
    for wiring in urgent:
        for terminal in wiring.terminals:
            terminal.urgent = True
