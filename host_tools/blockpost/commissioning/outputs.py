"""Works each output in turn, and asks what happened."""

from blockpost_firmware.instruments.declare import INDICATOR, STROKE, Output, word

from ..layout.model import OUTPUT, SERVO, InstrumentPlan, Terminal, Wiring
from ..problems import BadValueError, choose
from .walk import Walk

_PULSE_MS = 1000
_MOVEMENT_MS = 400


def check_outputs(walk: Walk) -> None:
    circuits = {(wire.source.path, wire.output) for wire in walk.circuits}
    for plan in walk.instruments():
        walk.drive(plan, "fault", "off")  # it is lit on a board that is held
    for plan in walk.instruments():
        for name, wiring in plan.outputs.items():
            if wiring.terminals and (plan.path, name) not in circuits:
                _check_port(walk, plan, wiring)
    for plan in walk.instruments():
        walk.drive(plan, "fault", "on")


def _check_port(walk: Walk, plan: InstrumentPlan, wiring: Wiring) -> None:
    port = wiring.port
    assert isinstance(port, Output)
    shown = [(terminal.value, terminal) for terminal in wiring.terminals]
    if wiring.positions_us:
        shown = [(value, wiring.terminals[0]) for value in wiring.positions_us]
    # What it shows already comes last, so that each one is seen to move.
    for value, terminal in sorted(shown, key=lambda pair: pair[0] == port.safe):
        answer = "a"
        while answer not in ("y", "yes", "n", "no"):
            question = _show(walk, plan, port, word(value))
            answer = walk.ask(f"{question} [y, n, or Enter to see it again]").casefold()
        walk.note("" if answer[0] == "y" else _diagnose(walk, plan.board, terminal))
    walk.drive(plan, port.name, word(port.safe))


def _show(walk: Walk, plan: InstrumentPlan, port: Output, value: str) -> str:
    """A coil is not left on while the tester thinks."""
    path = f"{plan.path}.{port.name}"
    if port.kind == INDICATOR:
        walk.drive(plan, port.name, value)
        walk.clock.sleep(_MOVEMENT_MS)
        return f"Does {path} show {value}?"
    walk.tell(f"Watch {path}.")
    walk.drive(plan, port.name, word(port.rest))
    walk.clock.sleep(_PULSE_MS)
    walk.drive(plan, port.name, value)
    walk.clock.sleep(_PULSE_MS)
    walk.drive(plan, port.name, word(port.rest))
    if port.kind == STROKE:
        return f"Did {path} strike once?"
    return f"Did {path} go {value} for a second?"


def _diagnose(walk: Walk, board: str, driven: Terminal) -> str:
    others = {t.name: t for t in walk.terminals(board, OUTPUT, SERVO) if t is not driven}
    while name := walk.ask(f"Name what worked instead, as in {next(iter(others))}, or Enter:"):
        try:
            other = others[choose(name.removeprefix(f"{board}."), others, "output")]
        except BadValueError as error:
            walk.tell(str(error))
            continue
        return (
            f"{board}: {driven.pin} should work {driven.name}, and works {other.name}. "
            f"That wire belongs on {other.pin}."
        )
    return (
        f"{board}: {driven.pin} does not work {driven.name}. Check its wire, its driver and its "
        "supply. If it is on when it should be off, it needs invert = true."
    )
