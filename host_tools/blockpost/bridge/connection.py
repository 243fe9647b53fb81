"""One connection to the broker, with its last will. It reconnects by itself, in its own thread.

All that it sends is at QoS 0, so a beat or a release is never sent again after an outage.
"""

import hashlib
import ssl
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from paho.mqtt.client import Client, MQTTMessage, MQTTMessageInfo
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.reasoncodes import ReasonCode

from .broker import PASSWORD_VARIABLE, Broker

LONGEST_PAYLOAD = 1024
_KEEPALIVE_S = 4
_LONGEST_RETRY_S = 4
_FAREWELL_S = 2


class Message(NamedTuple):
    topic: str
    payload: bytes  # cut off just past LONGEST_PAYLOAD
    retained: bool


class Up(NamedTuple):
    connection: "Connection"


class Down(NamedTuple):
    connection: "Connection"
    why: str
    needs_mending: bool = False  # trying again will not help


class Subscribed(NamedTuple):
    refused: int  # how many of the topics


Event = Message | Up | Down | Subscribed


class Connection:
    def __init__(
        self, broker: Broker, owner: str, will: tuple[str, str], report: Callable[[Event], None]
    ) -> None:
        """`report` is called from the connection's thread."""
        self._will = will
        self._report = report
        self._farewell: MQTTMessageInfo | None = None
        # The same on every run, so that the broker drops a dead session at once, and its will
        # does not come after what we show next. Every broker takes 23 characters.
        digest = hashlib.sha256(f"{owner}\n{will[0]}".encode()).hexdigest()
        self._client = client = Client(CallbackAPIVersion.VERSION2, f"blockpost{digest[:14]}")
        client.will_set(*will, qos=1, retain=True)
        if broker.user:
            client.username_pw_set(broker.user, broker.password)
        if broker.tls:
            client.tls_set_context(broker.tls)
        client.reconnect_delay_set(1, _LONGEST_RETRY_S)
        client.on_connect = self._answered
        client.on_connect_fail = self._failed
        client.on_disconnect = lambda *_: report(Down(self, "the connection was closed"))
        client.on_subscribe = self._subscribed
        client.connect_async(broker.host, broker.port, _KEEPALIVE_S)

    def start(self) -> None:
        self._client.loop_start()

    def publish(self, topic: str, payload: str, retain: bool) -> None:
        """While there is no broker, it is lost."""
        if self._client.is_connected():
            self._client.publish(topic, payload, retain=retain)

    def subscribe(self, topics: list[str]) -> None:
        # Not before: amqtt sends a newcomer retained messages for which it never asked.
        self._client.on_message = self._received
        self._client.subscribe([(topic, 0) for topic in topics])

    def own_address(self) -> str:
        """That of the socket which is open anyway: nothing is sent to find it out."""
        with suppress(OSError, AttributeError):
            return str(self._client.socket().getsockname()[0])  # type: ignore[union-attr]
        return "unknown"

    def say_farewell(self) -> None:
        """A broker does not publish the will of a client that leaves in good order."""
        if self._client.is_connected():
            self._farewell = self._client.publish(*self._will, qos=1, retain=True)

    def hang_up(self) -> None:
        if self._farewell:
            with suppress(RuntimeError, ValueError):  # the broker went first
                self._farewell.wait_for_publish(_FAREWELL_S)
        self._client.disconnect()

    def join(self) -> None:
        self._client.loop_stop()

    def _answered(self, _: Client, __: Any, ___: Any, reason: ReasonCode, ____: Any) -> None:
        if not reason.is_failure:
            self._report(Up(self))
        elif str(reason) in ("Bad user name or password", "Not authorized"):
            why = f"it refuses this login; check --user and {PASSWORD_VARIABLE}"
            self._report(Down(self, why, needs_mending=True))
        else:
            self._report(Down(self, f"it refuses the connection: {reason}"))

    def _failed(self, *_: Any) -> None:
        error = sys.exception()  # paho calls this while it handles the error, and passes none
        if isinstance(error, ssl.SSLCertVerificationError):
            why = f"its certificate is not trusted ({error.verify_message}); see --ca-file"
            self._report(Down(self, why, needs_mending=True))
        elif isinstance(error, ssl.SSLError):
            self._report(Down(self, "it does not answer in TLS on this port"))
        else:
            self._report(Down(self, str(getattr(error, "strerror", None) or error)))

    def _subscribed(self, _: Client, __: Any, ___: int, codes: list[ReasonCode], ____: Any) -> None:
        self._report(Subscribed(sum(code.is_failure for code in codes)))

    def _received(self, _: Client, __: Any, message: MQTTMessage) -> None:
        payload = bytes(message.payload[: LONGEST_PAYLOAD + 1])
        self._report(Message(message.topic, payload, bool(message.retain)))
