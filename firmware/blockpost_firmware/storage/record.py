"""One instrument's stored state.

littlefs keeps a small file inside its folder's log, where rewriting it is atomic. A record must
also fit one page of flash, or it wears the flash twice as fast. So it holds each value's place
among those declared, and a checksum of the declaration.
"""

import os
from binascii import crc32

from ..instruments.base import Instrument, load
from . import checked_json
from .files import NEW_RECORDS, RECORD_FORMAT, RECORDS, record_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..instruments.declare import Stored
    from .witness import Witness

_DRAFT = RECORDS + "/draft"


def pack_record(type_name: str, state: "dict[str, Any]", seals: dict[str, int]) -> bytes:
    stored = load(type_name).STORED
    return _pack(type_name, _declaration(stored), 0, _places(stored, state), seals)


def _pack(
    type_name: str, declaration: str, number: int, places: list[int], seals: dict[str, int]
) -> bytes:
    return checked_json.pack(
        {
            "format": RECORD_FORMAT,
            "type": type_name,
            "declared": declaration,
            "number": number,
            "state": places,
            "seals": seals,
        }
    )


def _declaration(stored: "tuple[Stored, ...]") -> str:
    return "%08x" % crc32(repr([(item.name, item.values) for item in stored]).encode())


def _places(stored: "tuple[Stored, ...]", state: "dict[str, Any]") -> list[int]:
    # MicroPython's range has no index().
    return [tuple(item.values).index(state[item.name]) for item in stored]


def _is_count(value: "Any") -> bool:
    return type(value) is int and value >= 0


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
        self._declaration = _declaration(instrument.STORED)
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
            data = checked_json.read(self._path, RECORD_FORMAT)
            self._validate(data)
        except (OSError, ValueError) as error:
            why = "unreadable" if isinstance(error, OSError) else error.args[0]
            instrument.shut_down("its stored record is " + why)
            return
        places = zip(instrument.STORED, data["state"])
        self._hold({item.name: item.values[n] for item, n in places}, data["seals"], data["number"])
        instrument.seals.update(self._seals)
        instrument.start(self._state)

    def is_stale(self) -> bool:
        if not self._instrument.in_service:
            return False
        return self._has_changed() or (self._witness is not None and self._witness.is_due())

    def save(self) -> None:
        """Makes one write, which stops the processor for as long as the flash takes."""
        if self._witness and self._witness.is_due() and not self._has_changed():
            self._witness.write()
            return
        state = self._instrument.state()
        seals = self._instrument.seals.copy()
        places = _places(self._instrument.STORED, state)
        packed = _pack(self._type_name, self._declaration, self._number + 1, places, seals)
        try:
            if not self._state and not _exists(RECORDS):
                os.mkdir(RECORDS)
            with open(self._path, "wb") as file:
                file.write(packed)
        except OSError as error:
            self._instrument.shut_down("its state could not be stored (%s)" % error)
            self._discard()
            return
        self._hold(state, seals, self._number + 1)

    def _hold(self, state: "dict[str, Any]", seals: dict[str, int], number: int) -> None:
        """This is what the flash has."""
        self._state = state
        self._seals = seals
        self._number = number
        if self._witness:
            self._witness.follow(number)

    def _has_changed(self) -> bool:
        instrument = self._instrument
        for name, value in self._state.items():
            if getattr(instrument, name) != value:
                return True
        return instrument.seals != self._seals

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

    def _validate(self, data: "dict[str, Any]") -> None:
        if data.get("type") != self._type_name:
            raise ValueError("that of another type of instrument")
        if data.get("declared") != self._declaration:
            raise ValueError("that of a firmware that stores other things")
        places, seals = data.get("state"), data.get("seals")
        stored = self._instrument.STORED
        if not (
            _is_count(data.get("number"))
            and isinstance(places, list)
            and isinstance(seals, dict)
            and len(places) == len(stored)
            and all(_is_count(n) and n < len(item.values) for item, n in zip(stored, places))
            and all(_is_count(count) for count in seals.values())
        ):
            raise ValueError("damaged")
        if data["number"] < self._number:
            raise ValueError("older than the last one written, so the flash is damaged")
