"""The bridge's only way to move anything: the boards' `feed` command."""

from blockpost_firmware.feeds.protocol import SILENCE_MS

from ..world.world import World

REPEAT_US = SILENCE_MS * 1000 // 4  # a board takes silence for the loss of the bridge


def feed(world: World, path: str, value: str) -> None:
    board, _, name = path.partition(".")
    world.boards[board].type(f"feed {name} {value}\r".encode())
