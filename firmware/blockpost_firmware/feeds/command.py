"""The console's `feed` command. It reaches only what the layout lists for the bridge."""

from ..console.refusal import Refusal
from .track import FedTrack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..timers import Timers
    from ..wired_instrument import WiredInstrument


class Feeds:
    def __init__(
        self, config: "dict[str, Any]", timers: "Timers", instruments: "list[WiredInstrument]"
    ) -> None:
        by_name = {wired.name: wired for wired in instruments}
        self._fed: dict[str, Any] = {}
        for name, port in config["tracks"]:
            self._fed[(name + "." + port).lower()] = FedTrack(timers, by_name[name], port)
        for name, hold_ms in config["stand_ins"]:
            from .stand_in import StandIn

            self._fed[name.lower()] = StandIn(timers, by_name[name], hold_ms)

    def feed(self, name: str, value: str) -> None:
        if name not in self._fed:
            raise Refusal("the layout does not list this for the bridge")
        fed = self._fed[name]
        if value not in fed.VALUES:
            raise Refusal("the values are " + ", ".join(fed.VALUES))
        fed.feed(value)
