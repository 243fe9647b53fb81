"""Notices a record that has gone back in time.

When littlefs finds damage in a folder's log, it drops everything after it without a word. That
leaves an older record with a good checksum. So the number of a record is also kept in another
folder. That is written next, but no lock or needle waits for it.
"""

import json
import os

from . import checked_json
from .files import record_path

WITNESSES = "witnesses"
WITNESS_FORMAT = 2


def _number_in(packed: bytes) -> object:
    """It needs no checksum of its own: a wrong number frees nothing."""
    data = json.loads(packed)
    if isinstance(data, list) and len(data) == 2 and data[0] == WITNESS_FORMAT:
        return data[1]
    return checked_json.unpack(packed, 1).get("number")


class Witness:
    def __init__(self, name: str, waiting: "list[Witness]") -> None:
        """It joins `waiting` when it has something to write."""
        self._path = record_path(WITNESSES, name)
        self._waiting = waiting
        self._seen = self._latest = 0

    def recall(self) -> int:
        """The highest number that the record is known to have had."""
        try:
            with open(self._path, "rb") as file:
                seen = _number_in(file.read())
        except (OSError, ValueError):
            seen = None
        if isinstance(seen, int):
            self._seen = self._latest = seen
        else:
            self.forget()  # at the start, because a new file takes several writes
        return self._seen

    def forget(self) -> None:
        try:
            os.mkdir(WITNESSES)
        except OSError:
            pass  # it is there already, or else the write fails too
        self._latest = 0
        self.write()

    def follow(self, number: int) -> None:
        self._latest = number
        if number != self._seen and self not in self._waiting:
            self._waiting.append(self)

    def write(self) -> None:
        self._seen = self._latest
        try:
            with open(self._path, "wb") as file:
                file.write(("[%d,%d]" % (WITNESS_FORMAT, self._seen)).encode())
        except OSError:
            pass  # the record itself is sound, and says so if its own write fails
