"""Turns a port's filtered contacts into its value."""

from ..timers import Timer, Timers
from .contacts import Contacts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class InputReader:
    """Calls `deliver(name, value)` for each change after the first reading.

    A two-state port may wait `delay_ms` before it comes on, and `hold_ms` before it goes off.
    """

    def __init__(
        self,
        contacts: Contacts,
        timers: Timers,
        config: "dict[str, Any]",
        deliver: "Callable[[str, Any], None]",
    ) -> None:
        self.name: str = config["port"]
        self._contacts = [(value, contacts.find(pin)) for value, pin in config["terminals"]]
        self._open_value = config["open_value"]
        self._delay_ms: int = config["delay_ms"]
        self._hold_ms: int = config["hold_ms"]
        self._deliver = deliver
        self._timer = Timer(timers, self._accept) if self._delay_ms or self._hold_ms else None
        self._forced: Any = None
        self._fed: Any = None
        self.value = self._seen = self._read()
        for _, (bank, bit) in self._contacts:
            bank.watchers.append((bit, self._refresh))

    def force(self, value: "Any") -> None:
        """Take this for the contacts' position, or with None, go back to the real one."""
        self._forced = value
        self._refresh()

    def feed(self, value: "Any") -> None:
        """The bridge's word for it. While that is off, the contacts count."""
        self._fed = value
        self._refresh()

    def _refresh(self) -> None:
        seen = (self._fed or self._read()) if self._forced is None else self._forced
        if seen == self._seen:
            return
        self._seen = seen
        wait_ms = self._delay_ms if seen else self._hold_ms
        if not self._timer:
            self._accept()
        elif seen == self.value:
            self._timer.stop()
        elif wait_ms:
            self._timer.start(wait_ms)
        else:
            self._accept()

    def _read(self) -> "Any":
        found = None
        for value, (bank, bit) in self._contacts:
            if bank.closed & bit:
                if found is not None:
                    return self._open_value  # two positions at once are no position
                found = value
        return self._open_value if found is None else found

    def _accept(self) -> None:
        self.value = self._seen
        self._deliver(self.name, self.value)
