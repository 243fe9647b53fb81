"""A line whose two ends are on one board. It has no wire: the board works out its current."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MID_SCALE = 0x8000


class Switch:
    on = False

    def set(self, on: bool) -> None:
        self.on = on


class InternalEnd:
    """Stands in for a line interface, so that the same sender and receiver work behind it."""

    def __init__(
        self,
        config: "dict[str, Any]",
        currents_ma: "tuple[int, ...]",
        ends: "dict[str, InternalEnd]",
    ) -> None:
        names = ("line_send", "line_negative", "line_reduced", "line_listen")
        self.switches: dict[str, Any] = {name: Switch() for name in names}
        self._send, self._negative, self._reduced, self._listen = [self.switches[n] for n in names]
        counts = [abs(ma) * _MID_SCALE // config["full_scale_ma"] for ma in currents_ma]
        self._full: int = max(counts)
        self._weak: int = min(counts)
        self._far = ends.setdefault(config["internal"], self)
        self._far._far = self

    def read_adc(self) -> int:
        far = self._far
        if (self._send.on or self._listen.on) and (far._send.on or far._listen.on):
            return _MID_SCALE + far._battery() - self._battery()
        return _MID_SCALE

    def _battery(self) -> int:
        if not self._send.on:
            return 0
        size = self._weak if self._reduced.on else self._full
        return -size if self._negative.on else size
