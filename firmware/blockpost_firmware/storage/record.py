"""One instrument's stored state.

littlefs keeps a small file inside its folder's log, where rewriting it is atomic. The flash wears
in proportion to its length. So it holds each value's place among those declared, the seal counts
in the order of their keys, and a checksum of that declaration.
"""

import os
from binascii import crc32

from ..instruments.base import Instrument
from . import checked_json
from .files import NEW_RECORDS, RECORD_FORMAT, RECORDS, record_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .witness import Witness

_DRAFT = RECORDS + "/draft"


def first_record(type_name: str, instrument: Instrument, state: "dict[str, Any]") -> bytes:
    return _pack(instrument, _declaration(type_name, instrument), 0, state)


def _pack(instrument: Instrument, declaration: str, number: int, state: "dict[str, Any]") -> bytes:
    # MicroPython's range has no index().
    places = [tuple(item.values).index(state[item.name]) for item in instrument.STORED]
    counts = [instrument.seals.get(name, 0) for name in instrument.sealed]
    fields = [declaration, number, places, counts]
    return checked_json.pack({"format": RECORD_FORMAT, "record": fields})


def _declaration(type_name: str, instrument: Instrument) -> str:
    stored = [(item.name, item.values) for item in instrument.STORED]
    return "%08x" % crc32(repr([type_name, stored, instrument.sealed]).encode())


def _are_counts(values: "Any", length: int) -> bool:
    return (
        isinstance(values, list)
        and len(values) == length
        and all(type(value) is int and value >= 0 for value in values)
    )


def _exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


class Record:
    def __init__(
        self, name: str, type_name: str, instrument: Instrument, witness: "Witness | None" = None
    ) -> None:
        self._path = record_path(RECORDS, name)
        self._new_path = record_path(NEW_RECORDS, name)
        self._type_name = type_name
        self._instrument = instrument
        self._witness = witness
        self._declaration = _declaration(type_name, instrument)
        self._number = 0  # one more for each write
        self._state: dict[str, Any] = {}
        self._seals: dict[str, int] = {}

    def restore(self) -> None:
        """Start the instrument from its record, or shut it down for want of one."""
        instrument = self._instrument
        if self._witness:
            self._number = self._witness.recall()
        try:
            self._adopt_new_record()
            number, places, counts = self._read()
        except (OSError, ValueError) as error:
            why = "unreadable" if isinstance(error, OSError) else error.args[0]
            instrument.shut_down("its stored record is " + why)
            return
        state = {item.name: item.values[n] for item, n in zip(instrument.STORED, places)}
        self._hold(state, {name: n for name, n in zip(instrument.sealed, counts) if n}, number)
        instrument.seals.update(self._seals)
        instrument.start(self._state)

    def is_stale(self) -> bool:
        instrument = self._instrument
        if not instrument.in_service:
            return False
        known = self._state
        for name in known:
            if getattr(instrument, name) != known[name]:
                return True
        return instrument.seals != self._seals

    def save(self) -> None:
        """Makes one write, which stops the processor for as long as the flash takes."""
        state = self._instrument.state()
        packed = _pack(self._instrument, self._declaration, self._number + 1, state)
        try:
            if not self._state and not _exists(RECORDS):
                os.mkdir(RECORDS)
            with open(self._path, "wb") as file:
                file.write(packed)
        except OSError as error:
            self._instrument.shut_down("its state could not be stored (%s)" % error)
            self._discard()
            return
        self._hold(state, self._instrument.seals.copy(), self._number + 1)

    def _hold(self, state: "dict[str, Any]", seals: dict[str, int], number: int) -> None:
        """This is what the flash has."""
        self._state = state
        self._seals = seals
        self._number = number
        if self._witness:
            self._witness.follow(number)

    def _discard(self) -> None:
        """The old record may lack a restriction, so a restart must not trust it."""
        try:
            os.remove(self._path)
        except OSError as error:
            self._instrument.set_fault("flash", "its old record could not be removed (%s)" % error)

    def _adopt_new_record(self) -> None:
        """Copying a fresh build over a working board thus keeps what the board remembers."""
        if not _exists(self._new_path):
            return
        if not _exists(self._path):
            if self._witness and self._number:
                self._witness.forget()
            self._number = 0
            self._copy_new_record()
        os.remove(self._new_path)

    def _copy_new_record(self) -> None:
        """A power cut in a rename from folder to folder can make littlefs hide other files."""
        if not _exists(RECORDS):
            os.mkdir(RECORDS)
        with open(self._new_path, "rb") as file:
            packed = file.read()
        with open(_DRAFT, "wb") as file:
            file.write(packed)
        os.rename(_DRAFT, self._path)

    def _read(self) -> "tuple[int, list[int], list[int]]":
        instrument = self._instrument
        data = checked_json.read(self._path, RECORD_FORMAT)
        fields = data.get("record")
        if data["format"] == 1:
            from .format_1 import fields_of

            fields = fields_of(data, self._type_name, instrument, self._declaration)
        if not isinstance(fields, list) or len(fields) != 4:
            raise ValueError("damaged")
        declaration, number, places, counts = fields
        if declaration != self._declaration:
            raise ValueError(
                "that of another type of instrument, or that of a firmware that stores other things"
            )
        if not (
            _are_counts([number], 1)
            and _are_counts(counts, len(instrument.sealed))
            and _are_counts(places, len(instrument.STORED))
            and all(n < len(item.values) for item, n in zip(instrument.STORED, places))
        ):
            raise ValueError("damaged")
        if number < self._number:
            raise ValueError("older than the last one written, so the flash is damaged")
        return number, places, counts
