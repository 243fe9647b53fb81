"""The sim rig, with real littlefs in place of its stand-in for the file system."""

import io
from contextlib import contextmanager
from typing import NamedTuple
from unittest.mock import patch

from littlefs import LittleFSError

from blockpost.rigs import sim
from blockpost.rigs.standin import flash, pico

from .chip import Chip, read_files, write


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


class _Os:
    machine = flash.Flash.machine

    def __init__(self, clock, chip, writes):
        self._clock = clock
        self._chip = chip
        self._writes = writes
        chip.now_us = clock.now_us
        self._volume = chip.mount()

    def uname(self):
        return self

    def stat(self, path):
        with self._working():
            self._volume.stat(path)

    def mkdir(self, path):
        with self._working():
            self._volume.mkdir(path)

    def remove(self, path):
        with self._working():
            self._volume.remove(path)

    def rename(self, old, new):
        with self._working():
            self._volume.rename(old, new)

    @contextmanager
    def open(self, path, mode):
        if mode == "rb":
            with self._working(), self._volume.open(path, mode, buffering=0) as file:
                content = file.readall()
            yield io.BytesIO(content)
            return
        yield (draft := io.BytesIO())
        self._writes.append(Write(self._clock.now_us, path, draft.getvalue()))
        with self._working():
            write(self._volume, path, draft.getvalue())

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
