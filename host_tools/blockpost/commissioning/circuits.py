"""Tries the wires between boards, which needs nobody's help."""

from .inputs import wrong_pins
from .line_meter import LineMeter
from .line_verdict import judge
from .walk import Walk

_RELAY_MS = 150


def check_lines(walk: Walk) -> None:
    layout, here = walk.boards.layout, walk.boards.connections
    for line in layout.lines.values():
        if not line.internal and all(end.board in here for end in line.ends):
            walk.tell(f"Measuring the line {line.name}.")
            troubles = judge(layout, LineMeter(walk.boards, walk.clock, line).measure()).troubles
            walk.note(f"{line.name}: {'; '.join(troubles)}." if troubles else "")
    for wire in walk.circuits:
        board = wire.target.board
        if wire.source.board in here and board in here:
            walk.tell(f"Trying the circuit from {wire.source.path}.{wire.output}.")
            before = walk.closed_pins(board)
            walk.drive(wire.source, wire.output, "on")
            walk.clock.sleep(_RELAY_MS)
            terminal = wire.target.inputs[wire.input].terminals[0]
            walk.note(wrong_pins(walk, board, terminal, walk.closed_pins(board) - before))
            walk.drive(wire.source, wire.output, "off")
            walk.clock.sleep(_RELAY_MS)
