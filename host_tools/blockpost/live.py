"""A world that keeps pace with the clock on the wall, for people and programs to work."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from .layout.model import Layout
from .rigs.choice import open_rig
from .world.world import World

_LONGEST_CATCH_UP_S = 0.1  # a rig that is slower than real time falls behind, and stays responsive


class LiveWorld:
    """Use it from one thread."""

    def __init__(self, world: World) -> None:
        self.world = world
        #: True if the world is that of real boards, whose handles others may move.
        self.mirrors_boards = False
        self._ran_until_s = time.monotonic()

    def keep_up(self) -> None:
        """Call this every few milliseconds. A lost board raises UserError."""
        now_s = time.monotonic()
        behind_s, self._ran_until_s = now_s - self._ran_until_s, now_s
        self.world.run(min(behind_s, _LONGEST_CATCH_UP_S) * 1e6)

    def may_operate(self, port: str) -> bool:
        """Whether `world.controls[port].set` has any effect."""
        return port in self.world.controls


@contextmanager
def open_live(layout: Layout, rig_name: str) -> Iterator[LiveWorld]:
    rig = open_rig(rig_name)
    world = World(layout)
    try:
        world.start(rig)
        yield LiveWorld(world)
    finally:
        rig.release()
