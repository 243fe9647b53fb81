"""Wires a contact to its pin."""

from blockpost_firmware.instruments.declare import word

from ..circuits.library import circuit
from ..layout.model import Terminal, Wiring
from .assembly import Assembly, Hookup

_PULL_DOWN_OHM = 1000  # outweighs a shift register's pull-up, and a Pico 2's leak (erratum E9)


def add_contact(built: Assembly, wiring: Wiring, terminal: Terminal) -> Hookup:
    pin = terminal.pin
    state = "when on" if terminal.value is True else f"at {word(terminal.value)}"
    when = f"{'open' if wiring.invert else 'closed'} {state} ({wiring.port.about})"
    if wiring.long_wire:
        block = built.add_block(circuit("isolated_input"), terminal.name, OUT=pin, PLUS="POWER")
        built.power_ma += isolated_input_ma(built.board.supply_v)
        screw = built.add_terminal(block.net("MINUS"), "GND")
        then = f"{screw}: a contact from MINUS to GND, {when}"
        return Hookup(terminal.name, pin, f"OUT of {block}", then)
    if wiring.pull == "down":
        screw = built.add_terminal(pin, "3V3")
        resistor = built.add_part("RP", "resistor", f"{pin} GND", ohm=_PULL_DOWN_OHM)
        goes_to = f"{screw}, and {resistor.ref} ({resistor.value}) to GND"
        return Hookup(terminal.name, pin, goes_to, f"a contact to 3V3, {when}")
    screw = built.add_terminal(pin, "GND")
    if wiring.pull == "none":
        level = "low" if wiring.active_low else "high"
        then = f"a logic signal of at most 3.3 V, {level} {state}"
        return Hookup(terminal.name, pin, screw, then)
    return Hookup(terminal.name, pin, screw, f"a contact to GND, {when}")


def isolated_input_ma(supply_v: float) -> float:
    return 1000 * supply_v / circuit("isolated_input").parts["R1"].ohm.least
