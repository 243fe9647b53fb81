"""Measures the firmware at the pins of the emulated chip: `make bench`."""

import random
import re
import statistics
import sys

from blockpost.layout.reader import find_layout, load_layout
from blockpost.rigs.chip import ChipRig
from blockpost.world.world import World

PRESSES = 200


def heap_free(world, board):
    board.console.unread.clear()
    board.type(b"stats\r")
    world.run(1_000_000, until=lambda: any("heap_free" in line for line in board.console.unread))
    return int(re.search(r'"heap_free":(\d+)', "".join(board.console.unread))[1])


def idle_allocation(world, board):
    """Asking costs memory too, so a long wait is compared with a short one."""
    used = []
    for wait_us in (100_000, 3_100_000):
        before = heap_free(world, board)
        world.run(wait_us)
        used.append(before - heap_free(world, board))
    return used[1] - used[0]


def plunger_to_bell_ms(world, plunger, bell):
    timeline = world.timeline
    moments = random.Random(1)
    rung_us = []
    timeline.signal_watchers.append(lambda s: s is bell.fed and rung_us.append(timeline.now_us))
    for _ in range(PRESSES):
        rung_us.clear()
        pressed_us = timeline.now_us
        plunger.set("on")
        world.run(70_000)
        plunger.set("off")
        world.run(moments.randrange(60_000, 90_000))
        yield (rung_us[0] - pressed_us) / 1000


def measure(name, board_name, sender, receiver):
    rig = ChipRig()
    world = World(load_layout(find_layout(name)))
    try:
        world.start(rig)
        world.run(1_000_000)
        board = world.boards[board_name]
        print(f"{name}, board {board_name}")
        print(f"  free heap: {heap_free(world, board) / 1000:.0f} kB")
        print(f"  allocated in 3 s of idle scans: {idle_allocation(world, board)} bytes")
        plunger, bell = world.controls[f"{sender}.plunger"], world.devices[f"{receiver}.bell"]
        times = list(plunger_to_bell_ms(world, plunger, bell))
        median, worst = statistics.median(times), max(times)
        print(f"  plunger to far bell: median {median:.1f} ms, worst {worst:.1f} ms")
    finally:
        rig.release()


if __name__ == "__main__":
    measure(*(sys.argv[1:] or ["tyer", "B", "A.to_B", "B.to_A"]))
