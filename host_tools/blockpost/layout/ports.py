"""Reads an instrument's `pins` table: what each port is wired to, and how."""

from collections.abc import Callable
from typing import Any

from blockpost_firmware.instruments.declare import (
    INDICATOR,
    STROKE,
    TRACK,
    Input,
    Output,
    Port,
    word,
)

from ..problems import BadValueError, choose, quote
from ..quantities import CURRENT, RESISTANCE, SHARE, TIME, read_flag
from .hardware import read_pin
from .model import ANALOGUE, INPUT, OUTPUT, SERVO, Terminal, Wiring
from .toml_table import Place, Table

AUTO = "auto"
_UNWIRED = ("none", "unwired", "false")
_DRIVES = ("lamps", "coils", "latching", "servo")
_PULSE_MS = {"stroke": 50, "latching": 100, "servo": 600}
_MAX_ON_MS = {"stroke": 500, "latching": 600}
_MARGIN_MS = 20  # the gate aims 10 ms short of a limit
_SERVO_ENDS_US = (1200, 1800)  # a short throw, until the user has found the real ends
_SERVO_LIMITS_MS = (0.5, 2.5)


def _whole_ms(low: int, high: int) -> Callable[[Any], int]:
    return lambda value: round(TIME.read(value, low, high))


def read_input(instrument: str, port: Input, pins: Table) -> Wiring:
    wiring = Wiring(port)
    spec = _spec(port, pins, may_be_unwired=port.optional)
    if spec is not None:
        values = [value for value in port.values if value != port.open_value]
        wiring.terminals = _terminals(instrument, port, values, INPUT, spec)
        wiring.invert = spec.get("invert", read_flag, False)
        wiring.pull = spec.get(
            "pull", lambda v: choose(str(v), ("up", "down", "none"), "pull"), "up"
        )
        usually_long = port.kind == TRACK and wiring.pull == "up"
        wiring.long_wire = spec.get("long_wire", read_flag, usually_long)
        if wiring.long_wire and wiring.pull == "down":
            spec.place.error(
                "the isolated input for a long wire pulls its pin down when the contact closes",
                'Leave out pull = "down".',
            )
        spec.finish()
    return wiring


def read_analogue(instrument: str, port: Port, pins: Table) -> Wiring:
    wiring = Wiring(port)
    spec = _spec(port, pins, may_be_unwired=False)
    if spec is not None:
        wiring.terminals = _terminals(instrument, port, [True], ANALOGUE, spec)
        spec.finish()
    return wiring


def read_output(instrument: str, port: Output, pins: Table, feeds_load: bool = True) -> Wiring:
    wiring = Wiring(port, drive="stroke" if port.kind == STROKE else "steady")
    spec = _spec(port, pins, may_be_unwired=not port.essential)
    if spec is None:
        return wiring
    if port.kind == INDICATOR:
        wiring.drive = spec.get("drive", lambda v: choose(str(v), _DRIVES, "drive"), port.drive)
    if wiring.drive in _PULSE_MS:
        wiring.pulse_ms = spec.get("pulse", _whole_ms(10, 5000), _PULSE_MS[wiring.drive])
    if wiring.drive == "servo":
        wiring.terminals = _terminals(instrument, port, [None], SERVO, spec)
        wiring.positions_us = _servo_positions(port, spec)
    else:
        unfed = None if wiring.drive in ("lamps", "latching") else port.rest
        values = [value for value in port.values if value != unfed]
        wiring.terminals = _terminals(instrument, port, values, OUTPUT, spec)
        wiring.invert = spec.get("invert", read_flag, False)
        wiring.names_invert = "invert" in spec
        _read_limits(wiring, port, spec)
        if feeds_load:
            _read_load(wiring, spec)
    spec.finish()
    return wiring


