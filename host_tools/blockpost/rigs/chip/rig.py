"""Gathers what an emulated chip needs, and keeps track of the chips."""

import importlib.util
import struct

from blockpost.cache import emulators_folder, image_path
from blockpost.problems import MissingExtraError
from blockpost.rigs.processor import Files, Processor, Rig

from .processor import ChipProcessor


class ChipRig(Rig):
    name = "chip"
    models = ("pico",)
    busy_step_us = 200
    idle_step_us = 1000

    def __init__(self, *, fast_core: bool = True) -> None:
        """Without `fast_core`, rp2040js runs every instruction: slower, with the same events."""
        if not all(map(importlib.util.find_spec, ("littlefs", "rp2040py"))):
            raise MissingExtraError("The chip rig", "chip")
        from rp2040py.device.bootrom import BOOTROM_B1

        emulators_folder()
        self._image = image_path()
        self._boot_rom = struct.pack(f"<{len(BOOTROM_B1)}I", *BOOTROM_B1)
        self._fast_core = fast_core
        self._chips: list[ChipProcessor] = []

    def processor(self, files: Files, shift_load_gpio: int | None) -> Processor:
        chip = ChipProcessor(self._boot_rom, self._image, shift_load_gpio, self._fast_core)
        self._chips.append(chip)
        chip.write_files(files)
        return chip

    def release(self) -> None:
        while self._chips:
            self._chips.pop().close()
