"""Puts the parts of the bridge together, on any rig."""

from ..layout.bridge import ONLINE
from ..layout.model import Layout
from ..world.world import World
from .broker import Broker
from .exchange import Exchange
from .jmri_inputs import RemoteTrack
from .jmri_outputs import show_outputs
from .peer import Heartbeat, Peer


def exchange_for(layout: Layout, broker: Broker) -> Exchange:
    jmri = layout.bridge.jmri
    return Exchange(broker, layout.name, (jmri.output_topic(ONLINE), jmri.inactive))


class Bridge:
    def __init__(self, world: World, exchange: Exchange) -> None:
        """The world must be running, and the exchange not yet started."""
        plan = world.layout.bridge
        self._exchange = exchange
        show_outputs(world, plan.jmri, exchange)
        self._tracks = [RemoteTrack(world, path, plan.jmri, exchange) for path in plan.jmri.inputs]
        self._peers = [Peer(world, peer, exchange) for peer in plan.peers]
        self._heartbeat = Heartbeat(world, plan.peers, exchange)

    def tick(self) -> None:
        """Call this every few milliseconds. When it stops, the boards fall back by themselves."""
        self._exchange.poll()
        for track in self._tracks:
            track.tick()
        for peer in self._peers:
            peer.tick()
        self._heartbeat.tick()
