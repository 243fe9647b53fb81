"""Chooses the circuits for a board, and joins them to its pins."""

import math

from ..circuits.library import circuit
from ..layout.model import INPUT, SERVO, BoardPlan, Layout
from . import inputs, links, outputs
from .assembly import Assembly, Hookup, Supply

_LOGIC_W = 1.5  # a Pico W, the chips, and the line interfaces' LEDs or relays
_RELAY_W = 0.5  # the coil of one relay on a relay board
_BUS = {
    "clock": "CLOCK of every shift register",
    "data_out": "DATA of the first shift register for outputs",
    "data_in": "DATA of the first shift register for inputs",
    "load": "LOAD of every shift register for inputs",
    "latch": "LATCH of every shift register for outputs",
    "enable": "ENABLE of every shift register for outputs",
}


def assemble(layout: Layout, board: BoardPlan) -> Assembly:
    built = Assembly(board)
    built.add_block(circuit("supply"), "the whole board", DC_PLUS="DC_PLUS")
    adapter = built.add_terminal("DC_PLUS", "GND")
    _add_shift_registers(built)
    linked = links.add_lines(built, layout) | links.add_circuits(built, layout)
    for wiring in board.wirings():
        for terminal in wiring.terminals:
            if terminal.name in linked:
                built.hookups.append(linked[terminal.name])
            elif terminal.needs == INPUT:
                built.hookups.append(inputs.add_contact(built, wiring, terminal))
            elif terminal.needs == SERVO:
                built.hookups.append(outputs.add_servo(built, terminal))
            else:
                built.hookups.append(outputs.add_load(built, wiring, terminal))
        if any(terminal.feeds_load for terminal in wiring.terminals):
            built.power_ma += outputs.drawn_ma(board, wiring)  # one terminal is live at a time
    for role, terminal in board.bus.items():
        chain = {"clock": "", "load": "IN", "data_in": "IN"}.get(role, "OUT")
        goes_to = _BUS[role] if not chain or board.chips(chain) else "nothing: leave it free"
        built.hookups.append(Hookup(terminal.name, terminal.pin, goes_to))
    _add_supplies(built, adapter)
    if board.profile.note:
        built.notes.append(board.profile.note)
    return built


def _add_shift_registers(built: Assembly) -> None:
    bus = {role: terminal.pin for role, terminal in built.board.bus.items()}
    for prefix, name, port, data, controls in (
        ("IN", "shift_inputs", "D", "data_in", ("clock", "load")),
        ("OUT", "shift_outputs", "Q", "data_out", ("clock", "latch", "enable")),
    ):
        block = None
        for chip in range(built.board.chips(prefix)):
            nets = {f"{port}{bit}": f"{prefix}{8 * chip + bit}" for bit in range(8)}
            nets |= {role.upper(): bus[role] for role in controls}
            nets["DATA"] = block.net("NEXT") if block else bus[data]
            purpose = f"{prefix}{8 * chip} to {prefix}{8 * chip + 7}"
            block = built.add_block(circuit(name), purpose, **nets)
        if block and prefix == "IN":
            block.join(NEXT="GND")


def _add_supplies(built: Assembly, adapter: str) -> None:
    supply_v = built.board.supply_v
    five_volt_w = _LOGIC_W + _RELAY_W * len(built.blocks_of("relay_output"))
    drawn_ma = 10 * math.ceil((built.power_ma + 1000 * five_volt_w / supply_v) / 10)
    about = f"Regulated DC adapter: + to pin 1 of {adapter}, − to pin 2"
    built.supplies.insert(0, Supply("coils, lamps and the Pico", supply_v, drawn_ma, about))
    highest_ma = circuit("supply").limits["highest_load_ma"]
    if drawn_ma > highest_ma:
        built.notes.append(
            f"With everything on, this board could draw {drawn_ma} mA, and its supply circuit is "
            f"for {highest_ma} mA. Give each load its current in the layout. If the sum is still "
            "too high, feed some drivers from a second supply circuit, with the grounds joined."
        )
    if servos := built.blocks_of("servo"):
        terminal = built.add_terminal("SERVO_5V", "GND")
        stalled_ma = len(servos) * circuit("servo").limits["stall_ma"]
        about = f"Regulated DC adapter: + to pin 1 of {terminal}, − to pin 2"
        built.supplies.append(Supply("servos", 5, stalled_ma, about))
