"""Buttons, switches and treadles, with contacts that bounce."""

import random
from collections.abc import Callable

from blockpost_firmware.instruments.declare import Input, word

from ..layout.model import Terminal, Wiring
from .pins import InputPins
from .timeline import Timeline

_BOUNCE_US = 1500
_MOST_BOUNCES = 3
_TRAVEL_US = 5000  # between one contact of a switch and the next


class _Contact:
    def __init__(self, timeline: Timeline, pins: InputPins, terminal: Terminal, low: bool) -> None:
        self._timeline = timeline
        self._pins = pins
        self._pin = terminal.pin
        self._active_low = low
        self._random = random.Random(terminal.name)
        self._moves = 0
        self.value = word(terminal.value)
        self.closed = False
        self._touch(0, False)

    def place(self, closed: bool) -> None:
        self.closed = closed
        self._moves += 1
        self._touch(self._moves, closed)

    def move(self, closed: bool, delay_us: int) -> None:
        self.closed = closed
        self._moves += 1
        count = 2 * self._random.randint(0, _MOST_BOUNCES)
        edges_us = [0, *sorted(self._random.sample(range(1, _BOUNCE_US), count))]
        for index, edge_us in enumerate(edges_us):
            touching = closed == (index % 2 == 0)
            self._timeline.after(delay_us + edge_us, self._touch, self._moves, touching)

    def spike(self, length_us: int) -> None:
        self._touch(self._moves, not self.closed)
        self._timeline.after(length_us, self._touch, self._moves, self.closed)

    def _touch(self, move: int, touching: bool) -> None:
        if move == self._moves:
            self._pins.set(self._pin, touching != self._active_low)


class Control:
    def __init__(self, timeline: Timeline, pins: InputPins, name: str, wiring: Wiring) -> None:
        assert isinstance(wiring.port, Input)
        words = tuple(word(value) for value in wiring.port.values)
        self.signal = timeline.signal(name, words[0], words)
        self._contacts = [_Contact(timeline, pins, t, wiring.active_low) for t in wiring.terminals]
        #: For an attached board: this is given each move, and the contacts here are left alone.
        self.moved_by: Callable[[str], None] | None = None
        self.place(words[0])

    def place(self, value: str) -> None:
        """Have it stand there, with no bounce."""
        for contact in self._contacts:
            contact.place(contact.value == value)
        self.signal.set(value)

    def set(self, value: str) -> None:
        if self.moved_by:
            self.moved_by(value)
            return
        travel_us = _TRAVEL_US if any(contact.closed for contact in self._contacts) else 0
        for contact in self._contacts:
            closed = contact.value == value
            if closed != contact.closed:
                contact.move(closed, travel_us if closed else 0)
        self.signal.set(value)

    def spike(self, length_us: int) -> None:
        """Interference turns every one of its wires over for this long."""
        for contact in self._contacts:
            contact.spike(length_us)
