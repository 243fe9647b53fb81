"""Cuts the power in each flash operation of a demonstration, and starts the board again."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache

from blockpost_firmware.storage.files import NEW_RECORDS, RECORDS
from blockpost_firmware.storage.witness import WITNESSES

from ..episode import hire_crews, set_to_work
from ..rules import require
from ..stage import Stage
from .chip import TEARS, Chip, read_files, write
from .demonstrations import demonstrate

_PERMISSIONS = ("free", "clear", "line_clear", "lock_off", "unblocked", "white", "green")
_REPEATERS = ("lower_needle", "sent_needle")  # of what has been sent: they let no train go
# With a handle found out of place, these show its last stored position, beside a fault and a lock.
_INDICATORS = ("disc", "indicator")
SETTLE_US = 1_500_000
_TRYING_MS = 8000


@dataclass
class Cut:
    demonstration: str
    board: str
    time_us: int
    tear: str
    files: dict | None = field(default=None, repr=False)  # that it must leave


def kept(files):
    """The files as the firmware takes them: a new record counts only where there is no other."""
    found = {}
    for path in sorted(files, key=lambda path: path.startswith(RECORDS)):
        if path.endswith(".json") and not path.startswith(WITNESSES):
            found[path.replace(NEW_RECORDS, RECORDS)] = files[path]
    return found


def tear_every_way(image, op, before, after):
    """Yields each tear that leaves other files. Each must be whole, and old or new."""
    seen = []
    for tear, torn in TEARS.items():
        chip = Chip(image)
        chip.put(op.address, torn(op))
        volume = chip.mount()
        files = read_files(volume)
        require(kept(files) in (before, after), f"files are spoilt: {tear}, at {op.start_us} us")
        write(volume, "later", b"written")
        require(read_files(chip.mount()) == files | {"later": b"written"}, "a later write fails")
        if files not in seen:
            seen.append(files)
            yield tear, files


def tear_every_operation(first_image, journal, writes, tally):
    """Yields the operation, the tear and the files, for each outcome that differs."""
    chip = Chip(first_image)
    before = after = kept(read_files(chip.mount()))
    waiting = list(writes)
    for op in journal:
        while waiting and waiting[0].start_us <= op.start_us:
            _, path, content = waiting.pop(0)
            before, after = after, after | kept({path: content})
        for tear, files in tear_every_way(chip.image, op, before, after):
            yield op, tear, files
        chip.put(op.address, op.after)
        tally.update(operations=1, erases=op.is_erase, tears=len(TEARS))


def cuts_of(demonstration, tally=None):
    tally = Counter() if tally is None else tally
    return [
        Cut(demonstration, name, op.start_us + 1, tear, files)
        for name, board in demonstrate(demonstration).world.boards.items()
        for pico in [board.processor]
        for op, tear, files in tear_every_operation(
            pico.first_image, pico.chip.journal, pico.writes, tally
        )
    ]


def permissions(world):
    signals = world.timeline.signals
    plans = world.layout.instruments()
    handles = {f"{path}.{port}" for path, plan in plans.items() for port in plan.inputs}
    found = set()
    for name, signal in signals.items():
        instrument, _, port = name.rpartition(".")
        if port in _INDICATORS and signals[f"{instrument}.fault"].value == "on":
            continue
        if signal.value in _PERMISSIONS and port not in _REPEATERS and name not in handles:
            found.add(f"{name} {signal.value}")
            if signal.value == "white":
                found.add(f"{name} green")  # which allows less
    return found


def try_everything(rules, seed):
    stage = Stage(rules.world, seed)
    crews = hire_crews(stage, rules)
    for crew in crews:
        crew.let_go()
    set_to_work(stage, crews, carelessness=0.3)
    stage.play(_TRYING_MS)


@cache
def _permissions_without_a_cut(demonstration, time_us):
    world = demonstrate(demonstration, time_us).world
    world.power_on(world.boards.values())
    world.run(SETTLE_US)
    return permissions(world)


def restart_after(cut):
    """Nothing may be free that is not free without the cut, and no rule may break afterwards."""
    rules = demonstrate(cut.demonstration, cut.time_us)
    world = rules.world
    board = world.boards[cut.board]
    board.processor.tear = cut.tear
    board.power_off()
    require(cut.files in (None, board.processor.read_files()), "the cut has missed its operation")
    board.console.unread.clear()
    world.power_on(world.boards.values())
    world.run(SETTLE_US)
    require(not board.console.take_line_with("lineman's reset"), "a record is lost")
    gained = permissions(world) - _permissions_without_a_cut(cut.demonstration, cut.time_us)
    require(not gained, f"a restriction is lost: {sorted(gained)}")
    try_everything(rules, str(cut))
