"""Works out what must change on a board, and what must stay."""

import hashlib
import posixpath
from dataclasses import dataclass
from pathlib import Path

from blockpost_firmware.storage import files
from blockpost_firmware.storage.witness import WITNESSES

from .. import bundled
from ..rigs.processor import Files
from . import installer

MAIN = "main.py"
INSTALLER = "installer.tmp"
PACKAGE = bundled.FIRMWARE_PACKAGE.name
STATE = (files.RECORDS, files.NEW_RECORDS, WITNESSES, files.CALIBRATION)
OWN = (PACKAGE, MAIN, INSTALLER, files.CONFIG, files.SPARE_CONFIG, *STATE)

Digests = dict[str, str]  # by path; a folder's ends with "/", and it has an empty digest

_SOURCE = Path(installer.__file__).read_text(encoding="utf-8")


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def is_installer(main_py: bytes) -> bool:
    return main_py.startswith(_SOURCE.partition("\n")[0].encode())


@dataclass
class Changes:
    wanted: Files
    to_copy: Files
    folders: list[str]  # to make, the outermost first
    unwanted: list[str]

    def installer(self) -> bytes:
        staged = sorted(self.to_copy, key=lambda path: path == MAIN)
        start = 'if __name__ == "__main__":\n    import machine\n\n    machine.reset()\n'
        return f"{_SOURCE}\n\nfinish({self.unwanted!r}, {staged!r})\n{start}".encode()


def plan_changes(built: Files, present: Digests, had: list[str] | None, afresh: bool) -> Changes:
    """`had` names the instruments in the board's old settings, if those can be read.

    Only a new instrument gets an at-rest record: for any other, one that is missing means that
    it must stay locked. `afresh` is for a board that was another box until now.
    """
    has_records = any(path.startswith(f"{files.RECORDS}/") for path in present)
    wanted = {}
    for path, content in built.items():
        folder, name = posixpath.split(path)
        known = has_records if had is None else posixpath.splitext(name)[0] in had
        if folder != files.NEW_RECORDS or afresh or not known:
            wanted[path] = content
    to_copy = {path: data for path, data in wanted.items() if present.get(path) != digest(data)}
    needed = {f"{parent}/" for path in wanted for parent in _parents(path)}
    swept = (PACKAGE, *STATE) if afresh else (PACKAGE,)
    unwanted = [
        path
        for path in sorted(present, reverse=True)  # a folder after its files
        if (path.split("/")[0] in swept or path.endswith(installer.STAGED))
        and path not in wanted.keys() | needed
    ]
    if to_copy or unwanted:
        to_copy[MAIN] = wanted[MAIN]  # as the installer takes its place
    unwanted = [path for path in unwanted if path.removesuffix(installer.STAGED) not in to_copy]
    return Changes(wanted, to_copy, sorted(needed - present.keys()), unwanted)


def _parents(path: str) -> list[str]:
    parts = path.split("/")
    return ["/".join(parts[:count]) for count in range(1, len(parts))]
