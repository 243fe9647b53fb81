"""What a board shows once it has stopped working its instruments."""

from machine import Pin

from .pins.gate import Gate
from .pins.outputs import make_driver
from .timers import Timer, Timers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .console.events import EventLog

_FLASH_MS = 250
_FLASHES_BETWEEN_REPORTS = 20


def show_safe_values(ports: "list[dict[str, Any]]", gate: Gate, timers: Timers) -> None:
    """A servo or a latching movement does not go to stop merely because its current does."""
    for port in ports:
        make_driver(gate, timers, port).show(port["safe"])


class Alarm:
    """Flashes every `fault` lamp and the Pico's own, and keeps telling the console why."""

    def __init__(
        self,
        ports: "list[dict[str, Any]]",
        gate: "Gate | None",
        timers: Timers,
        log: "EventLog",
        reason: str,
    ) -> None:
        self._lamps = [make_driver(gate, timers, p) for p in ports if gate and p["port"] == "fault"]
        self._led = Pin("LED", Pin.OUT)
        self._log = log
        self._reason = reason
        self._flashes = 0
        self._timer = Timer(timers, self._flash)
        self._flash()

    def _flash(self) -> None:
        if self._flashes == 0:
            self._log.add("halted", self._reason)
        self._flashes = (self._flashes + 1) % _FLASHES_BETWEEN_REPORTS
        lit = self._flashes % 2 == 1
        for lamp in self._lamps:
            lamp.show(lit)
        self._led.value(lit)
        self._timer.start(_FLASH_MS)
