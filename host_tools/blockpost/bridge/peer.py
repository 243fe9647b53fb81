"""An instrument of model-railway-signals as the far box of a Tyer instrument."""

import logging
import socket

from blockpost_firmware.instruments.tyer import LINE_BLOCKED, LINE_CLEAR, POSITIONS, TRAIN_ON_LINE

from ..layout.bridge import PeerPlan, node_of
from ..problems import BadValueError, quote
from ..world.world import World
from . import peer_messages as messages
from .exchange import Exchange
from .stand_in import StandIn

log = logging.getLogger(__name__)

_HEARTBEAT_US = 4_000_000


class Peer:
    def __init__(self, world: World, plan: PeerPlan, exchange: Exchange) -> None:
        self._plan = plan
        self._exchange = exchange
        self._timeline = world.timeline
        self.stand_in = StandIn(world, plan)
        self._said: str | None = None  # its indication, as last heard from the peer itself
        self._retained: str | None = None  # what the broker has said of it since
        self._heard_us: int | None = None  # None while it is away
        self._own_topic = messages.state_topic(plan.network, plan.own_id)
        self._bell = world.timeline.signals[f"{plan.stand_in.path}.bell"]
        self._needle = world.timeline.signals[f"{plan.stand_in.path}.upper_needle"]
        self._bell.watchers.append(self._pass_beat)
        self._pass_indication()
        exchange.leave_will(self._own_topic, messages.state_payload(plan, TRAIN_ON_LINE))
        exchange.listen(messages.state_topic(plan.network, plan.peer_id), self._hear_state)
        exchange.listen(messages.beat_topic(plan.network, plan.peer_id), self._hear_beat)
        exchange.listen(messages.heartbeat_topic(plan.network), self._hear_heartbeat)
        exchange.loss_watchers.append(self.lose)

    def tick(self) -> None:
        self._pass_indication()
        silent_us = 0 if self._heard_us is None else self._timeline.now_us - self._heard_us
        if silent_us > self._plan.timeout_ms * 1000:
            self.lose()
        self.stand_in.tick()

    def lose(self) -> None:
        if self._heard_us is not None:
            log.warning("%s is out of reach", self._plan.peer_id)
        self._heard_us = None
        self.stand_in.withdraw()

    # From our instrument to the screen

    def _pass_beat(self) -> None:
        if self._bell.value == "on":
            topic = messages.beat_topic(self._plan.network, self._plan.own_id)
            self._exchange.send(topic, messages.beat_payload(self._plan), self._own_topic)

    def _pass_indication(self) -> None:
        indication = self._needle.value if self._needle.value in POSITIONS else TRAIN_ON_LINE
        self._exchange.show(self._own_topic, messages.state_payload(self._plan, indication))

    # From the screen to our instrument

    def _hear_heartbeat(self, text: str, retained: bool) -> None:
        if text and not retained and messages.read_node(text) == node_of(self._plan.peer_id):
            self._is_there()

    def _hear_beat(self, text: str, retained: bool) -> None:
        if not text or retained:
            return  # on leaving, it empties each of its topics
        self._check_target(messages.read_target(self._plan, text))
        self._is_there()
        # A beat repeats the indication. So this is when a needle that was left behind catches up.
        self._said, self._retained = self._retained or self._said, None
        if self._said == LINE_BLOCKED and self.stand_in.is_settled:
            self.stand_in.want(LINE_BLOCKED)
        self.stand_in.beat()

    def _hear_state(self, text: str, retained: bool) -> None:
        if not text:
            self.lose()
            return
        target, indication = messages.read_target(self._plan, text), messages.read_indication(text)
        if target != self._plan.own_id:
            self.lose()  # it has been linked to another instrument
        self._check_target(target)
        if retained:
            self._retained = indication
            is_news = False
        else:
            self._is_there()
            is_news = self._is_news(indication)
            self._said, self._retained = indication, None
        if is_news:
            self.stand_in.want(indication)
        elif indication == LINE_CLEAR != self.stand_in.sent and self.stand_in.is_settled:
            log.warning(
                "%s shows a Line clear from before, which is not passed on: give it anew",
                self._plan.peer_id,
            )

    def _is_news(self, indication: str) -> bool:
        """The peer also repeats its indication each time that it connects."""
        if self._said is None and self._retained is None:
            return self.stand_in.sent == LINE_BLOCKED
        return indication not in (self._said, self._retained)

    def _check_target(self, target: str) -> None:
        if target != self._plan.own_id:
            raise BadValueError(f"it is meant for {quote(target)}, not for {self._plan.own_id}")

    def _is_there(self) -> None:
        if self._heard_us is None:
            log.info("%s is there", self._plan.peer_id)
        self._heard_us = self._timeline.now_us


class Heartbeat:
    """Puts each of our nodes in the peers' list of those that are connected."""

    def __init__(self, world: World, plans: list[PeerPlan], exchange: Exchange) -> None:
        self._timeline = world.timeline
        self._exchange = exchange
        self._nodes = {(plan.network, node_of(plan.own_id)) for plan in plans}
        self._due_us = 0

    def tick(self) -> None:
        if self._timeline.now_us < self._due_us or not self._exchange.is_subscribed:
            return
        self._due_us = self._timeline.now_us + _HEARTBEAT_US
        for network, node in self._nodes:
            address = self._exchange.own_address()
            payload = messages.heartbeat_payload(node, socket.gethostname(), address)
            self._exchange.send(messages.heartbeat_topic(network), payload)
