"""Reads what an instrument's automatic signaller is to do."""

from typing import Any

from blockpost_firmware.instruments.base import Instrument
from blockpost_firmware.instruments.declare import CHOICE, FLAG, TIME, Input, Option
from blockpost_firmware.instruments.station import ARRIVAL_TREADLE

from .. import quantities
from ..problems import BadValueError, choose, quote
from .code_books import CodeBook, code_text, read_code
from .model import InstrumentPlan
from .toml_table import Table

TIMED = "timed"
_DAY_MS = 86_400_000
_MOST_TRAINS = 100

Timetable = list[tuple[int, str]]  # each train: the ms since the one before, and its code

OPTIONS = (
    Option("unattended", "the automatic signaller works it", FLAG, False),
    Option("trains", "how it knows where a train is", CHOICE, TIMED, choices=(TIMED, "detected")),
    Option("running_time", "of a timed train through the section", TIME, 20_000, 1000, _DAY_MS),
    Option("patience", "how long it waits for the far box", TIME, 60_000, 10_000, _DAY_MS),
    Option("quiet_spell", "before it offers a train; 0 for never", TIME, 0, 0, _DAY_MS),
)
# A timed train draws no real staff, so the instrument is of the plainest pattern.
_NO_MECHANISM = {"pattern": "british", "slots": 0}
_ALWAYS_WIRED = {"fault", "lineman_key"}
_TREADLES = ("treadle", "arrival_treadle")
_TYER = ("plunger", "commutator", "release_button")
# By type: the inputs that the signaller works, and those that it works for a timed train.
_WORKED = {
    "tyer": (_TYER, ()),
    "firth_leake": ((*_TYER, "lever", "catch", "side_button"), _TREADLES),
    "cardani": (("plunger", "crank", "lever", "home_lever"), _TREADLES),
    "webb_thompson": (("plunger", "pointer", "interrupter"), ("lift", "drum")),
    "martin": (("plunger", "consent_key", "block_key", "crank"), ("slide", "star_wheel")),
}


def has_signaller(kind: type[Instrument]) -> bool:
    return kind.__module__.rpartition(".")[2] in _WORKED


def add_duties(options: dict[str, Any], table: Table, book: CodeBook) -> None:
    """The timetable is checked even while the signaller is off duty."""
    timetable: Timetable = table.get("timetable", lambda v: _timetable(table, v, book), [])
    if not options["unattended"]:
        return
    plain = {"crank": "contact"} | (_NO_MECHANISM if options["trains"] == TIMED else {})
    options |= {name: value for name, value in plain.items() if name in options}
    options |= {"timetable": timetable, "working": book.working}
    if "staffs" in options and not book.working["ask_staff"]:
        table.place.error(
            "its code book has no code that asks for a staff", 'Add ask_staff = "3-4" to [working].'
        )


def added_inputs(type_name: str, options: dict[str, Any]) -> tuple[Input, ...]:
    """Tyer's instrument has nothing of its own to detect a train."""
    needed = type_name == "tyer" and options["trains"] != TIMED
    return (ARRIVAL_TREADLE,) if needed else ()


def leave_unwired(instrument: InstrumentPlan, pins: Table, on_internal_line: bool) -> None:
    """What the signaller works needs no contact, and the far end of an exhibit needs no face."""
    handles, train_inputs = _WORKED[instrument.type_name]
    timed = instrument.options["trains"] == TIMED
    unwired = set(handles + (train_inputs if timed else ()))
    if on_internal_line and timed:
        ports = instrument.inputs | instrument.outputs
        unwired |= {name for name in ports if name not in pins} - _ALWAYS_WIRED
    for wiring in instrument.wirings():
        if wiring.port.name in unwired:
            wiring.terminals = []


def _timetable(table: Table, value: object, book: CodeBook) -> Timetable:
    if not isinstance(value, list) or len(value) > _MOST_TRAINS:
        raise BadValueError(
            f"{quote(value)} is not a list of up to {_MOST_TRAINS} trains",
            'Write it like [{ after = "5 min", code = "3-1" }, { after = "10 min" }].',
        )
    offers = book.working["offers"]
    trains = []
    for each in value:
        entry = Table(
            table.place / "timetable", each if isinstance(each, dict) else {"after": each}
        )
        if "after" not in entry:
            entry.place.error('"after" is missing', 'Give the time, as in after = "5 min".')
        after_ms = entry.get("after", lambda v: quantities.TIME.read(v, 1000, _DAY_MS), 0.0)
        code = entry.get(
            "code", lambda v: choose(code_text(read_code(str(v))), offers, "offer"), offers[0]
        )
        entry.finish()
        trains.append((round(after_ms), code))
    return trains