def _spec(port: Port, pins: Table, may_be_unwired: bool) -> Table | None:
    """A port's entry in its long form, or None if it is unwired."""
    place = pins.place / port.name
    entry = pins.raw(port.name, "none" if port.optional else AUTO)
    if isinstance(entry, dict):
        return Table(place, entry)
    if str(entry).strip().casefold() not in _UNWIRED:
        return Table(place, {"pin": entry})
    if not may_be_unwired:
        place.error("this port must be wired", "Name a pin, or leave it out to get a free one.")
    return None


def _terminals(
    instrument: str, port: Port, values: list[Any], needs: str, spec: Table
) -> list[Terminal]:
    words = [word(value) for value in values]
    given = _per_value(spec, "pins" if "pins" in spec and "pin" not in spec else "pin", words)
    terminals = []
    for value, (place, entry) in zip(values, given, strict=True):
        suffix = f".{word(value)}" if len(values) > 1 else ""
        terminal = Terminal(f"{instrument}.{port.name}{suffix}", value, needs, place)
        if entry is not None and str(entry).strip().casefold() != AUTO:
            with place.checking():
                terminal.pin = read_pin(entry)
        terminals.append(terminal)
    return terminals


def _per_value(spec: Table, key: str, words: list[str]) -> list[tuple[Place, Any]]:
    """One entry for each value, from a list in their order or from a table by their names."""
    entry = spec.raw(key)
    if isinstance(entry, dict):
        table = Table(spec.place / key, entry)
        found = [(table.place / name, table.raw(name)) for name in words]
        table.finish("value")
        return found
    if entry is None and key != "positions" and len(words) > 1:
        return [(spec.place / name, spec.raw(name)) for name in words]
    if entry is None or str(entry).strip().casefold() == AUTO:
        return [(spec.place, None)] * len(words)
    entries = entry if isinstance(entry, list) else [entry]
    if len(entries) != len(words):
        spec.place.error(
            f"{len(words)} needed, but {quote(entry)} gives {len(entries)}",
            f"Give a list in [brackets], with one for each of: {', '.join(words)}."
            if len(words) > 1
            else "Give just one.",
        )
        entries = [None] * len(words)
    return [(spec.place, each) for each in entries]


def _servo_positions(port: Output, spec: Table) -> dict[Any, int]:
    first_us, last_us = _SERVO_ENDS_US
    step_us = (last_us - first_us) // (len(port.values) - 1)
    given = _per_value(spec, "positions", [word(value) for value in port.values])
    positions = {}
    for index, (value, (place, entry)) in enumerate(zip(port.values, given, strict=True)):
        positions[value] = first_us + index * step_us
        if entry is not None:
            with place.checking():
                positions[value] = round(TIME.read(entry, *_SERVO_LIMITS_MS) * 1000)
    if len(set(positions.values())) < len(positions):
        spec.place.error("two values have the same position", "Give each a pulse width of its own.")
    return positions


def _read_load(wiring: Wiring, spec: Table) -> None:
    wiring.coil_ohm = spec.get("coil", lambda v: RESISTANCE.read(v, 0.1, 1e6), 0.0)
    wiring.coil_ma = spec.get("current", lambda v: CURRENT.read(v, 0.1, 1e6), 0.0)
    for terminal in wiring.terminals:
        terminal.feeds_load = True


def _read_limits(wiring: Wiring, port: Output, spec: Table) -> None:
    default_ms = port.max_on_ms or _MAX_ON_MS.get(wiring.drive, 0)
    wiring.max_on_ms = spec.get("max_on", _whole_ms(30, 600_000), default_ms)
    wiring.duty_percent = spec.get("duty", lambda v: round(SHARE.read(v, 1, 99)), port.duty_percent)
    with spec.place.checking():
        if "duty" in spec and not wiring.max_on_ms and "max_on" not in spec:
            raise BadValueError("a duty needs a longest on-time", 'Add max_on = "10 s", say.')
        if wiring.pulse_ms and wiring.pulse_ms + _MARGIN_MS > wiring.max_on_ms:
            raise BadValueError(
                f"a pulse of {wiring.pulse_ms} ms does not fit in max_on of {wiring.max_on_ms} ms",
                f"Make max_on at least {_MARGIN_MS} ms longer than the pulse.",
            )
