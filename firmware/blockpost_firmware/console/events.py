"""The board's most recent events. They become text only when the console has time for them."""

import json

from .journal import Journal
from .ring import Ring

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


class EventLog(Ring):
    def __init__(self) -> None:
        super().__init__(KEPT_EVENTS)
        self.totals = dict.fromkeys(_FIELDS, 0)  # of all but changes
        self.journal = Journal()
        self.indications: set[str] = set()  # the ports whose changes go in the journal

    def change(self, port: str, value: str) -> None:
        self.put(port, value)
        if port in self.indications:
            self.journal.add(port, value)

    def add(self, kind: str, *values: "Any") -> None:
        self.put(kind, values)
        self.totals[kind] += 1
        if kind != "halted" or self.totals[kind] == 1:  # a halt is repeated for ever
            self.journal.add(kind, values)

    def text(self, number: int) -> str:
        kind, time_ms, values = self.event(number)
        if kind == "change":
            return _CHANGE % (number, time_ms, values[0], values[1])
        return json_line(self.fields(number))

    def fields(self, number: int) -> "list[tuple[str, Any]]":
        return event_fields(self.event(number), number)
