"""Turns files into the Pico's littlefs partition, and back."""

import posixpath
from typing import TYPE_CHECKING

from blockpost.problems import UserError, quote
from blockpost.rigs.processor import Files

if TYPE_CHECKING:
    from littlefs import LittleFS

FLASH_OFFSET = 0xA0000
_BLOCK_SIZE = 4096
_BLOCK_COUNT = 352
SIZE = _BLOCK_SIZE * _BLOCK_COUNT
# The newest that MicroPython 1.25 mounts. It would reformat anything later without a word.
_DISK_VERSION = 0x0002_0001


def pack(files: Files, size: int = SIZE) -> bytes:
    from littlefs import LittleFSError

    volume = _volume(b"\xff" * size)
    volume.format()
    volume.mount()
    for path, content in sorted(files.items()):
        try:
            if folder := posixpath.dirname(path):
                volume.makedirs(folder, exist_ok=True)
            with volume.open(path, "wb", buffering=0) as file:
                file.write(content)
        except (LittleFSError, OSError) as error:
            raise UserError(
                f"Cannot put {quote(path)} in the Pico's {size // 1024} kB file system: {error}"
            ) from error
    volume.unmount()
    return bytes(volume.context.buffer)


def unpack(partition: bytes) -> Files:
    from littlefs import LittleFSError

    volume = _volume(partition)
    files = {}
    try:
        volume.mount()
        for folder, _, names in volume.walk("/"):
            for name in names:
                path = posixpath.join(folder, name)
                with volume.open(path, "rb") as file:
                    files[path.lstrip("/")] = file.read()
    except LittleFSError as error:
        raise UserError(f"The emulated Pico's file system is damaged: {error}") from error
    return files


def _volume(partition: bytes) -> "LittleFS":
    from littlefs import LittleFS, UserContext  # late, as it is an optional part

    context = UserContext(len(partition))
    context.buffer[:] = partition
    return LittleFS(
        context,
        mount=False,
        block_size=_BLOCK_SIZE,
        block_count=len(partition) // _BLOCK_SIZE,
        read_size=32,
        prog_size=256,
        cache_size=1024,
        disk_version=_DISK_VERSION,
    )
