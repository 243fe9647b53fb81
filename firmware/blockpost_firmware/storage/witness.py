"""Notices a record that has gone back in time.

When littlefs finds damage in a folder's log, it drops everything after it without a word. That
leaves an older record with a good checksum. So the number of a record is also kept in another
folder, once it has stood for a while: keeping every one would double the wear and the stalls.
"""

import os

from . import checked_json
from .files import record_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..timers import Timer

WITNESSES = "witnesses"
WITNESS_FORMAT = 1
QUIET_MS = 30_000


class Witness:
    def __init__(self, name: str, quiet: "Timer") -> None:
        """`quiet` must lead to a look at whether the record is stale."""
        self._path = record_path(WITNESSES, name)
        self._quiet = quiet
        self._seen = self._latest = 0

    def recall(self) -> int:
        """The highest number that the record is known to have had."""
        try:
            seen = checked_json.read(self._path, WITNESS_FORMAT).get("number")
        except ValueError:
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
        if number != self._seen:
            self._quiet.start(QUIET_MS)

    def is_due(self) -> bool:
        return self._latest != self._seen and not self._quiet.running

    def write(self) -> None:
        self._seen = self._latest
        try:
            with open(self._path, "wb") as file:
                file.write(checked_json.pack({"format": WITNESS_FORMAT, "number": self._seen}))
        except OSError:
            pass  # the record itself is sound, and says so if its own write fails
