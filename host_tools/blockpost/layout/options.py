"""Reads an instrument's options, as its type declares them."""

from functools import partial
from typing import Any

from blockpost_firmware.instruments import declare
from blockpost_firmware.instruments.base import Instrument

from ..problems import choose
from ..quantities import TIME, read_count, read_flag
from . import unattended
from .toml_table import Table, read_name

Options = dict[str, Any]


def settable_options(kind: type[Instrument]) -> list[declare.Option]:
    own = [option for option in kind.OPTIONS if not option.from_route]
    return own + list(unattended.OPTIONS if unattended.has_signaller(kind) else ())


def read_option(option: declare.Option, value: object) -> Any:
    if option.kind == declare.TIME:
        return round(TIME.read(value, option.low, option.high))
    if option.kind == declare.COUNT:
        return read_count(value, option.low, option.high)
    if option.kind == declare.CHOICE:
        return choose(str(value), option.choices, option.name)
    if option.kind == declare.NEIGHBOUR:
        name = read_name(value)
        return None if name.casefold() == declare.NONE else name
    return read_flag(value)


def read_options(kind: type[Instrument], table: Table, defaults: Options) -> Options:
    """Options stand in the instrument's own table, or in `options` inside it."""
    inner = table.table("options")
    options = {option.name: option.default for option in kind.OPTIONS} | defaults
    for option in settable_options(kind):
        read = partial(read_option, option)
        if option.name in table and option.name in inner:
            (inner.place / option.name).error("this is given twice", "Keep one of the two.")
        outer = table.get(option.name, read, options.get(option.name, option.default))
        options[option.name] = inner.get(option.name, read, outer)
    inner.finish("option")
    return options
