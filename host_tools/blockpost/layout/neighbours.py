"""Checks the options by which one instrument follows another on its board."""

from blockpost_firmware.instruments.declare import NEIGHBOUR, Option

from ..problems import BadValueError, choose
from .model import BoardPlan, InstrumentPlan


def join_neighbours(board: BoardPlan, unread: set[str]) -> None:
    """`unread` are the casefolded paths of instruments that have a mistake of their own."""
    for instrument in board.instruments.values():
        for option in instrument.type.OPTIONS:
            name = option.kind == NEIGHBOUR and instrument.options[option.name]
            if name and f"{board.name}.{name}".casefold() not in unread:
                with (instrument.place / option.name).checking():
                    instrument.options[option.name] = _neighbour(board, instrument, option)


def _neighbour(board: BoardPlan, instrument: InstrumentPlan, option: Option) -> str:
    others = {name: other for name, other in board.instruments.items() if other is not instrument}
    name = choose(instrument.options[option.name], others, "other instrument on this board")
    if not set(option.choices) <= set(others[name].type.SHARES):
        raise BadValueError(
            f"{name} is a {others[name].type_name}, which cannot tell a {instrument.type_name} "
            "that a train has left",
            f"Leave {option.name} out, and put the arrival_treadle where trains leave.",
        )
    return name
