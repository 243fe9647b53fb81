"""Checks the coils and lamps that a layout describes against what the board's profile can drive."""

from .model import BoardPlan, Layout, Wiring


def load_ma(wiring: Wiring, supply_v: float) -> float:
    """What flows in one of its coils, or 0 if the layout does not say."""
    return wiring.coil_ma or (1000 * supply_v / wiring.coil_ohm if wiring.coil_ohm else 0)


def set_circuits_apart(layout: Layout) -> None:
    """A circuit to another board has a sender of its own, and takes no relay."""
    for cable in layout.cables.values():
        for wire in cable.wires.values():
            for terminal in wire.source.outputs[wire.output].terminals:
                terminal.feeds_load = False


def follow_active_level(board: BoardPlan) -> None:
    if not board.profile.relays_active_low:
        return
    for wiring in board.wirings():
        on_relays = [t.pin in board.profile.relay_pins for t in wiring.terminals]
        if wiring.names_invert or not any(on_relays):
            continue
        wiring.invert = True
        if not all(on_relays):
            wiring.terminals[0].place.error(
                "this port is partly on relays, which are active low, and partly on other pins",
                "Put all of its terminals on relays, or none.",
            )


def check_loads(board: BoardPlan) -> None:
    for wiring in board.wirings():
        if wiring.terminals and (wiring.coil_ohm or wiring.coil_ma):
            _check_voltage(board, wiring)
            _check_current(board, wiring)


def _check_voltage(board: BoardPlan, wiring: Wiring) -> None:
    needed_v = wiring.coil_ohm * wiring.coil_ma / 1000
    if round(needed_v, 2) > board.supply_v:
        wiring.terminals[0].place.error(
            f"{wiring.coil_ma:g} mA through {wiring.coil_ohm:g} ohm needs {needed_v:.2f} V, "
            f"which is {needed_v - board.supply_v:.2f} V more than the {board.supply_v:g} V supply",
            f'Give [boards.{board.name}] a higher supply, up to supply = "24 V", '
            "or ask for less current.",
        )


def _check_current(board: BoardPlan, wiring: Wiring) -> None:
    profile = board.profile
    drawn_ma = round(load_ma(wiring, board.supply_v))
    highest_ma = min(
        profile.highest_relay_ma if t.pin in profile.relay_pins else profile.highest_load_ma
        for t in wiring.terminals
    )
    if drawn_ma > highest_ma:
        wiring.terminals[0].place.error(
            f"this coil draws {drawn_ma} mA from {board.supply_v:g} V, which is "
            f"{drawn_ma - highest_ma:g} mA more than the {highest_ma:g} mA "
            f"that the profile {profile.name} can drive",
            'Give its coil and what it needs, as in coil = "8.5 ohm", current = "300 mA": '
            "the wiring sheet then adds a resistor. Or use a profile with relays.",
        )
