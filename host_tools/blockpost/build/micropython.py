"""Which builds of MicroPython will do for a board."""

import re

from ..layout.hardware import Model

OLDEST = (1, 23)  # the first to load this format of .mpy file
_DOWNLOADS = "https://micropython.org/download/"


def is_for(model: Model, machine: str) -> bool:
    """`machine` is like "Raspberry Pi Pico2 with RP2350"."""
    return machine.replace(" ", "").startswith(f"{model.title}with{model.chip}".replace(" ", ""))


def is_too_old(version: str) -> bool:
    return tuple(int(number) for number in re.findall(r"\d+", version)[:2]) < OLDEST


def why_unfit(model: Model, version: str, machine: str) -> str:
    if not is_for(model, machine):
        return (
            f'has MicroPython for "{machine}", and the layout says {model.title}. '
            f"Correct `model` in the layout, or get the right MicroPython from {_DOWNLOADS}"
        )
    if is_too_old(version):
        return (
            f"has MicroPython {version}, which is too old. "
            f"Get {OLDEST[0]}.{OLDEST[1]} or later from {_DOWNLOADS}"
        )
    return ""
