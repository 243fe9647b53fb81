"""What a computer does on a board's console."""

import random

from ...quantities import read_count
from ...rigs.processor import Host
from ..names import Names
from ..step import Step
from ..words import Words

_LARGEST_FLOOD_BYTES = 1_000_000
_OWN_CONSOLE = "disturb the console that it works through"
_HOSTS: dict[str, Host] = {"stall": "stalled", "unplug": "unplugged", "resume": "reading"}


def console(words: Words, names: Names) -> Step:
    """console BOARD send TEXT, or flood BYTES, or interrupt|stall|unplug|resume"""
    board = names.board(words)
    kind = words.choice(("send", "flood", "interrupt", *_HOSTS), "action")
    if kind in _HOSTS:
        return Step(lambda: board.set_host(_HOSTS[kind]), beyond_usb=_OWN_CONSOLE)
    if kind == "flood":
        count = read_count(words.take("the number of bytes"), 1, _LARGEST_FLOOD_BYTES)
        return Step(lambda: board.type(random.Random(0).randbytes(count)), beyond_usb=_OWN_CONSOLE)
    if kind == "interrupt":
        return Step(lambda: board.type(b"\x03"), beyond_usb=_OWN_CONSOLE)
    typed = f"\r{words.rest('the text')}\r".encode()
    return Step(lambda: board.type(typed))
