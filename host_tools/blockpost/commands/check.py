"""blockpost check"""

import sys

from ..layout.model import INPUT, BoardPlan, Layout, Terminal, Wiring
from ..layout.pin_record import write_record
from ..layout.profiles import REFERENCE
from ..layout.reader import find_layout, load_layout
from ..problems import UserError


def check_layout(name: str) -> None:
    layout = load_layout(find_layout(name))
    for board in layout.boards.values():
        _print_pins(board)
    record_and_warn(layout, accept_moves=False)
    warned = f", with {len(layout.warnings)} to heed above" if layout.warnings else ""
    print(f'The layout "{layout.name}" is good{warned}.')


def record_and_warn(layout: Layout, accept_moves: bool) -> None:
    sys.stdout.flush()
    for warning in layout.warnings:
        print(warning, file=sys.stderr)
    try:
        write_record(layout, accept_moves)
    except UserError as error:
        print(
            f"warning: the pins are not on record, so an edit may move them: {error}",
            file=sys.stderr,
        )


def _print_pins(board: BoardPlan) -> None:
    chips = [
        f"{board.chips(prefix)} x {chip}"
        for prefix, chip in (("IN", "74HC165"), ("OUT", "595"))
        if board.chips(prefix)
    ]
    profile = [] if board.profile.name == REFERENCE else [f"profile {board.profile.name}"]
    print(f"Board {board.name}: {', '.join([board.model.title, *profile, *chips])}")
    rows = [
        (terminal.pin, terminal.name, _describe(wiring, terminal))
        for wiring in board.wirings()
        for terminal in wiring.terminals
    ]
    rows += [(terminal.pin, terminal.name, "") for terminal in board.bus.values()]
    width = max(len(name) for _, name, _ in rows)
    for pin, name, description in rows:
        print(f"  {pin:<6} {name:<{width}}  {description}".rstrip())
    print()


def _describe(wiring: Wiring, terminal: Terminal) -> str:
    if terminal.needs == INPUT:
        return f"input, pull {wiring.pull}, on when {'low' if wiring.active_low else 'high'}"
    if not wiring.drive or wiring.drive == "servo":
        return f"{terminal.needs} {'output' if wiring.drive else 'input'}"
    limit = f", at most {wiring.max_on_ms / 1000:g} s" if wiring.max_on_ms else ""
    return f"output, {wiring.drive}, on when {'low' if wiring.invert else 'high'}{limit}"
