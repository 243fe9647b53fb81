"""Reads an instrument's options, as its type declares them."""

from functools import partial
from typing import Any

from blockpost_firmware.instruments import declare
from blockpost_firmware.instruments.base import Instrument

from ..quantities import TIME, read_flag
from .toml_table import Table


def read_option(option: declare.Option, value: object) -> Any:
    if option.kind == declare.TIME:
        return round(TIME.read(value, option.low, option.high))
    return read_flag(value)


def read_options(kind: type[Instrument], table: Table, overrides: dict[str, Any]) -> dict[str, Any]:
    """Options stand in the instrument's own table, or in `options` inside it."""
    inner = table.table("options")
    options = {}
    for option in kind.OPTIONS:
        read = partial(read_option, option)
        if option.name in table and option.name in inner:
            (inner.place / option.name).error("this is given twice", "Keep one of the two.")
        options[option.name] = inner.get(
            option.name, read, table.get(option.name, read, option.default)
        )
    inner.finish("option")
    return options | overrides
