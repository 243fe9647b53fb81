"""How long the flash lasts, from the erases that real littlefs makes for real records."""

from typing import NamedTuple

from blockpost_firmware.storage.witness import WITNESSES

from .chip import PAGE, Chip, write
from .demonstrations import demonstrate

TRAINS_A_DAY = 2000
ERASES_OF_A_SECTOR = 100_000
# MicroPython commits a time stamp with each file, and littlefs-python cannot. This takes its room.
TIME_STAMP = bytes(12)


def years(erases_a_day):
    return ERASES_OF_A_SECTOR / erases_a_day / 365.25


class Traffic(NamedTuple):
    """What the busiest board of a demonstration writes."""

    files: dict
    writes: list
    trains: int

    @classmethod
    def of(cls, demonstration):
        rules = demonstrate(demonstration, with_code=True)  # the code's blocks share no wear
        picos = [board.processor for board in rules.world.boards.values()]
        pico = max(picos, key=lambda pico: len(pico.writes))
        trains = max(rules.trains.values())
        files = pico.read_files()
        # Trains come 43 s apart, so a record can stand long enough for its witness once a train.
        witnesses = [(path, data) for path, data in files.items() if path.startswith(WITNESSES)]
        records = [(w.path, w.content) for w in pico.writes if w.path.endswith(".json")]
        records = [(path, data) for path, data in records if not path.startswith(WITNESSES)]
        return cls(files, records + witnesses * trains, trains)

    def run(self, chip, volume):
        for path, content in self.writes:
            write(volume, path, content + TIME_STAMP)
        chip.journal.clear()


def erases_a_day(traffic, runs=100):
    chip = Chip.holding(traffic.files)
    volume = chip.mount()
    for _ in range(runs):
        traffic.run(chip, volume)
    return chip.erases.total() / (runs * traffic.trains) * TRAINS_A_DAY


def years_if_even(traffic, model="pico"):
    volume = Chip.holding(traffic.files, model).mount()
    return years(erases_a_day(traffic) / (volume.block_count - volume.used_block_count))


def years_of_the_most_worn_block(traffic, model, days, daily_start):
    """A start begins littlefs's round anywhere, which favours the first block after a used stretch.

    To save time, every write is made to cost an erase, until the day has had its measured number.
    """
    chip = Chip.holding(traffic.files, model)
    a_day = erases_a_day(traffic)
    path, content = traffic.writes[0]
    for day in range(days):
        if daily_start or day == 0:
            volume = chip.mount()
        for number in range(round(a_day)):
            write(volume, path, content + b"%d %d" % (day, number))
            chip.put(chip.journal[-1].address + PAGE, b"\0")
            chip.journal.clear()
    return years(max(chip.erases.values()) / days)
