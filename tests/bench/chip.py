"""Figures from the pins of the emulated chip. The busiest board is B of `firth_leake`."""

import json
import random
import statistics
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from blockpost.layout.hardware import gpio
from blockpost.layout.instruments import Changes
from blockpost.layout.reader import find_layout, load_layout
from blockpost.rigs.chip import ChipRig
from blockpost.scenario.steps.operating import press
from blockpost.world.world import World

PRESSES = 200
STROKES = 1000
OPERATIONS = 10_000
ON_BOARD = Path(__file__).parent / "on_board"


@contextmanager
def bench(layout, *names, main=None, changes=None):
    """Only the boards named are switched on. With `main`, they run that for their main.py."""
    rig = ChipRig()
    world = World(load_layout(find_layout(layout), changes))
    boards = [world.boards[name] for name in names]
    try:
        world.fit_processors(rig)
        for board in boards if main else ():
            files = board.processor.read_files() | {"main.py": main(board).encode()}
            board.processor.write_files(files)
            board.power_on()
        world.power_on(boards)
        world.run(1_500_000 if main else 500_000)
        yield world
    finally:
        rig.release()


def said(world, board, key, within_s=10):
    lines = board.console.unread
    lines.clear()
    assert world.run(within_s * 1e6, until=lambda: any(key in each for each in lines)), list(lines)
    return json.loads(next(line for line in lines if key in line))


def times_of(signal, value):
    times_us = []
    timeline = signal.timeline
    signal.watchers.append(lambda: signal.value == value and times_us.append(timeline.now_us))
    return times_us


def spread(times_ms):
    return f"median {statistics.median(times_ms):.1f} ms, worst {max(times_ms):.1f} ms"


