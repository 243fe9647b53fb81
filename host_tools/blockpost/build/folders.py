"""Writes one folder for each board, and touches nothing in it but its own files."""

from pathlib import Path

from blockpost_firmware.storage.files import NEW_RECORDS

from .. import bundled
from ..layout.model import Layout
from ..layout.pin_record import Record, pins_text, read_pins_file
from ..problems import UserError
from ..text_files import write_file
from .board_files import board_files

PINS_FILE = "pins.json"
_OWN_FILES = (f"{bundled.FIRMWARE_PACKAGE.name}/**/*.mpy", f"{NEW_RECORDS}/*.json")


def built_pins(layout: Layout, out: Path) -> Record:
    """The pins of the last build into this folder."""
    record: Record = {}
    for name in layout.boards:
        if (out / name / PINS_FILE).is_file():
            record |= read_pins_file(out / name / PINS_FILE)
    return record


def write_folders(layout: Layout, out: Path) -> list[Path]:
    folders = {}
    for board in layout.boards.values():
        folder = out / board.name
        files = {PINS_FILE: pins_text({board.name: board.pins()}).encode()}
        folders[folder] = files = files | board_files(layout, board)
        taken = [name for name in files if (folder / name).exists()]
        if taken and PINS_FILE not in taken:
            raise UserError(
                f"{folder} has a {taken[0]} that no build put there. Choose another --out folder."
            )
    for folder, files in folders.items():
        for name, content in files.items():
            write_file(folder / name, content)
        for pattern in _OWN_FILES:
            for path in list(folder.glob(pattern)):
                if path.relative_to(folder).as_posix() not in files:
                    path.unlink()
    return list(folders)
