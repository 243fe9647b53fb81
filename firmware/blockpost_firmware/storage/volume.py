"""Mounts the file system anew, so that the flash wears slowly and evenly.

What it writes is ordinary littlefs, which MicroPython's own mount reads and carries on.
"""

import os

import rp2
import vfs

_PAGE = 256  # the least that MicroPython programs, though the chip takes single bytes
_GRAIN = 16
_READ = 128  # the cache is four times this, and must hold the largest file of a folder's log
_ERASE = 6
_BAD_BLOCK = -84
_FAILED = -5
_FREE_BLOCKS = 128  # a Pico W has the fewest, which is a little more
_NOWHERE = "nowhere"


def remount() -> None:
    device = _Device()
    volume = vfs.VfsLfs2(device, readsize=_READ, progsize=_GRAIN, mtime=False)  # type: ignore[arg-type]
    vfs.umount("/")
    vfs.mount(volume, "/")
    _pass_over_blocks(device, os.urandom(1)[0] % _FREE_BLOCKS)


def _pass_over_blocks(device: "_Device", count: int) -> None:
    """littlefs begins its round at any block, so most often at the first after the firmware's.

    That one would wear out first. A folder that is refused block after block, and in the end is
    not made, moves the round on, and writes nothing.
    """
    try:
        os.remove(_NOWHERE)  # littlefs first mends what a power cut left, for which it may erase
    except OSError:
        pass
    device.refusals = count + 1
    try:
        os.mkdir(_NOWHERE)
    except OSError:
        pass
    finally:
        device.refusals = 0


class _Device:
    def __init__(self) -> None:
        self._flash = rp2.Flash()
        self.readblocks = self._flash.readblocks
        self.refusals = 0

    def writeblocks(self, block: int, data: bytearray, offset: int) -> None:
        """Programming 0xFF changes nothing, so several records can share a page."""
        before, after = offset % _PAGE, -(offset + len(data)) % _PAGE
        self._flash.writeblocks(block, b"\xff" * before + data + b"\xff" * after, offset - before)

    def ioctl(self, request: int, argument: int) -> "int | None":
        if request == _ERASE and self.refusals:
            self.refusals -= 1
            return _BAD_BLOCK if self.refusals else _FAILED
        return self._flash.ioctl(request, argument)
