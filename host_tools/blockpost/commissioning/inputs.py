"""Asks for each handle to be moved, and watches which pin answers."""

from collections.abc import Iterator

from blockpost_firmware.instruments.declare import FREE, LOCKED, OFF_ON, word

from ..layout.model import INPUT, InstrumentPlan, Terminal, Wiring
from .walk import Walk

_LOOK_MS = 30
_STEADY_MS = 700  # a handle may pass other contacts on its way
_EITHER_WAY = ("drum", "slot_")  # these rest wherever the staffs have left them
_BEHIND_A_LOCK = (*_EITHER_WAY, "slide", "star_wheel", "commutator", "lever", "crank")
_READ_BACK = {"relay_proof": "R2", "lamp_proof": "white"}  # and the output that closes each


class InputCheck:
    def __init__(self, walk: Walk, patience_ms: float) -> None:
        self._walk = walk
        self._patience_ms = patience_ms

    def run(self) -> None:
        walk = self._walk
        walk.clock.sleep(_STEADY_MS)  # a relay that is read back may still be dropping
        circuits = {(wire.target.path, wire.input) for wire in walk.circuits}
        for plan in walk.instruments():
            for name, wiring in plan.inputs.items():
                if wiring.terminals and (plan.path, name) not in circuits:
                    self._check_port(plan, wiring)

    def _check_port(self, plan: InstrumentPlan, wiring: Wiring) -> None:
        name = wiring.port.name
        two_state = wiring.port.values == OFF_ON
        freed = name.startswith(_BEHIND_A_LOCK)
        locks = [n for n, w in plan.outputs.items() if freed and w.port.values == (LOCKED, FREE)]
        for lock in locks:
            self._walk.drive(plan, lock, FREE)
        if name in _READ_BACK:
            self._check_read_back(plan, wiring.terminals[0], _READ_BACK[name])
        elif two_state:
            self._check_contact(plan, name, wiring.terminals[0])
        else:
            self._check_positions(plan, wiring)
        for lock in locks:
            self._walk.drive(plan, lock, LOCKED)

    def _check_contact(self, plan: InstrumentPlan, name: str, terminal: Terminal) -> None:
        walk, board = self._walk, plan.board
        before = walk.closed_pins(board)
        walk.tell(f"Work {plan.path}.{name}, and hold it.")
        changed = self._await(board, before, terminal.pin, opening_counts=True)
        finding = wrong_pins(walk, board, terminal, changed)
        if terminal.pin in before and not name.startswith(_EITHER_WAY):
            cure = "It needs invert = true." if not finding else "Its wire may touch the ground."
            finding = f"{board}: {terminal.name} ({terminal.pin}) is on while at rest. {cure}"
        if changed and not self._put_back(plan, name, before):
            finding = finding or f"{board}: {terminal.name} ({terminal.pin}) did not go back."
        walk.note(finding)

    def _check_positions(self, plan: InstrumentPlan, wiring: Wiring) -> None:
        walk, board, name = self._walk, plan.board, wiring.port.name
        at_first = walk.closed_pins(board)
        terminals = wiring.terminals
        # Round from where it stands, so that it ends there.
        start = next((n + 1 for n, t in enumerate(terminals) if t.pin in at_first), 0)
        for terminal in terminals[start:] + terminals[:start]:
            before = walk.closed_pins(board)
            walk.tell(f"Put {plan.path}.{name} at {word(terminal.value)}.")
            closed = self._await(board, before, terminal.pin, opening_counts=False)
            walk.note(wrong_pins(walk, board, terminal, closed))
        if walk.closed_pins(board) != at_first:
            self._put_back(plan, name, at_first)

    def _check_read_back(self, plan: InstrumentPlan, terminal: Terminal, output: str) -> None:
        walk = self._walk
        before = walk.closed_pins(plan.board)
        walk.tell(f"{plan.board}.{terminal.name} should follow {output}.")
        walk.drive(plan, output, "on")
        walk.clock.sleep(_STEADY_MS)
        walk.note(wrong_pins(walk, plan.board, terminal, walk.closed_pins(plan.board) - before))
        walk.drive(plan, output, "off")
        walk.clock.sleep(_STEADY_MS)

    def _put_back(self, plan: InstrumentPlan, name: str, before: set[str]) -> bool:
        self._walk.tell(f"Put {plan.path}.{name} back.")
        return before in self._watch(plan.board)

    def _await(self, board: str, before: set[str], right: str, opening_counts: bool) -> set[str]:
        """The pins that have moved, once they are the right one alone or have stood a while."""
        clock = self._walk.clock
        seen: set[str] = set()
        since_us = 0
        for closed in self._watch(board):
            pins = closed ^ before if opening_counts else closed - before
            if pins and pins != seen:
                seen, since_us = pins, clock.now_us
            if pins == {right} or (pins and clock.now_us > since_us + _STEADY_MS * 1000):
                break
        return seen

    def _watch(self, board: str) -> Iterator[set[str]]:
        """The closed pins, again and again, for as long as the tester is given."""
        clock = self._walk.clock
        clock.wait_round(0)
        end_us = clock.now_us + self._patience_ms * 1000
        while clock.now_us < end_us:
            yield self._walk.closed_pins(board)
            clock.wait_round(_LOOK_MS)


def wrong_pins(walk: Walk, board: str, terminal: Terminal, moved: set[str]) -> str:
    """What is wrong, if these pins answered when that terminal should have."""
    others = [f"{t.pin} ({t.name})" for t in walk.terminals(board, INPUT) if t.pin in moved]
    if moved == {terminal.pin}:
        return ""
    if terminal.pin in moved:
        return f"{board}: {terminal.name} works {' and '.join(others)}. Their wires touch."
    if moved:
        return f"{board}: {terminal.name} works {', '.join(others)}. It belongs on {terminal.pin}."
    return f"{board}: nothing came from {terminal.name}. Check its wire to {terminal.pin}."
