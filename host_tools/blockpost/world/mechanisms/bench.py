"""The part of the world that a mechanism may touch."""

from collections.abc import Callable
from typing import Protocol

from ..controls import Control
from ..devices import Device
from ..timeline import Timeline


class Bench(Protocol):
    timeline: Timeline
    controls: dict[str, Control]
    devices: dict[str, Device]

    def run(self, duration_us: float, until: Callable[[], bool] | None = None) -> bool: ...
