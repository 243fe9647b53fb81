"""One instrument's stored state.

A record is small enough for littlefs to keep inside its folder's log, where rewriting it is
atomic and seldom needs an erase.
"""

import os

from . import checked_json
from .files import NEW_RECORDS, RECORD_FORMAT, RECORDS, record_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..instruments.base import Instrument


def pack_record(type_name: str, state: "dict[str, Any]", seals: dict[str, int]) -> bytes:
    return checked_json.pack(
        {"format": RECORD_FORMAT, "type": type_name, "state": state, "seals": seals}
    )


def _exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


class Record:
    def __init__(self, name: str, type_name: str, instrument: "Instrument") -> None:
        self._path = record_path(RECORDS, name)
        self._new_path = record_path(NEW_RECORDS, name)
        self._type_name = type_name
        self._instrument = instrument
        self._state: dict[str, Any] = {}
        self._seals: dict[str, int] = {}

    def restore(self) -> None:
        """Start the instrument from its record, or shut it down for want of one."""
        instrument = self._instrument
        try:
            self._adopt_new_record()
            data = checked_json.read(self._path, RECORD_FORMAT)
            self._validate(data)
        except (OSError, ValueError) as error:
            why = "unreadable" if isinstance(error, OSError) else error.args[0]
            instrument.shut_down("its stored record is " + why)
            return
        self._state = data["state"]
        self._seals = data["seals"]
        instrument.seals.update(self._seals)
        instrument.start(self._state)

    def is_stale(self) -> bool:
        instrument = self._instrument
        if not instrument.in_service:
            return False
        for name, value in self._state.items():
            if getattr(instrument, name) != value:
                return True
        return instrument.seals != self._seals

    def save(self) -> None:
        """Stops the processor for as long as the flash takes."""
        state = self._instrument.state()
        seals = self._instrument.seals.copy()
        packed = pack_record(self._type_name, state, seals)
        try:
            if not self._state and not _exists(RECORDS):
                os.mkdir(RECORDS)
            with open(self._path, "wb") as file:
                file.write(packed)
        except OSError as error:
            self._instrument.shut_down("its state could not be stored (%s)" % error)
            self._discard()
            return
        self._state = state
        self._seals = seals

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
        if _exists(self._path):
            os.remove(self._new_path)
            return
        if not _exists(RECORDS):
            os.mkdir(RECORDS)
        os.rename(self._new_path, self._path)

    def _validate(self, data: "dict[str, Any]") -> None:
        if data.get("type") != self._type_name:
            raise ValueError("that of another type of instrument")
        state, seals = data.get("state"), data.get("seals")
        stored = self._instrument.STORED
        if not (
            isinstance(state, dict)
            and isinstance(seals, dict)
            and len(state) == len(stored)
            and all(state.get(item.name) in item.values for item in stored)
            and all(isinstance(count, int) for count in seals.values())
        ):
            raise ValueError("damaged")
