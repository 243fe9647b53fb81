"""The board's most recent events. They become text only when the console has time for them."""

import json
from time import ticks_ms

from .journal import Journal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEPT_EVENTS = 256

_FIELDS = {
    "started": ("cause",),
    "halted": ("reason",),
    "change": ("port", "value"),
    "code": ("instrument", "code", "held", "meaning"),
    "fault": ("instrument", "reason"),
    "cleared": ("instrument", "reason"),
    "refused": ("instrument", "reason"),
    "seal": ("instrument", "key", "count"),
    "resting": ("pin",),
    "mode": ("mode",),
}
# Nearly every event is one of these, and names and values have nothing in them to escape.
_CHANGE = '{"event":"change","n":%d,"ms":%d,"port":"%s","value":"%s"}\r\n'


def json_line(pairs: "Any") -> str:
    """Unlike a MicroPython dict, this keeps the fields in order."""
    return "{%s}\r\n" % ",".join(['"%s":%s' % (name, json.dumps(value)) for name, value in pairs])


def event_fields(event: "Any", number: int) -> "list[tuple[str, Any]]":
    kind, time_ms, values = event
    pairs = [("event", kind), ("n", number), ("ms", time_ms)]
    pairs.extend(zip(_FIELDS[kind], values))
    return pairs


class EventLog:
    def __init__(self) -> None:
        self._ring: list[Any] = [None] * KEPT_EVENTS
        self.count = 0  # also the number that the next event will get
        self.totals = dict.fromkeys(_FIELDS, 0)  # of all but changes
        self.journal = Journal()
        self.indications: set[str] = set()  # the ports whose changes go in the journal

    def add(self, kind: str, *values: "Any") -> None:
        event = self._ring[self.count % KEPT_EVENTS] = (kind, ticks_ms(), values)
        self.count += 1
        if kind != "change":
            self.totals[kind] += 1
            if kind != "halted" or self.totals[kind] == 1:  # a halt is repeated for ever
                self.journal.add(event)
        elif values[0] in self.indications:
            self.journal.add(event)

    def oldest(self) -> int:
        return max(0, self.count - KEPT_EVENTS)

    def text(self, number: int) -> str:
        kind, time_ms, values = self._ring[number % KEPT_EVENTS]
        if kind == "change":
            return _CHANGE % (number, time_ms, values[0], values[1])
        return json_line(self.fields(number))

    def fields(self, number: int) -> "list[tuple[str, Any]]":
        return event_fields(self._ring[number % KEPT_EVENTS], number)
