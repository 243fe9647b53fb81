"""The part of a board's configuration that says which of its inputs the bridge feeds."""

from typing import Any

from ..layout.bridge import BridgePlan
from ..layout.model import BoardPlan, InstrumentPlan

_SHORTEST_PRESS_MS = 100
_SETTLING_MS = 70


def feed_config(plan: BridgePlan, board: BoardPlan) -> dict[str, Any]:
    """Nothing, for a board that takes nothing from the bridge."""
    ports = [path.split(".") for path in plan.jmri.inputs]
    tracks = [[name, port] for owner, name, port in ports if owner == board.name]
    stand_ins = [
        [peer.stand_in.name, press_ms(peer.stand_in)]
        for peer in plan.peers
        if peer.stand_in.board == board.name
    ]
    return {"feeds": {"tracks": tracks, "stand_ins": stand_ins}} if tracks or stand_ins else {}


def press_ms(stand_in: InstrumentPlan) -> int:
    """Long enough to move the needle at the far end."""
    assert stand_in.far_end
    qualify_ms: int = stand_in.far_end.options["qualify_time"]
    return max(_SHORTEST_PRESS_MS, qualify_ms + _SETTLING_MS)
