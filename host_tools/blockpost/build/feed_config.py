"""The part of a board's configuration that says which of its inputs the bridge feeds."""

from typing import Any

from ..layout.bridge import BridgePlan
from ..layout.model import BoardPlan, InstrumentPlan

_MARGIN_MS = 35


def feed_config(plan: BridgePlan, board: BoardPlan) -> dict[str, Any]:
    """Nothing, for a board that takes nothing from the bridge."""
    ports = [path.split(".") for path in plan.jmri.inputs]
    tracks = [[name, port] for owner, name, port in ports if owner == board.name]
    stand_ins = [
        [peer.stand_in.name, hold_ms(peer.stand_in)]
        for peer in plan.peers
        if peer.stand_in.board == board.name
    ]
    return {"feeds": {"tracks": tracks, "stand_ins": stand_ins}} if tracks or stand_ins else {}


def hold_ms(stand_in: InstrumentPlan) -> int:
    """Time for the far end to judge the current once more, if a flash write broke in."""
    return _far_qualify_ms(stand_in) + _MARGIN_MS


def press_ms(stand_in: InstrumentPlan) -> int:
    return _far_qualify_ms(stand_in) + hold_ms(stand_in)


def _far_qualify_ms(stand_in: InstrumentPlan) -> int:
    assert stand_in.far_end
    return int(stand_in.far_end.options["qualify_time"])
