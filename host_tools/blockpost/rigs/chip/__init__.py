"""The official MicroPython image on emulated RP2040s."""

from .rig import ChipRig

__all__ = ["ChipRig"]
