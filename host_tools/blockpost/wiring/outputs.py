"""Wires a coil, a lamp or a servo to its pin, through the driver that suits it."""

from ..circuits.library import SUPPLY_TOLERANCE, circuit
from ..circuits.values import POWER_RATINGS_W, next_up, standard_ohm
from ..layout.load_checks import load_ma
from ..layout.model import BoardPlan, Terminal, Wiring
from ..layout.profiles import REFERENCE, built_in_profile
from .assembly import Assembly, Hookup

_BANK = circuit("driver_bank")
_BANK_MA = _BANK.limits["highest_load_ma"]
_NEAR_ENOUGH = 0.97  # the driver's own drop makes up the rest


def drawn_ma(board: BoardPlan, wiring: Wiring) -> float:
    """A load that the layout does not describe counts as the largest that a bank can feed."""
    return load_ma(wiring, board.supply_v) or _BANK_MA


def add_load(built: Assembly, wiring: Wiring, terminal: Terminal) -> Hookup:
    name, pin, profile = terminal.name, terminal.pin, built.board.profile
    current_ma = drawn_ma(built.board, wiring)
    if pin in profile.relay_pins:
        goes_to = f"relay {profile.relay_pins.index(pin) + 1} of the {profile.title}"
        if current_ma > circuit("relay_output").limits["highest_load_ma"]:
            return _own_driver(built, wiring, terminal, goes_to)
        block = built.add_block(circuit("relay_output"), name)
        goes_to += f"; its contact to COM and NO of {block}"
        plus, minus, path = block.net("NO"), "GND", "NO and GND"
    elif wiring.invert or current_ma > built_in_profile(REFERENCE).highest_load_ma:
        return _own_driver(built, wiring, terminal, own_circuit("driver", wiring))
    else:
        if current_ma > _BANK_MA:
            block, channel = built.add_block(circuit("heavy_driver"), name), ""
        else:
            banks = [bank for bank in built.blocks_of(_BANK.name) if "DRIVE8" not in bank.nets]
            block = banks[0] if banks else built.add_block(_BANK, "lamps and small coils")
            channel = str(len(block.nets) + 1)
        block.join(**{f"DRIVE{channel}": pin})
        goes_to = f"DRIVE{channel} of {block}"
        plus, minus = block.net("LOAD_PLUS"), block.net(f"LOAD{channel}")
        path = f"LOAD_PLUS and LOAD{channel}"
    if series := _series_resistor(built.board.supply_v, wiring):
        resistor = built.add_part("RS", "series_resistor", f"{plus} {name}", **series)
        plus = name
        path += f", through {resistor.ref} ({resistor.value}, {series['watts']:g} W)"
    screw = built.add_terminal(plus, minus)
    return Hookup(name, pin, goes_to, f"{screw}: {path}, to {_load(built.board, wiring)}")


def add_servo(built: Assembly, terminal: Terminal) -> Hookup:
    block = built.add_block(circuit("servo"), terminal.name, IN=terminal.pin)
    nets = f"{block.net('SIGNAL')} {block.net('SERVO_PLUS')} GND"
    plug = built.add_part("J", "servo_header", nets)
    return Hookup(terminal.name, terminal.pin, f"IN of {block}", f"{plug.ref}: a servo")


def own_circuit(what: str, wiring: Wiring) -> str:
    """For a pin that none of the circuits in wiring/ suits."""
    level, pull = ("low", "pull-up to 3.3 V") if wiring.invert else ("high", "pull-down")
    return f"a {what} of your own: on when {level}, with a {pull}"


def _own_driver(built: Assembly, wiring: Wiring, terminal: Terminal, goes_to: str) -> Hookup:
    then = f"{_load(built.board, wiring)}, with a fuse and a flyback diode"
    if series := _series_resistor(built.board.supply_v, wiring):
        then += f", and {series['ohm']:g} Ω, {series['watts']:g} W in series"
    return Hookup(terminal.name, terminal.pin, goes_to, then)


def _load(board: BoardPlan, wiring: Wiring) -> str:
    if wiring.coil_ohm:
        return f"a coil of {wiring.coil_ohm:g} Ω, at up to {drawn_ma(board, wiring):.0f} mA"
    kind = "lamp" if wiring.drive == "lamps" or wiring.port.about.startswith("lamp") else "load"
    return f"a {board.supply_v:g} V {kind} of up to {drawn_ma(board, wiring):.0f} mA"


def _series_resistor(supply_v: float, wiring: Wiring) -> dict[str, float]:
    """What keeps the coil at or under its current. It is rated to carry that for ever."""
    if not (wiring.coil_ohm and wiring.coil_ma):
        return {}
    whole_ohm = 1000 * supply_v / wiring.coil_ma
    if wiring.coil_ohm >= _NEAR_ENOUGH * whole_ohm:
        return {}
    ohm = standard_ohm(whole_ohm - wiring.coil_ohm)
    amps = supply_v * (1 + SUPPLY_TOLERANCE) / (ohm + wiring.coil_ohm)
    return {"ohm": ohm, "watts": next_up(amps**2 * ohm, POWER_RATINGS_W)}
