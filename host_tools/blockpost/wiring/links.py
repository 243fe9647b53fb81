"""Wires a board's ends of the lines and the Nord-Sud circuits. Hookups are by terminal name."""

import math

from ..circuits.library import SUPPLY_TOLERANCE, circuit
from ..circuits.line import interface
from ..layout.line_pins import FULL_SCALE_MA
from ..layout.model import InstrumentPlan, Layout, LinePlan, WirePlan
from ..layout.profiles import REFERENCE, built_in_profile
from .assembly import Assembly, Hookup, Supply
from .inputs import isolated_input_ma
from .outputs import own_circuit


def add_lines(built: Assembly, layout: Layout) -> dict[str, Hookup]:
    hookups = []
    for end in built.board.instruments.values():
        if end.line_pins:
            hookups += _add_line_end(built, end, layout.lines[end.line])
    return {hookup.name: hookup for hookup in hookups}


def add_circuits(built: Assembly, layout: Layout) -> dict[str, Hookup]:
    hookups = []
    for cable in layout.cables.values():
        for name, wire in cable.wires.items():
            if wire.source.board == built.board.name:
                hookups.append(_add_sender(built, f"{cable.name}.{name}", wire))
            elif wire.target.board == built.board.name and wire.target.inputs[wire.input].terminals:
                hookups.append(_add_receiver(built, f"{cable.name}.{name}", wire))
    return {hookup.name: hookup for hookup in hookups}


def _add_line_end(built: Assembly, end: InstrumentPlan, line: LinePlan) -> list[Hookup]:
    form = built.board.profile.form
    terminals = {
        name.removeprefix("line_").upper(): wiring.terminals[0]
        for name, wiring in end.line_pins.items()
    }
    is_own = end.battery_v > built_in_profile(REFERENCE).highest_battery_v or any(
        wiring.invert for wiring in end.line_pins.values()
    )
    if is_own:
        goes_to = [own_circuit("line interface", wiring) for wiring in end.line_pins.values()]
        goes_to[-1] = f"a line interface of your own: 0 to 3.3 V for ±{FULL_SCALE_MA} mA"
        _add_battery(built, end, line, "to your own line interface")
        return [
            Hookup(t.name, t.pin, to) for t, to in zip(terminals.values(), goes_to, strict=True)
        ]
    block = built.add_block(
        circuit(f"line_{form}").for_battery(end.battery_v),
        f"line {line.name}",
        LINE=f"line.{line.name}.{end.name}",
        **{port: terminal.pin for port, terminal in terminals.items()},
    )
    battery = built.add_terminal(block.net("BAT_PLUS"), block.net("BAT_MINUS"))
    _add_battery(built, end, line, f"+ to pin 1 of {battery}, − to pin 2")
    screw = built.add_terminal(block.net("LINE"), "GND")
    far_board = next(each.board for each in line.ends if each is not end)
    then = f"{screw}: line {line.name} to board {far_board}; LINE on pin 1, the return on pin 2"
    return [
        Hookup(terminal.name, terminal.pin, f"{port} of {block}", then if port == "SEND" else "")
        for port, terminal in terminals.items()
    ]


def _add_battery(built: Assembly, end: InstrumentPlan, line: LinePlan, where: str) -> None:
    design, currents_ma = interface(built.board.profile.form), end.type.CURRENTS_MA
    shorted_ma = 1000 * end.battery_v * (1 + SUPPLY_TOLERANCE) / design.send_ohm.least
    about = (
        f"Isolated, adjustable DC supply that feeds nothing else: {where}. "
        f"This setting suits a wire of {design.shortest_wire_ohm(currents_ma, end.battery_v):g} "
        f"to {design.longest_wire_ohm(currents_ma, end.battery_v):g} Ω"
    )
    purpose = f"battery of line {line.name} at {end.name}"
    built.supplies.append(
        Supply(purpose, round(end.battery_v, 1), 10 * math.ceil(shorted_ma / 10), about)
    )


def _add_sender(built: Assembly, net: str, wire: WirePlan) -> Hookup:
    wiring = wire.source.outputs[wire.output]
    (terminal,) = wiring.terminals
    built.power_ma += isolated_input_ma(built.board.supply_v)
    far = f"{wire.target.path}.{wire.input}"
    if wiring.invert:
        return Hookup(terminal.name, terminal.pin, own_circuit("sender", wiring), f"to {far}")
    block = built.add_block(circuit("circuit_sender"), terminal.name, IN=terminal.pin, WIRE=net)
    then = f"{built.add_terminal(net, 'GND')}: WIRE to {far} on pin 1, its return on pin 2"
    return Hookup(terminal.name, terminal.pin, f"IN of {block}", then)


def _add_receiver(built: Assembly, net: str, wire: WirePlan) -> Hookup:
    wiring = wire.target.inputs[wire.input]
    (terminal,) = wiring.terminals
    far = f"{wire.source.path}.{wire.output}"
    if not wiring.active_low:
        goes_to = "an isolated input of your own: high while current flows"
        return Hookup(terminal.name, terminal.pin, goes_to, f"from {far}")
    block = built.add_block(circuit("isolated_input"), terminal.name, OUT=terminal.pin, PLUS=net)
    screw = built.add_terminal(net, block.net("MINUS"))
    then = f"{screw}: PLUS from {far} on pin 1, MINUS to its return on pin 2"
    return Hookup(terminal.name, terminal.pin, f"OUT of {block}", then)
