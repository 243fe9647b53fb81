"""Hardware profiles: what is built around a Pico, and how much it can drive."""

import math
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path

from .. import bundled
from ..circuits.library import circuit
from ..circuits.line import FORMS
from ..problems import BadValueError, FileError, choose, quote
from ..quantities import CURRENT, TIME, Dimension
from .hardware import BUS_PINS, read_pin
from .toml_file import TomlFile
from .toml_table import Place, Table, read_one_line, read_text_value

FORMAT = 1
REFERENCE = "reference"
VOLTAGE = Dimension("a voltage", "V", "12 V", {"v": 1, "volt": 1, "volts": 1})
_LONGEST_TEXT = 400


@dataclass(frozen=True)
class Profile:
    name: str = ""
    title: str = ""
    note: str = ""
    form: str = FORMS[0]
    highest_battery_v: float = 0
    switching_ms: int = 0
    supply_v: float = 0
    highest_load_ma: float = 0
    reserved: tuple[str, ...] = ()
    relay_pins: tuple[str, ...] = ()
    relays_active_low: bool = False
    highest_relay_ma: float = 1000
    bus_pins: dict[str, str] = field(default_factory=lambda: BUS_PINS)


@cache
def built_in_profile(name: str) -> Profile:
    return _read_file(bundled.PROFILES / f"{name}.toml", name)


def read_profile(board: Table, folder: Path) -> Profile:
    """The profile that this board's table names: a built-in one, or a file beside the layout."""

    def read(value: object) -> Profile:
        name = read_text_value(value)
        if not name.casefold().endswith(".toml"):
            return _read_built_in(name)
        return _read_file(folder / name.replace("\\", "/"), name)

    try:
        return board.get("profile", read, built_in_profile(REFERENCE))
    except FileError as error:
        board.place.file.problems.extend(error.problems)
        return built_in_profile(REFERENCE)


def read_supply(value: object) -> float:
    limits = circuit("supply").limits
    return VOLTAGE.read(value, limits["lowest_v"], limits["highest_v"])


def _read_built_in(value: object) -> Profile:
    return built_in_profile(choose(str(value), bundled.names_in(bundled.PROFILES), "profile"))


def _read_file(path: Path, name: str) -> Profile:
    file = TomlFile(path)
    top = Table(Place(file), file.data)
    top.get("format", _read_format, None)
    if "format" not in top:
        top.place.missing('"format" is missing', f"Make format = {FORMAT} the first line.")
    usual = Profile() if name == REFERENCE else built_in_profile(REFERENCE)
    base = top.get("based_on", _read_built_in, usual)
    profile = replace(
        base,
        name=name,
        title=top.get(
            "title", partial(read_one_line, longest=_LONGEST_TEXT), f"profile {quote(name)}"
        ),
        note=top.get("note", partial(read_one_line, longest=_LONGEST_TEXT), base.note),
        reserved=top.get("reserved", _read_pins, base.reserved),
    )
    for key, read in (
        ("line", _read_line),
        ("outputs", _read_outputs),
        ("relays", _read_relays),
        ("shift_registers", _read_bus),
    ):
        table = top.table(key)
        profile = read(table, profile)
        table.finish()
    top.finish()
    file.raise_errors()
    return profile


def _read_line(table: Table, base: Profile) -> Profile:
    form = table.get("form", lambda v: choose(str(v), FORMS, "form"), base.form)
    switching_ms = table.get(
        "switching_time", lambda v: math.ceil(TIME.read(v, 0, 25)), base.switching_ms
    )
    if form == "relay" and not switching_ms:
        table.place.error(
            "relays take time to switch", 'Give the longest, as in switching_time = "10 ms".'
        )
    highest_v = table.get(
        "highest_battery", lambda v: VOLTAGE.read(v, 1, 120), base.highest_battery_v
    )
    return replace(base, form=form, switching_ms=switching_ms, highest_battery_v=highest_v)


def _read_outputs(table: Table, base: Profile) -> Profile:
    return replace(
        base,
        supply_v=table.get("supply", read_supply, base.supply_v),
        highest_load_ma=table.get("highest_current", _read_current, base.highest_load_ma),
    )


def _read_relays(table: Table, base: Profile) -> Profile:
    pins = table.get("pins", _read_pins, base.relay_pins)
    if both := set(pins) & set(base.reserved):
        table.place.error(f"{min(both)} is both a relay and reserved", "Take it out of one list.")
    active_low = table.get(
        "active",
        lambda v: choose(str(v), ("high", "low"), "level") == "low",
        base.relays_active_low,
    )
    highest_ma = table.get("highest_current", _read_current, base.highest_relay_ma)
    return replace(base, relay_pins=pins, relays_active_low=active_low, highest_relay_ma=highest_ma)


def _read_bus(table: Table, base: Profile) -> Profile:
    pins = {role: table.get(role, _read_own_pin, pin) for role, pin in base.bus_pins.items()}
    if len(set(pins.values())) < len(pins):
        table.place.error("two of the shift registers' wires have one pin", "Give each its own.")
    return replace(base, bus_pins=pins)


def _read_format(value: object) -> None:
    if str(value).strip() != str(FORMAT):
        raise BadValueError(
            f"this blockpost reads profiles of format {FORMAT}, not {quote(value)}",
            f"Write format = {FORMAT}, or install a newer blockpost.",
        )


def _read_current(value: object) -> float:
    return CURRENT.read(value, 1, 30_000)


def _read_own_pin(value: object) -> str:
    pin = read_pin(value)
    if not pin.startswith("GP"):
        raise BadValueError("this must be a pin of the Pico itself", "Use a GP pin.")
    return pin


def _read_pins(value: object) -> tuple[str, ...]:
    pins = tuple(map(_read_own_pin, value if isinstance(value, list) else [value]))
    if len(set(pins)) < len(pins):
        raise BadValueError("a pin is in this list twice", "Name each once.")
    return pins
