"""A world that keeps pace with the clock on the wall, for people and programs to work."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .layout.model import Layout
from .rigs.choice import is_serial, open_rig
from .world.world import World

if TYPE_CHECKING:
    from .usb.live_mirror import LiveMirror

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


class _AttachedWorld(LiveWorld):
    def __init__(self, world: World, mirror: "LiveMirror") -> None:
        super().__init__(world)
        self.mirrors_boards = True
        self._mirror = mirror

    def keep_up(self) -> None:
        self._mirror.catch_up()

    def may_operate(self, port: str) -> bool:
        return self._mirror.may_operate(port)


@contextmanager
def open_live(layout: Layout, rig_name: str, ports: Sequence[str] = ()) -> Iterator[LiveWorld]:
    world = World(layout)
    if is_serial(rig_name, ports):
        from .usb.boards import connect
        from .usb.live_mirror import LiveMirror

        with connect(layout, ports) as boards:
            boards.require_working()
            boards.require_up_to_date()
            yield _AttachedWorld(world, LiveMirror(world, boards))
        return
    rig = open_rig(rig_name)
    try:
        world.start(rig)
        yield LiveWorld(world)
    finally:
        rig.release()
