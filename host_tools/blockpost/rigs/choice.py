"""Opens a rig by its name. Only then are its optional packages needed."""

from ..problems import choose
from .processor import Rig

RIGS = ("sim", "micropython", "chip")


def open_rig(name: str) -> Rig:
    name = choose(name, RIGS, "rig")
    if name == "chip":
        from .chip import ChipRig

        return ChipRig()
    if name == "micropython":
        from .micropython import MicroPythonRig

        return MicroPythonRig()
    from .sim import SimRig

    return SimRig()
