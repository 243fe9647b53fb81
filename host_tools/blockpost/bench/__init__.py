"""The rehearsal bench: emulated boards, wired as in a layout, with ports for any program."""

from .bench import Bench

__all__ = ["Bench"]
