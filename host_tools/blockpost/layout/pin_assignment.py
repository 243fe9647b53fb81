"""Gives a pin to each terminal that has none: the recorded one if it can, else a free one."""

from . import hardware
from .model import ANALOGUE, INPUT, SERVO, BoardPlan, Terminal
from .pin_checks import unsuitable


def assign_pins(board: BoardPlan, recorded: dict[str, str]) -> None:
    terminals = board.port_terminals()
    unnamed = [terminal for terminal in terminals if not terminal.pin]
    bus_named = any(terminal.pin for terminal in board.bus.values())
    if not bus_named and all(t.pin.startswith("GP") for t in terminals if t.pin):
        if not _Pool(board, recorded, shift_registers=False).fill(unnamed):
            board.bus = {}
            return
        for terminal in unnamed:
            terminal.pin = ""
    _claim_bus(board)
    unnamed.sort(key=lambda terminal: (terminal.needs != SERVO, not terminal.urgent))
    for terminal in _Pool(board, recorded, shift_registers=True).fill(unnamed):
        terminal.place.error(
            f"no suitable pin is left for {terminal.name}",
            "A board can measure three lines, on GP26 to GP28: free one, or use another board."
            if terminal.needs == ANALOGUE
            else "Move other ports to IN and OUT pins, or use another board.",
        )
    if not (board.chips("IN") or board.chips("OUT")):
        board.bus = {}


def _claim_bus(board: BoardPlan) -> None:
    users = {t.pin: t for t in board.port_terminals() + list(board.bus.values()) if t.pin}
    for role, terminal in board.bus.items():
        if terminal.pin:
            continue
        terminal.pin = board.profile.bus_pins[role]
        if why := unsuitable(terminal, terminal.pin, board.profile):
            terminal.place.error(why[0], f"Move {role} in [boards.{board.name}.shift_registers].")
        if other := users.get(terminal.pin):
            other.place.error(
                f"{terminal.pin} is used twice: this board needs it for its shift registers",
                f"Use another pin, or move {role} in [boards.{board.name}.shift_registers].",
            )


class _Pool:
    def __init__(self, board: BoardPlan, recorded: dict[str, str], shift_registers: bool) -> None:
        self._board = board
        self._recorded = recorded
        self._shift_registers = shift_registers
        terminals = board.port_terminals() + (list(board.bus.values()) if shift_registers else [])
        self._users = {terminal.pin: terminal for terminal in terminals if terminal.pin}

    def fill(self, terminals: list[Terminal]) -> list[Terminal]:
        """Returns those that are left without a pin."""
        for terminal in terminals:
            pin = self._recorded.get(terminal.name.casefold(), "")
            if pin.startswith("GP") or self._shift_registers:
                self._take_first(terminal, [pin] if pin else [])
            elif pin and not unsuitable(terminal, pin, self._board.profile):
                return terminals  # the board is already wired with shift registers
        # The pin of a port that has left the layout may still have a coil on it: it goes last.
        once_used = set(self._recorded.values())
        self._give_relays(once_used)
        for terminal in terminals:
            if not terminal.pin:
                self._take_first(terminal, sorted(self._pins(terminal), key=once_used.__contains__))
        return [terminal for terminal in terminals if not terminal.pin]

    def _give_relays(self, once_used: set[str]) -> None:
        """A port gets relays for all of its terminals or for none, as it has one active level."""
        relays = sorted(self._board.profile.relay_pins, key=once_used.__contains__)
        for wiring in self._board.wirings():
            free = [pin for pin in relays if pin not in self._users]
            terminals = wiring.terminals
            if len(terminals) <= len(free) and all(t.feeds_load and not t.pin for t in terminals):
                for terminal in terminals:
                    self._take_first(terminal, free)

    def _pins(self, terminal: Terminal) -> list[str]:
        if terminal.needs == ANALOGUE:
            return hardware.ANALOGUE_PINS
        prefix = "IN" if terminal.needs == INPUT else "OUT"
        count = hardware.SHIFT_PINS if self._shift_registers else 0
        own = [pin for pin in hardware.DIGITAL_PINS if pin not in self._board.profile.relay_pins]
        return own + [f"{prefix}{number}" for number in range(count)]

    def _take_first(self, terminal: Terminal, pins: list[str]) -> None:
        for pin in pins:
            if pin in self._users or unsuitable(terminal, pin, self._board.profile):
                continue
            if terminal.needs == SERVO and self._has_servo_on_channel_of(pin):
                continue
            terminal.pin = pin
            self._users[pin] = terminal
            return

    def _has_servo_on_channel_of(self, pin: str) -> bool:
        return any(
            user.needs == SERVO and hardware.pwm_channel(user.pin) == hardware.pwm_channel(pin)
            for user in self._users.values()
        )
