"""A board's life: start safe, work, and end safe whatever goes wrong."""

import gc
import io
import json
import sys
from time import sleep_ms, sleep_us, ticks_diff, ticks_us

from .pins.gate import Gate
from .storage import checked_json, files
from .timers import Timers
from .watchdog import Watchdog, start_cause

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    Scans = Generator[int, None, None]

SCAN_US = 550  # the contact filter needs three scans to span more than 1 ms


def run() -> None:
    scans = life()
    try:
        scanned = ticks_us()
        for _ in scans:
            early_us = SCAN_US - ticks_diff(ticks_us(), scanned)
            if early_us > 0:
                sleep_us(early_us)
            scanned = ticks_us()
    except KeyboardInterrupt as interrupt:
        # It came between two scans. Hand it on, so that there is only one way to stop.
        try:
            scans.throw(interrupt)
            for _ in scans:
                sleep_ms(1)
        except StopIteration:
            pass
    finally:
        scans.close()


def life() -> "Scans":
    """Does one scan for each step, and yields the ms until the next one has work.

    A Pico keeps scanning regardless; the simulators use the figure to skip ahead.
    """
    cause = start_cause()
    watchdog = Watchdog()
    box = _Box(watchdog)
    try:
        try:
            box.make_gate()
            box.open_console(cause)
            yield from box.work()
        except Exception as error:
            box.make_safe()
            yield from box.halt(error)
    except KeyboardInterrupt:
        box.make_safe()
        watchdog.stop()
        yield from box.park()
    finally:
        box.make_safe()


class _Halt(Exception):
    """A reason to stop that needs no traceback."""


def _describe(error: Exception) -> str:
    if isinstance(error, _Halt):
        return str(error)
    trace = io.StringIO()
    sys.print_exception(error, trace)
    return "firmware error: " + trace.getvalue().strip()


class _Box:
    """The imports inside the methods wait until the outputs are safe, as any of them may fail."""

    def __init__(self, watchdog: Watchdog) -> None:
        self._watchdog = watchdog
        self._config: dict[str, Any] | None = None
        self._config_trouble = ""
        self._gate: Gate | None = None
        self._output_ports = "[]"  # as JSON, which takes a third of the heap
        self._commands: Any = None

    def make_gate(self) -> None:
        for path in (files.CONFIG, files.SPARE_CONFIG):
            try:
                self._config = checked_json.read(path, files.CONFIG_FORMAT)
            except ValueError as error:
                self._config_trouble = self._config_trouble or "%s is %s" % (path, error)
            else:
                self._gate = Gate(self._config)
                parts = self._config["instruments"]
                ports = [port for part in parts for port in part["outputs"]]
                self._output_ports = json.dumps(ports, separators=(",", ":"))
                return

    def make_safe(self) -> None:
        if self._gate:
            self._gate.make_safe()

    def open_console(self, cause: str) -> None:
        from .console.commands import Commands
        from .console.events import EventLog

        self._log = EventLog()
        self._log.add("started", cause)
        self._commands = Commands(self._log)
        if self._config:
            self._commands.identity = self._config["identity"]

    def work(self) -> "Scans":
        if self._config_trouble or not self._config or not self._gate:
            raise _Halt(self._config_trouble + ": build the layout and copy it to the board again")
        from .board import Board
        from .pins.contacts import SCANS_TO_OPEN, Contacts
        from .storage.volume import remount

        remount()
        contacts = Contacts(self._config, self._gate.chain)
        for _ in range(SCANS_TO_OPEN):
            contacts.sample_gpio()
            contacts.sample_chain()
            yield 1
        self._commands.contacts = contacts
        board = Board(self._config, self._gate, contacts, self._watchdog, self._log, self._commands)
        self._config = None  # it takes a fifth of the heap, and slows every collection
        gc.collect()
        yield from board.scans()

    def halt(self, error: Exception) -> "Scans":
        """Stay safe and say why, until the power is cycled."""
        from .halt import Alarm

        if not self._commands:
            self.open_console("error")
        commands = self._commands
        commands.instruments = []
        commands.remote = None
        gc.collect()
        commands.halted = _describe(error)
        timers = self._show_safe_values()
        Alarm(json.loads(self._output_ports), self._gate, timers, self._log, commands.halted)
        while True:
            self._watchdog.feed()
            wait_ms = self._run_timers(timers)
            yield 1 if commands.link.service() else wait_ms

    def park(self) -> "Scans":
        """After Ctrl-C: give the movements time to reach stop, then leave the prompt free."""
        timers = self._show_safe_values()
        while timers.running:
            wait_ms = self._run_timers(timers)
            if timers.running:
                yield wait_ms

    def _show_safe_values(self) -> Timers:
        from .halt import show_safe_values

        timers = Timers()
        if self._gate:
            show_safe_values(json.loads(self._output_ports), self._gate, timers)
        return timers

    def _run_timers(self, timers: Timers) -> int:
        wait_ms = timers.run()
        return min(wait_ms, self._gate.timers.run()) if self._gate else wait_ms