def presses_ms(world):
    """Half of them are sent by B, and half are received by it."""
    moments = random.Random(1)
    for sender, receiver in (("A.to_B", "B.to_A"), ("B.to_A", "A.to_B")):
        rung_us = times_of(world.devices[f"{receiver}.bell"].fed, "on")
        for _ in range(PRESSES // 2):
            rung_us.clear()
            pressed_us = world.timeline.now_us
            press(world, world.controls[f"{sender}.plunger"], 70, moments.uniform(60, 90))
            yield (rung_us[0] - pressed_us) / 1000


def baseline_main(board):
    pins = {name.partition(".")[2]: gpio(pin) for name, pin in board.plan.pins().items()}
    return f"PINS = {pins}\n{(ON_BOARD / 'baseline_main.py').read_text()}"


def bell():
    with bench("firth_leake", "A", "B") as world:
        ours = list(presses_ms(world))
        yield f"plunger to far bell: {spread(ours)}"
        far_bell = world.devices["A.to_B.bell"]
        before = far_bell.strokes
        moments = random.Random(1)
        for _ in range(PRESSES):
            world.controls["B.to_A.plunger"].spike(1000)
            world.run(moments.uniform(8000, 12_000))
        yield f"strokes from {PRESSES} spikes of 1 ms: {far_bell.strokes - before}"
    with bench("tyer", "A", "B", main=baseline_main) as world:
        plain = list(presses_ms(world))
    ratio = statistics.median(plain) / statistics.median(ours)
    yield f"the asyncio baseline: {spread(plain)}; {ratio:.1f} times as long"


def treadle():
    """Cardani's is the signal that a treadle puts to stop."""
    no_waiting = Changes({"B.to_C": {"hold_time": 0}})
    with bench("cardani", "B", "C", changes=no_waiting) as world:
        controls, moments = world.controls, random.Random(1)
        signal = world.devices["B.to_C.signal"].signal
        stopped_us, times_ms = times_of(signal, "stop"), []
        for _ in range(PRESSES):
            for position in ("consent", "normal"):
                controls["C.to_B.crank"].set(position)
                world.run(60_000)
                press(world, controls["C.to_B.plunger"], 70, 60)
                if position == "consent":
                    controls["B.to_C.lever"].set("reverse")
                    world.run(moments.uniform(80_000, 100_000))
                    assert signal.value == "clear"
                    worked_us = world.timeline.now_us
                    press(world, controls["B.to_C.treadle"], 30, 30)
                    times_ms.append((stopped_us[-1] - worked_us) / 1000)
                    controls["B.to_C.lever"].set("normal")
                    press(world, controls["C.to_B.sealed_key"], 30, 80)
        yield f"treadle to signal at stop, {PRESSES} trains: {spread(times_ms)}"


def strokes():
    """The commutator turns between the beats, so both boards write, and every write erases."""
    with bench("firth_leake", "A", "B") as world:
        controls, board = world.controls, world.boards["B"]
        for each in world.boards.values():
            each.processor.set_flash_stall(45)
        writes = times_of(board.flash, "writing")
        for number in range(STROKES):
            controls["A.to_B.arrival_treadle"].set("on" if number % 30 == 20 else "off")
            controls["A.to_B.side_button"].set("on")
            press(world, controls["A.to_B.plunger"], 62.5, 10)
            if number % 10 == 5:
                position = ("line_clear", "train_on_line", "line_blocked")[number // 10 % 3]
                controls["A.to_B.commutator"].set(position)
            world.run(52_500)
        assert len(writes) >= STROKES // 10, "the needle did not follow the commutator"
        lost = STROKES - world.devices["B.to_A.bell"].strokes
        yield f"lost in {STROKES} at 8 a second, among {len(writes)} flash operations: {lost}"


def scan():
    timed_main = (ON_BOARD / "timed_main.py").read_text()
    for layout in ("firth_leake", "tyer"):
        with bench(layout, "B", main=lambda board: timed_main) as world:
            found = said(world, world.boards["B"], "scan_us")
        yield f"idle scan on B of {layout}: {found['scan_us']} µs, {found['allocated']} bytes"


def watch_scans(board):
    """Each scan loads the shift registers, and that shows on a pin."""
    scans_us, drive = [], board.outputs.drive
    load = 1 << gpio(board.plan.bus["load"].pin)
    timeline = board.flash.timeline

    def note(levels, driven):
        if not levels & load:
            scans_us.append(timeline.now_us)
        drive(levels, driven)

    board.outputs.drive = note
    return scans_us


def heap_free(world, board):
    board.type(b"stats\r")
    return said(world, board, "heap_free")["heap_free"]


def heap():
    """An operation is a contact that closes or opens, or a beat that begins or ends."""
    with bench("firth_leake", "A", "B") as world:
        controls, board = world.controls, world.boards["B"]
        scans_us, writes_us = watch_scans(board), times_of(board.flash, "writing")
        others = [controls[f"B.{name}"] for name in ("to_C.catch", "to_A.side_button")]
        rounds, readings = OPERATIONS // 10, []
        for number in range(rounds):
            for control in (*others, controls["B.to_C.side_button"], controls["B.to_A.catch"]):
                control.set("on")
            press(world, controls["B.to_A.plunger" if number // 4 % 2 else "A.to_B.plunger"], 55, 0)
            for control in (*others, controls["B.to_C.side_button"], controls["B.to_A.catch"]):
                control.set("off")
            world.run(55_000)
            if number % 50 == 49:
                readings.append(heap_free(world, board))
        half = len(readings) // 2
        early, late = statistics.mean(readings[:half]), statistics.mean(readings[half:])
        yield f"free heap over {OPERATIONS} operations: at least {min(readings)} bytes"
        yield f"free heap on average: {early:.0f} bytes in the first half, {late:.0f} in the second"
        pauses_us = [
            end - start
            for start, end in pairwise(scans_us)
            if end - start > 2000 and not any(start <= write <= end for write in writes_us)
        ]
        yield f"longest time between scans, outside flash writes: {max(pauses_us) / 1000:.1f} ms"


def boot():
    for layout in ("firth_leake", "tyer"):
        with bench(layout, "B") as world:
            board = world.boards["B"]
            board.power_off()
            freed_us = times_of(world.devices["B.to_A.commutator_lock"].signal, "free")
            began_us = world.timeline.now_us
            world.power_on([board])
            yield f"power on to working, B of {layout}: {(freed_us[0] - began_us) / 1000:.0f} ms"


BENCHMARKS = {each.__name__: each for each in (boot, scan, bell, treadle, strokes, heap)}
