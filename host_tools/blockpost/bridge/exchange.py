"""All of the bridge's traffic with the broker, brought into one thread.

MQTT allows one last will to a connection, so each topic that needs one has a connection of its own.
"""

import logging
import time
from collections import deque
from collections.abc import Callable

from ..problems import BadValueError, quote
from .broker import Broker
from .connection import LONGEST_PAYLOAD, Connection, Down, Event, Message, Subscribed, Up

log = logging.getLogger(__name__)

#: Takes the payload, and whether it was retained. It raises BadValueError to have it dropped.
Listener = Callable[[str, bool], None]

_MOST_WAITING = 10_000
_MEND_EVERY_S = 1
_WILLS_FIRST_S = 1  # amqtt hangs a client that connects while another subscribes
_MOST_DROPS_LOGGED = 10  # between two mendings


class Exchange:
    def __init__(self, broker: Broker, owner: str, will: tuple[str, str]) -> None:
        """`owner` tells this bridge from others on the same broker."""
        self._broker = broker
        self._owner = owner
        self._inbox: deque[Event] = deque()
        self._overrun = False
        self._main = Connection(broker, owner, will, self._report)
        self._connections = {will[0]: self._main}
        self._up: set[Connection] = set()
        self._subscribe_by_s: float | None = None
        self.is_subscribed = False
        self._listeners: dict[str, list[Listener]] = {}
        self._shown: dict[str, str] = {}
        self._last_words: dict[str, str] = {}
        self._overwritten: set[str] = set()
        self._mended_s = time.monotonic()
        self._drops = 0
        #: Called when messages may have been missed.
        self.loss_watchers: list[Callable[[], None]] = []
        #: Why there is no broker, for as long as there has never been one.
        self.first_failure: Down | None = None
        self.has_connected = False
        self._troubles: set[str] = set()

    @property
    def is_whole(self) -> bool:
        return self.is_subscribed and self._all_are_up()

    def leave_will(self, topic: str, payload: str) -> None:
        """Before `start`."""
        will = (topic, payload)
        self._connections[topic] = Connection(self._broker, self._owner, will, self._report)

    def leave_on_closing(self, topic: str, payload: str) -> None:
        """For a topic that has no will."""
        self._last_words[topic] = payload

    def listen(self, topic: str, listener: Listener) -> None:
        """Before `start`."""
        self._listeners.setdefault(topic, []).append(listener)

    def show(self, topic: str, payload: str) -> None:
        """Have the broker retain this, and put it back if it is lost or overwritten."""
        if self._shown.get(topic) != payload:
            self._shown[topic] = payload
            self._show_again(topic)

    def send(self, topic: str, payload: str, in_step_with: str = "") -> None:
        """Say it once, now or never. It keeps its order with what is shown on the other topic."""
        self._connection_for(in_step_with).publish(topic, payload, retain=False)

    def own_address(self) -> str:
        return self._main.own_address()

    def start(self) -> None:
        for connection in self._connections.values():
            connection.start()

    def close(self) -> None:
        """Leaves on the broker what the wills would have left."""
        for topic, payload in self._last_words.items():
            self.show(topic, payload)
        for stage in (Connection.say_farewell, Connection.hang_up, Connection.join):
            for connection in self._connections.values():
                stage(connection)

    def poll(self) -> None:
        overrun, self._overrun = self._overrun, False
        for _ in range(len(self._inbox)):
            event = self._inbox.popleft()
            if isinstance(event, Up):
                self._came_up(event.connection)
            elif isinstance(event, Down):
                self._went_down(event)
            elif isinstance(event, Subscribed):
                self._subscribed(event.refused)
            elif not overrun:
                self._take(event)
        if overrun:
            log.warning("messages came faster than they could be read, and some are lost")
            self._tell_of_loss()
            self._subscribe()
        if self._subscribe_by_s and (self._all_are_up() or time.monotonic() > self._subscribe_by_s):
            self._subscribe_by_s = None
            self._subscribe()
            self._show_all_of(self._main)
        if time.monotonic() - self._mended_s >= _MEND_EVERY_S:
            self._mend()

    def _report(self, event: Event) -> None:
        if isinstance(event, Message) and len(self._inbox) >= _MOST_WAITING:
            self._overrun = True
        else:
            self._inbox.append(event)

    def _connection_for(self, topic: str) -> Connection:
        return self._connections.get(topic, self._main)

    def _show_again(self, topic: str) -> None:
        self._connection_for(topic).publish(topic, self._shown[topic], retain=True)

    def _subscribe(self) -> None:
        self._main.subscribe([*self._listeners, *self._shown])

    def _show_all_of(self, connection: Connection) -> None:
        for topic in self._shown:
            if self._connection_for(topic) is connection:
                self._show_again(topic)

    def _all_are_up(self) -> bool:
        return len(self._up) == len(self._connections)

    def _came_up(self, connection: Connection) -> None:
        self._up.add(connection)
        if connection is self._main:
            self.has_connected, self.first_failure = True, None
            self._subscribe_by_s = time.monotonic() + _WILLS_FIRST_S
        else:
            self._show_all_of(connection)
            self._announce()

    def _subscribed(self, refused: int) -> None:
        if refused:
            log.warning("the broker does not let this user read %d of the topics", refused)
        self.is_subscribed = True
        self._announce()

    def _announce(self) -> None:
        if self.is_whole:
            self._troubles.clear()
            log.info("connected to the broker at %s", self._broker)

    def _went_down(self, down: Down) -> None:
        was_up = down.connection in self._up
        self._up.discard(down.connection)
        if down.connection is not self._main:
            if self._main in self._up and not was_up:
                self._complain(f"no connection for a last will: {down.why}; see last_wills")
            return
        self.is_subscribed, self._subscribe_by_s = False, None
        if was_up:
            self._tell_of_loss()
        if not (self.has_connected or (self.first_failure and self.first_failure.needs_mending)):
            self.first_failure = down
        if self.has_connected or not down.needs_mending:
            self._complain(f"no broker at {self._broker}: {down.why}; trying again")

    def _complain(self, trouble: str) -> None:
        if trouble not in self._troubles:
            self._troubles.add(trouble)
            log.warning("%s", trouble)

    def _tell_of_loss(self) -> None:
        for watcher in self.loss_watchers:
            watcher()

    def _take(self, message: Message) -> None:
        topic = message.topic
        if topic in self._shown:
            # The last word counts: an echo of what we showed a moment ago is no harm.
            self._overwritten.discard(topic)
            if message.payload != self._shown[topic].encode():
                self._overwritten.add(topic)
        try:
            for listener in self._listeners.get(topic, ()):
                listener(_read_text(message.payload), message.retained)
        except BadValueError as bad:
            self._drops += 1
            if self._drops <= _MOST_DROPS_LOGGED:
                log.warning("dropped a message on %s: %s", topic, bad)

    def _mend(self) -> None:
        self._mended_s = time.monotonic()
        while self._overwritten:
            self._show_again(self._overwritten.pop())
        if self._drops > _MOST_DROPS_LOGGED:
            log.warning("dropped %d more", self._drops - _MOST_DROPS_LOGGED)
        self._drops = 0


def _read_text(payload: bytes) -> str:
    if len(payload) > LONGEST_PAYLOAD:
        raise BadValueError(f"it is longer than {LONGEST_PAYLOAD} bytes")
    try:
        return payload.decode()
    except UnicodeError:
        raise BadValueError(f"{quote(payload.decode('latin-1'))} is not UTF-8") from None
