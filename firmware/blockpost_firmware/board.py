"""The scan: read the pins, let the instruments decide, store, and then act."""

import gc
from time import ticks_add, ticks_diff, ticks_ms

from .console.commands import Commands
from .console.events import EventLog
from .pins.contacts import Contacts
from .pins.gate import Gate
from .storage.witness import Witness
from .timers import Timer, Timers
from .watchdog import Watchdog
from .wired_instrument import WiredInstrument

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

_LONGEST_WRITE_DELAY_MS = 500
_SLOW_WRITE_MS = 100  # twice a usual erase
_LOOKOUT_MS = 500  # longer than the gap between two bogies
_REFRESH_MS = 250
_SCANS_THAT_THE_CONSOLE_WAITS = 12
_EVENTS_BETWEEN_COLLECTIONS = 40


class Board:
    def __init__(
        self,
        config: "dict[str, Any]",
        gate: Gate,
        contacts: Contacts,
        watchdog: Watchdog,
        log: EventLog,
        commands: Commands,
    ) -> None:
        self._gate = gate
        self._contacts = contacts
        self._feed_watchdog = watchdog.feed
        self._link = commands.link
        self._timers = timers = Timers()
        self._unsettled: list[WiredInstrument] = []
        self._witnesses: list[Witness] = []  # that wait to be written
        instruments = []
        books: dict[str, str] = {}  # one copy of each
        internal_ends: dict[str, Any] = {}
        for part in config["instruments"]:
            watchdog.feed()
            part["code_book"] = books.setdefault(part["code_book"], part["code_book"])
            witness = Witness(part["name"], self._witnesses)
            instruments.append(
                WiredInstrument(
                    part, gate, contacts, timers, log, self._unsettled, internal_ends, witness
                )
            )
        by_name = {wired.name: wired for wired in instruments}
        for wired in instruments:
            wired.follow_neighbours(by_name)
        self._lines = [wired.line for wired in instruments if wired.line]
        self._log = log
        self._collected_at = 0
        self._busy_scans = 0
        self._write_overdue = False
        for line in self._lines:
            line.on_beat_over = self._collect_garbage
        self._write_delay = Timer(timers, self._stop_waiting)
        self._lookout = Timer(timers)
        self._has_track = any("hold_time" in wired.instrument.options for wired in instruments)
        self._refresh = Timer(timers, self._refresh_chain)
        self._refresh_chain()
        gate.report_rest = lambda pin: log.add("resting", pin)
        commands.attach(config, gate, timers, instruments)

    def scans(self) -> "Generator[int, None, None]":
        """Each step yields the ms for which nothing happens unless a pin or the console changes.

        Until then a step only looks for such a change, with few calls and no allocation.
        """
        feed_watchdog, has_input = self._feed_watchdog, self._link.has_input
        tests = [self._contacts.stillness_test()] + [line.is_quiet for line in self._lines]
        while True:
            began = ticks_ms()
            wait_ms = self._scan()
            is_idle = wait_ms > 1 and not self._link.has_output()
            due = ticks_add(began, wait_ms)
            yield wait_ms
            while is_idle:
                feed_watchdog()
                for is_unchanged in tests:
                    if not is_unchanged():
                        break
                else:
                    wait_ms = ticks_diff(due, ticks_ms())
                    for _ in has_input(0):
                        wait_ms = 0
                    if wait_ms > 0:
                        yield wait_ms
                        continue
                break

    def _scan(self) -> int:
        self._feed_watchdog()
        busy = self._contacts.sample_gpio()
        for line in self._lines:
            if line.sample():
                busy = True
        if self._contacts.sample_chain():
            busy = True
        if self._unsettled:
            self._settle()
            busy = True
        wait_ms = self._timers.run()
        if self._gate.timers.running:
            wait_ms = min(wait_ms, self._gate.timers.run())
        if self._unsettled:
            self._settle()
            busy = True
        if self._witnesses:
            wait_ms = 1
            if not (busy or self._lookout.running or self._would_a_stall_harm()):
                self._stall(self._witnesses.pop(0).write)
        # The console can wait while a contact or a current is being judged, but not for ever.
        self._busy_scans = self._busy_scans + 1 if busy else 0
        if 0 < self._busy_scans < _SCANS_THAT_THE_CONSOLE_WAITS:
            return 1
        return 1 if self._link.service() or busy else wait_ms

    def _settle(self) -> None:
        batch = self._unsettled[:]
        self._unsettled.clear()
        stale = []
        for wired in batch:
            if wired.record.is_stale():
                stale.append(wired)
                wired.show(stored=False)
            else:
                wired.show(stored=True)
        if not stale:
            return
        if self._may_stall():
            self._stall(stale[0].record.save)
            stale.pop(0).show(stored=True)
        self._unsettled.extend([wired for wired in stale if wired not in self._unsettled])

    def _may_stall(self) -> bool:
        """A write stops the processor, so it waits for a moment when that does no harm."""
        if self._lookout.running:
            return False
        if not self._write_overdue and self._would_a_stall_harm():
            if not self._write_delay.running:
                self._write_delay.start(_LONGEST_WRITE_DELAY_MS)
            return False
        for coil in self._gate.coils_at_risk():
            coil.cut()
        self._write_delay.stop()
        self._write_overdue = False
        return True

    def _would_a_stall_harm(self) -> bool:
        return bool(self._gate.coils_at_risk()) or any(x.needs_watching() for x in self._lines)

    def _stall(self, write: "Callable[[], None]") -> None:
        self._feed_watchdog()
        began = ticks_ms()
        write()
        if self._has_track and ticks_diff(ticks_ms(), began) > _SLOW_WRITE_MS:
            self._lookout.start(_LOOKOUT_MS)  # two such writes in a row could hide a train

    def _collect_garbage(self) -> None:
        """Left to itself, the collector's pause could fall at the start of a beat."""
        if self._log.count - self._collected_at >= _EVENTS_BETWEEN_COLLECTIONS:
            self._collected_at = self._log.count
            gc.collect()

    def _stop_waiting(self) -> None:
        self._write_overdue = True

    def _refresh_chain(self) -> None:
        """A spike on the latch wire must not leave wrong outputs standing."""
        if self._gate.chain:
            self._gate.chain.write()
            self._refresh.start(_REFRESH_MS)
