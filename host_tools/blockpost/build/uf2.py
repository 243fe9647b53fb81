"""Joins the official MicroPython image and a board's files into one drag-and-drop file."""

import importlib.util
import re
import struct
from dataclasses import dataclass, replace
from pathlib import Path

from ..layout.hardware import Model
from ..problems import MissingExtraError, UserError
from ..rigs.chip import file_system
from ..rigs.processor import Files
from .micropython import is_for, why_unfit

_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157)
_END_MAGIC = 0x0AB16F30
_HAS_FAMILY = 0x2000
_PAGE = 256
_SECTOR = 4096
_LARGEST_FILE_BYTES = 9 << 20
_FLASH = 0x10000000
_FAMILIES = {"RP2040": (0xE48BFF56,), "RP2350": (0xE48BFF59, 0xE48BFF5A)}  # ARM, then RISC-V
_FILE_SYSTEMS = {  # where each begins, and its sectors
    "pico": (0x100A0000, 352),
    "pico_w": (0x1012C000, 212),
    "pico2": (0x10100000, 768),
    "pico2_w": (0x10180000, 640),
}


@dataclass(frozen=True)
class Block:
    flags: int
    address: int
    size: int
    number: int
    count: int
    family: int
    data: bytes

    def packed(self) -> bytes:
        head = (self.flags, self.address, self.size, self.number, self.count, self.family)
        return _BLOCK.pack(*_MAGIC, *head, self.data, _END_MAGIC)


class Image:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.blocks = _read_blocks(path)
        self._content = b"".join(block.data[: block.size] for block in self.blocks)
        version = re.search(rb"MicroPython v(\d[\w.-]*)", self._content)
        machine = re.search(rb"[ -~]+ with RP2\d{3}", self._content)
        if not (version and machine):
            raise UserError(f"{path} is not an image of MicroPython for a Pico.")
        self.version = version[1].decode()
        self.machine = machine[0].decode().rpartition(";")[2].strip()

    def is_for(self, model: Model) -> bool:
        return is_for(model, self.machine)

    def with_files(self, model: Model, files: Files) -> bytes:
        if why := why_unfit(model, self.version, self.machine):
            raise UserError(f"{self.path} {why}")
        if not importlib.util.find_spec("littlefs"):
            raise MissingExtraError("--uf2", "serial")
        start, sectors = _FILE_SYSTEMS[model.name]
        own = [block for block in self.blocks if block.family in _FAMILIES[model.chip]]
        pages = {block.address: block.data[:_PAGE] for block in own}
        # MicroPython says where its file system is. In any other place, it would format a new one.
        declared = struct.pack("<II", start, sectors * _SECTOR) in self._content
        if not (declared and _FLASH in pages and max(pages) < start):
            raise UserError(
                f"{self.path} is not laid out like the official image for the {model.title}."
            )
        # The RP2040's boot loader can lose the end of a sector that is not filled (erratum E14).
        for sector in {address - address % _SECTOR for address in pages}:
            for address in range(sector, sector + _SECTOR, _PAGE):
                pages.setdefault(address, b"\xff" * _PAGE)
        # All of it, as what an earlier file system left could be taken for part of this one.
        partition = file_system.pack(files, sectors * _SECTOR)
        pages |= {start + at: partition[at : at + _PAGE] for at in range(0, len(partition), _PAGE)}
        blocks = [block for block in self.blocks if block.family != own[0].family]
        pattern = Block(_HAS_FAMILY, 0, _PAGE, 0, len(pages), own[0].family, b"")
        for number, address in enumerate(sorted(pages)):
            blocks.append(replace(pattern, address=address, number=number, data=pages[address]))
        return b"".join(block.packed() for block in blocks)


def _read_blocks(path: Path) -> list[Block]:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from None
    damaged = UserError(f"{path} is not a UF2 file, or is damaged. Download it again.")
    if not data or len(data) % _BLOCK.size:
        raise damaged
    blocks = []
    for fields in _BLOCK.iter_unpack(data):
        blocks.append(Block(*fields[2:-1]))
        if (fields[:2], fields[-1], blocks[-1].size) != (_MAGIC, _END_MAGIC, _PAGE):
            raise damaged
    # An RP2350 image opens with a block of another family, which counts by itself.
    last = [block for block in blocks if block.family == blocks[-1].family]
    if [block.number for block in last] != list(range(last[0].count)[: len(last) + 1]):
        raise damaged
    return blocks
