"""A NOR flash chip under real littlefs, set up as MicroPython sets it up on a Pico."""

import random
from collections import Counter
from typing import NamedTuple

from littlefs import LittleFS, LittleFSError, lfs

BLOCK = 4096
PAGE = 256
BLOCKS = {"pico": 352, "pico_w": 212, "pico2": 768, "pico2_w": 640}
BLOCK_CYCLES = 100  # erases, after which littlefs moves a folder to another block
_PAGE_US = 3000
_ERASE_US = 45_000
_ERASED = b"\xff" * BLOCK


class Operation(NamedTuple):
    """The program of one page, or the erase of one block."""

    address: int
    before: bytes
    after: bytes
    start_us: int
    end_us: int

    @property
    def is_erase(self):
        return len(self.after) == BLOCK


def _first_bytes(count):
    return lambda op: op.after[: count(op)] + op.before[count(op) :]


def _some_bits(share):
    def tear(op):
        chance = random.Random(op.address + op.start_us).random
        torn = bytearray(op.before)
        for index, (old, new) in enumerate(zip(op.before, op.after, strict=True)):
            if old != new:
                torn[index] ^= (old ^ new) & sum(1 << bit for bit in range(8) if chance() < share)
        return bytes(torn)

    return tear


#: What a power cut can leave of an operation.
TEARS = {
    "not begun": lambda op: op.before,
    "first bytes": _first_bytes(lambda op: 6),
    "first half": _first_bytes(lambda op: len(op.after) // 2),
    "a few bits": _some_bits(0.01),
    "nearly all bits": _some_bits(0.998),
    "complete": lambda op: op.after,
}


class Chip:
    def __init__(self, image):
        self.image = bytearray(image)
        self.erases = Counter()
        self.journal = []
        self.now_us = 0
        self.worn_out = set()  # blocks that no longer change

    @classmethod
    def holding(cls, files, model="pico"):
        chip = cls(_ERASED * BLOCKS[model])
        volume = chip.mount()
        for path, content in sorted(files.items()):
            volume.makedirs(path.rpartition("/")[0], exist_ok=True)
            write(volume, path, content)
        return cls(chip.image)

    def mount(self):
        """Like MicroPython, it formats a chip that it cannot mount."""
        return LittleFS(
            self,
            block_size=BLOCK,
            block_count=len(self.image) // BLOCK,
            read_size=32,
            prog_size=PAGE,
            cache_size=4 * PAGE,
            lookahead_size=32,
            block_cycles=BLOCK_CYCLES,
            disk_version=0x0002_0001,
        )

    def cut_power(self, now_us, tear):
        """The firmware runs ahead of the world through a write, so take back what came too late."""
        while self.journal and self.journal[-1].end_us > now_us:
            op = self.journal.pop()
            self.put(op.address, TEARS[tear](op) if op.start_us <= now_us else op.before)

    def put(self, address, data):
        self.image[address : address + len(data)] = data

    # What littlefs asks of a block device

    def read(self, _config, block, offset, size):
        return self.image[block * BLOCK + offset : block * BLOCK + offset + size]

    def prog(self, _config, block, offset, data):
        for start in range(0, len(data), PAGE):
            address = block * BLOCK + offset + start
            old, new = self.image[address : address + PAGE], data[start : start + PAGE]
            cleared = int.from_bytes(old) & int.from_bytes(new)  # programming sets no bit
            self._operate(address, cleared.to_bytes(PAGE), _PAGE_US)
        return 0

    def erase(self, _config, block):
        self.erases[block] += 1
        self._operate(block * BLOCK, _ERASED, _ERASE_US)
        return 0

    def sync(self, _config):
        return 0

    def _operate(self, address, after, takes_us):
        before = bytes(self.image[address : address + len(after)])
        if address // BLOCK in self.worn_out:
            after = before
        self.journal.append(Operation(address, before, after, self.now_us, self.now_us + takes_us))
        self.now_us += takes_us
        self.put(address, after)


def write(volume, path, content):
    """Not by `volume.open`, whose files close twice after an error, and abort the process."""
    file = lfs.file_open(volume.fs, path, "wb")
    try:
        lfs.file_write(volume.fs, file, content)
    finally:
        lfs.file_close(volume.fs, file)


def read_files(volume, folder=""):
    files = {}
    for entry in volume.scandir(folder or "/"):
        path = f"{folder}/{entry.name}".lstrip("/")
        if entry.type == entry.TYPE_DIR:
            files |= read_files(volume, path)
        else:
            with volume.open(path, "rb", buffering=0) as file:
                files[path] = file.readall()
    return files


def fill(chip):
    """Somebody's log files take every free block."""
    volume = chip.mount()
    try:
        for number in range(volume.block_count):
            write(volume, f"log_{number}.txt", bytes(BLOCK * 3 // 4))
    except LittleFSError as error:
        if error.code != LittleFSError.Error.LFS_ERR_NOSPC:
            raise
