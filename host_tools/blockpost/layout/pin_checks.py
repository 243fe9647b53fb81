"""Checks the pins that a layout names against what the board can do."""

from . import hardware
from .model import ANALOGUE, INPUT, OUTPUT, SERVO, BoardPlan, Terminal
from .profiles import Profile


def unsuitable(terminal: Terminal, pin: str, profile: Profile) -> tuple[str, str] | None:
    """The cause and a suggestion, if that pin cannot serve this terminal."""
    if pin in profile.reserved:
        return f"the {profile.title} keeps {pin} for itself", "Use another pin."
    if pin in profile.relay_pins and not terminal.feeds_load:
        return f"{pin} works a relay of the {profile.title}", "Keep it for a coil or a lamp."
    if terminal.needs == ANALOGUE and pin not in hardware.ANALOGUE_PINS:
        choices = ", ".join(hardware.ANALOGUE_PINS)
        return f"{pin} has no ADC to measure the line", f"Use one of {choices}."
    if terminal.needs == SERVO and not pin.startswith("GP"):
        return "a shift register cannot work a servo", "Use a GP pin."
    if terminal.needs == INPUT and pin.startswith("OUT"):
        return f"{pin} is an output", "Use a GP or an IN pin."
    if terminal.needs == OUTPUT and pin.startswith("IN"):
        return f"{pin} is an input", "Use a GP or an OUT pin."
    return None


def check_pins(board: BoardPlan) -> bool:
    """True if the named pins are sound, so that the others can be assigned."""
    problems = board.place.file.problems
    before = len(problems)
    users: dict[str, Terminal] = {}
    servos: dict[int, Terminal] = {}
    for terminal in board.port_terminals() + list(board.bus.values()):
        if not terminal.pin:
            continue
        if why := unsuitable(terminal, terminal.pin, board.profile):
            terminal.place.error(*why)
        elif (other := users.setdefault(terminal.pin, terminal)) is not terminal:
            terminal.place.error(
                f"{terminal.pin} is used twice: {other.name} has it too",
                "Give one of them another pin, or leave it out to get a free one.",
            )
        elif terminal.needs == SERVO:
            other = servos.setdefault(hardware.pwm_channel(terminal.pin), terminal)
            if other is not terminal:
                terminal.place.error(
                    f"{terminal.pin} would get the same pulses as {other.name} on {other.pin}",
                    "Do not put two servos on pins whose numbers are 16 apart.",
                )
    _check_bus(board)
    sound = len(problems) == before
    _check_pulls(board)
    return sound


def _check_bus(board: BoardPlan) -> None:
    usual = board.profile.bus_pins
    pins = {role: terminal.pin or usual[role] for role, terminal in board.bus.items()}
    off_board = [role for role, pin in pins.items() if not pin.startswith("GP")]
    for role in off_board:
        board.bus[role].place.error("this must be a pin of the Pico itself", "Use a GP pin.")
    if off_board:
        return
    for role, pin in pins.items():
        choices = hardware.pins_for_spi(role, hardware.spi_bus(pins["clock"]))
        if choices and pin not in choices:
            board.bus[role].place.error(
                f"{pin} cannot be {role} on the clock's SPI bus",
                f"Use one of {', '.join(choices)}.",
            )


def _check_pulls(board: BoardPlan) -> None:
    if board.model.chip != "RP2350":
        return
    for wiring in board.wirings():
        if wiring.pull == "down" and wiring.terminals:
            wiring.terminals[0].place.warn(
                "a Pico 2 input with a pull-down can stick on (RP2350 erratum E9)",
                'Use pull = "up" with the contact to ground, or fit a pull-down of 4.7 kohm.',
            )
