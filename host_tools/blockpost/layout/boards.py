"""Reads a board's own settings."""

import re
from pathlib import Path

from ..problems import BadValueError, choose, quote
from ..quantities import read_flag
from .hardware import BUS_PINS, MODELS, read_pin
from .model import OUTPUT, BoardPlan, Terminal
from .profiles import read_profile, read_supply
from .toml_table import Table, read_text_value


def read_board(name: str, table: Table, folder: Path) -> BoardPlan:
    """Its instruments are still to be added."""
    model = MODELS[table.get("model", lambda v: choose(str(v), MODELS, "model"), "pico")]
    remote = table.get("remote", read_flag, False)
    bus = _read_bus(table.table("shift_registers"))
    profile = read_profile(table, folder)
    supply_v = table.get("supply", read_supply, profile.supply_v)
    board = BoardPlan(name, model, table.place, remote, {}, bus, profile, supply_v)
    board.serial = table.get("serial", _read_serial_number, "")
    board.port = table.get("port", read_text_value, "")
    return board


def _read_serial_number(value: object) -> str:
    number = read_text_value(value).casefold()
    if not re.fullmatch(r"[0-9a-f]{16}", number):
        raise BadValueError(
            f"{quote(value)} is not a Pico's serial number", "It has 16 digits and letters a to f."
        )
    return number


def _read_bus(table: Table) -> dict[str, Terminal]:
    bus = {}
    for role in BUS_PINS:
        pin = table.get(role, read_pin, "")
        bus[role] = Terminal(f"shift_registers.{role}", None, OUTPUT, table.place / role, pin)
    table.finish()
    return bus
