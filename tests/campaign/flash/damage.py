"""Damages the flash of a board that is in the middle of a demonstration."""

import random

from blockpost_firmware.storage.files import CONFIG, SPARE_CONFIG

from ..rules import require
from .chip import BLOCK, Chip, read_files
from .demonstrations import demonstrate
from .power_cuts import SETTLE_US, kept, permissions, try_everything

_STANDING_US = 100_000
_SHORTER_THAN_A_RECORD = 96


def switched_off(demonstration, name, time_us):
    """The rules of a world whose board was stopped in mid-work, and is now off."""
    rules = demonstrate(demonstration, time_us, may_halt=True)  # for want of a configuration
    rules.world.run(_STANDING_US)
    rules.world.boards[name].power_off()
    return rules


def spoilings(chip):
    """For each block that the board has written: erased, all noise, and a bit in each record."""
    for block in sorted({op.address // BLOCK for op in chip.journal} | {0, 1}):
        start = block * BLOCK
        yield start, b"\xff" * BLOCK
        yield start, random.Random(block).randbytes(BLOCK)
        for address in range(start + 20, start + BLOCK, _SHORTER_THAN_A_RECORD):
            if chip.image[address : address + 8] != b"\xff" * 8:
                yield address, bytes([chip.image[address] ^ 4])


def _files_after(image, spoiling):
    chip = Chip(image)
    chip.put(*spoiling)
    return read_files(chip.mount())


def restart_with_damage(demonstration, name, time_us, tally, every=1):
    """Each outcome that differs is tried."""
    sound = switched_off(demonstration, name, time_us).world
    chip = sound.boards[name].processor.chip
    image, whole = bytes(chip.image), kept(read_files(chip.mount()))
    outcomes = {}
    for spoiling in spoilings(chip):
        tally["spoilings"] += 1
        outcomes.setdefault(str(_files_after(image, spoiling)), spoiling)
    sound.power_on(sound.boards.values())
    sound.run(SETTLE_US)
    for spoiling in list(outcomes.values())[::every]:
        rules = switched_off(demonstration, name, time_us)
        world = rules.world
        world.boards[name].processor.chip.put(*spoiling)
        left = kept(_files_after(image, spoiling))
        older = any(whole[path] != content for path, content in left.items())
        # With no configuration it knows no pins, so a latching needle stays as on a dead board.
        latched = set() if left.get(CONFIG) or left.get(SPARE_CONFIG) else permissions(world)
        world.power_on(world.boards.values())
        world.run(SETTLE_US)
        gained = permissions(world) - permissions(sound) - latched
        require(not gained, f"damage at {spoiling[0]} loses a restriction: {sorted(gained)}")
        try_everything(rules, spoiling[0])
        tally.update(restarts=1, older_records=older)
