"""A NOR flash chip under real littlefs, set up as MicroPython sets it up on a Pico."""

import random
from collections import Counter
from typing import NamedTuple

from littlefs import LittleFS, LittleFSError, lfs

BLOCK = 4096
PAGE = 256
BLOCKS = {"pico": 352, "pico_w": 212, "pico2": 768, "pico2_w": 640}
BLOCK_CYCLES = 100  # erases, after which littlefs moves a folder to another block
_COUNT, _ERASE = 4, 6  # requests to a block device
_INVALID = -22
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
        """As MicroPython does at power-up."""
        return mount(self, progsize=PAGE)

    def cut_power(self, now_us, tear):
        """The firmware runs ahead of the world through a write, so take back what came too late."""
        while self.journal and self.journal[-1].end_us > now_us:
            op = self.journal.pop()
            self.put(op.address, TEARS[tear](op) if op.start_us <= now_us else op.before)

    def put(self, address, data):
        self.image[address : address + len(data)] = data

    # As rp2.Flash

    def readblocks(self, block, buffer, offset):
        start = block * BLOCK + offset
        buffer[:] = self.image[start : start + len(buffer)]

    def writeblocks(self, block, data, offset):
        if offset % PAGE or len(data) % PAGE or offset + len(data) > BLOCK:
            return _INVALID  # an exception would not get through littlefs
        for start in range(0, len(data), PAGE):
            address = block * BLOCK + offset + start
            old, new = self.image[address : address + PAGE], data[start : start + PAGE]
            cleared = int.from_bytes(old) & int.from_bytes(new)  # programming sets no bit
            self._operate(address, cleared.to_bytes(PAGE), _PAGE_US)
        return 0

    def ioctl(self, request, block):
        if request == _COUNT:
            return len(self.image) // BLOCK
        self.erases[block] += 1
        self._operate(block * BLOCK, _ERASED, _ERASE_US)
        return 0

    def _operate(self, address, after, takes_us):
        before = bytes(self.image[address : address + len(after)])
        if address // BLOCK in self.worn_out:
            after = before
        self.journal.append(Operation(address, before, after, self.now_us, self.now_us + takes_us))
        self.now_us += takes_us
        self.put(address, after)


class _Context(NamedTuple):
    """What littlefs asks of one of MicroPython's block devices."""

    device: object

    def read(self, _config, block, offset, size):
        self.device.readblocks(block, buffer := bytearray(size), offset)
        return buffer

    def prog(self, _config, block, offset, data):
        return self.device.writeblocks(block, data, offset) or 0

    def erase(self, _config, block):
        return self.device.ioctl(_ERASE, block)

    def sync(self, _config):
        return 0


def mount(device, progsize, readsize=32, block_cycles=BLOCK_CYCLES):
    """Like MicroPython, it formats a chip that it cannot mount."""
    return LittleFS(
        _Context(device),
        block_size=BLOCK,
        block_count=device.ioctl(_COUNT, 0),
        read_size=readsize,
        prog_size=progsize,
        cache_size=4 * max(readsize, progsize),
        lookahead_size=32,
        block_cycles=block_cycles,
        disk_version=0x0002_0001,
    )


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
