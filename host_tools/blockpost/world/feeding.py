"""The bridge's only way to move anything: the boards' `feed` command."""

from blockpost_firmware.feeds.protocol import HELD, ON, SILENCE_MS

from .world import World

REPEAT_US = SILENCE_MS * 1000 // 4  # a board takes silence for the loss of the bridge

# To come on frees nothing for these. Any other track input may be a treadle that frees a lock.
_RAILS = ("rail_1", "rail_2", "shunt_rail")


def feed(world: World, path: str, value: str) -> None:
    board, _, name = path.partition(".")
    world.boards[board].type(f"feed {name} {value}\r".encode())


def still_on(path: str) -> str:
    """The word that repeats an `on`."""
    return ON if path.rpartition(".")[2] in _RAILS else HELD


def keep_feeding(world: World, path: str, value: str) -> None:
    """Stands in for the bridge, and repeats this until there is another value."""

    def repeat() -> None:
        feed(world, path, world.kept_feeds[path])
        world.timeline.after(REPEAT_US, repeat)

    if path not in world.kept_feeds:
        world.timeline.after(REPEAT_US, repeat)
    world.kept_feeds[path] = still_on(path) if value == ON else value
    feed(world, path, value)
