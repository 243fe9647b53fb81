"""The sim rig, with real littlefs in place of its stand-in for the file system."""

import io
import random
from contextlib import contextmanager
from types import SimpleNamespace
from typing import NamedTuple
from unittest.mock import patch

from littlefs import LittleFSError

from blockpost.rigs import sim
from blockpost.rigs.standin import flash, pico
from blockpost.rigs.standin.clock import Clock

from .chip import BLOCK_CYCLES, Chip, mount, read_files, write


class Write(NamedTuple):
    start_us: int
    path: str
    content: bytes


class LittlefsRig(sim.SimRig):
    def processor(self, files, shift_load_gpio):
        return _Processor(files, shift_load_gpio)


class _Processor(sim._SimProcessor):
    def __init__(self, files, shift_load_gpio):
        super().__init__({}, shift_load_gpio)
        self.chip = Chip.holding(files)
        self.first_image = bytes(self.chip.image)
        self.tear = "first half"
        self.writes = []

    def power_off(self, now_us):
        super().power_off(now_us)
        self.chip.cut_power(now_us, self.tear)

    def read_files(self):
        return read_files(Chip(self.chip.image).mount())

    def write_files(self, files):
        self.chip = Chip.holding(files)

    def _boot(self, setup, files):
        with patch.object(pico, "Flash", lambda clock, _: _Os(clock, self.chip, self.writes)):
            super()._boot(setup, files)


def start_on(chip, seed=0, block_cycles=BLOCK_CYCLES):
    """The file system that the firmware has after a start."""
    system = _Os(Clock(0), chip, [], seed, block_cycles)
    board = SimpleNamespace(modules=dict.fromkeys(("os", "rp2", "vfs"), system), open=system.open)
    sim._Importer(board).module("blockpost_firmware.storage.volume").remount()
    return system.volume


class _Os:
    """Also `rp2` and `vfs`."""

    machine = flash.Flash.machine

    def __init__(self, clock, chip, writes, seed=0, block_cycles=BLOCK_CYCLES):
        self._clock = clock
        self._chip = chip
        self._writes = writes
        chip.now_us = clock.now_us
        self.volume = chip.mount()
        self.urandom = random.Random(seed).randbytes
        self.Flash = lambda: chip
        self._block_cycles = block_cycles

    def VfsLfs2(self, device, readsize, progsize, mtime):  # noqa: N802
        assert not mtime, "littlefs-python cannot commit a time stamp with a file"
        return mount(device, progsize, readsize, self._block_cycles)

    def umount(self, _path):
        self.volume = None

    def mount(self, volume, _path):
        self.volume = volume

    def uname(self):
        return self

    def stat(self, path):
        with self._working():
            self.volume.stat(path)

    def mkdir(self, path):
        with self._working():
            self.volume.mkdir(path)

    def remove(self, path):
        with self._working():
            self.volume.remove(path)

    def rename(self, old, new):
        with self._working():
            self.volume.rename(old, new)

    @contextmanager
    def open(self, path, mode):
        if mode == "rb":
            with self._working(), self.volume.open(path, mode, buffering=0) as file:
                content = file.readall()
            yield io.BytesIO(content)
            return
        yield (draft := io.BytesIO())
        self._writes.append(Write(self._clock.now_us, path, draft.getvalue()))
        with self._working():
            write(self.volume, path, draft.getvalue())

    @contextmanager
    def _working(self):
        self._chip.now_us = self._clock.now_us
        try:
            yield
        except LittleFSError as error:
            raise OSError(-error.code) from None
        finally:
            if stall_us := self._chip.now_us - self._clock.now_us:
                self._clock.emit("flash", stall_us)
                self._clock.sleep_us(stall_us)
