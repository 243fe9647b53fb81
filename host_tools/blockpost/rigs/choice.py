"""Opens a rig by its name. Only then are its optional packages needed."""

from collections.abc import Sequence

from ..problems import UserError, choose
from .processor import Rig, ScenarioRig

RIGS = ("sim", "micropython", "chip")  # the emulated ones
SERIAL = "serial"


def is_serial(name: str, ports: Sequence[str]) -> bool:
    attached = choose(name, (*RIGS, SERIAL), "rig") == SERIAL
    if ports and not attached:
        raise UserError(f"The {name} rig has no ports. Choose the rig {SERIAL} to use boards.")
    return attached


def open_any_rig(name: str, ports: Sequence[str] = ()) -> ScenarioRig:
    if is_serial(name, ports):
        from .attached import SerialRig

        return SerialRig(ports)
    return open_rig(name)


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
