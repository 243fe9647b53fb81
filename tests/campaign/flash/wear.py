"""How long the flash lasts, from the erases that real littlefs makes for real records."""

import json
from collections import Counter
from typing import NamedTuple

from blockpost_firmware.storage import checked_json
from blockpost_firmware.storage.files import RECORD_FORMAT, RECORDS
from blockpost_firmware.storage.witness import WITNESSES

from .chip import BLOCK, BLOCK_CYCLES, Chip, write
from .demonstrations import demonstrate
from .rig import start_on

TRAINS_A_DAY = 2000
ERASES_OF_A_SECTOR = 100_000
_OLD_NUMBER = 200_000_000  # of a record, after 20 years
_OLD_SEALS = 999
_GRAIN = 16
_SHORT_CYCLES = 2


def years(erases_a_day):
    return ERASES_OF_A_SECTOR / erases_a_day / 365.25


def aged(record):
    """As long as it will get."""
    data = checked_json.unpack(record, RECORD_FORMAT)
    declaration, number, places, counts = data["record"]
    data["record"] = [declaration, number + _OLD_NUMBER, places, [_OLD_SEALS] * len(counts)]
    return checked_json.pack(data)


class Traffic(NamedTuple):
    """What the busiest board of a demonstration writes, when every record gets its own witness."""

    files: dict
    writes: list
    trains: int

    @classmethod
    def of(cls, demonstration):
        rules = demonstrate(demonstration, with_code=True)  # the code's blocks share no wear
        picos = [board.processor for board in rules.world.boards.values()]
        pico = max(picos, key=lambda pico: len(pico.writes))
        files, writes = pico.read_files(), []
        for _, path, content in pico.writes:
            if path.startswith(RECORDS) and path.endswith(".json"):
                witness = path.replace(RECORDS, WITNESSES)
                old = [json.loads(files[witness])[0], _OLD_NUMBER + len(writes)]
                writes += [(path, aged(content)), (witness, b"[%d,%d]" % tuple(old))]
        return cls(files, writes, max(rules.trains.values()))


def erases_a_day(traffic, runs=200):
    """By the file that was being written."""
    chip = Chip.holding(traffic.files)
    volume = start_on(chip)
    erases = Counter()
    for path, content in traffic.writes * runs:
        write(volume, path, content)
        erases[path] += chip.erases.total() / (runs * traffic.trains) * TRAINS_A_DAY
        chip.erases.clear()
        chip.journal.clear()
    return erases


def years_if_even(traffic, model):
    volume = Chip.holding(traffic.files, model).mount()
    return years(erases_a_day(traffic).total() / (volume.block_count - volume.used_block_count))


def years_of_the_most_worn_block(traffic, model, days, daily_start):
    """What counts is where littlefs moves the folders to, and how often.

    To save time, it moves them every 3 erases in place of 101, and every write costs an erase.
    """
    chip = Chip.holding(traffic.files, model)
    scale = (BLOCK_CYCLES + 1) / (_SHORT_CYCLES + 1)
    a_day, owed = erases_a_day(traffic), Counter()
    for day in range(days):
        if daily_start or day == 0:
            volume = start_on(chip, day, _SHORT_CYCLES)
        owed.update({path: erases / scale for path, erases in a_day.items()})
        while (most := owed.most_common(1)[0])[1] > 0:
            owed[most[0]] -= 1
            write(volume, most[0], b"%d %f" % (day, most[1]))
            _end_the_log(chip)
    return years(max(chip.erases.values()) * scale / days)


def _end_the_log(chip):
    """Dirt after the commit that followed the first erase, so that the next must erase too."""
    start = next((op for op in chip.journal if op.is_erase), chip.journal[0]).address
    start -= start % BLOCK
    used = len(chip.image[start : start + BLOCK].rstrip(b"\xff"))
    chip.put(start + used + -used % _GRAIN, b"\0")
    chip.journal.clear()
