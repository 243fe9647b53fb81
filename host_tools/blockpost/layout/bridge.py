"""Reads the [bridge] table: what the bridge shows to other programs, and takes from them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from blockpost_firmware.instruments.declare import OFF_ON, SEALED, TRACK, Input, Output

from ..problems import BadValueError, choose, quote
from ..quantities import TIME, read_count
from .toml_table import Place, Table, read_text_value

if TYPE_CHECKING:
    from .model import InstrumentPlan, Layout

ONLINE = "online"  # the bridge's own sensor
STAND_IN_TYPE = "tyer"
_NAME_MARK = "{0}"  # as JMRI writes it
_LONGEST_TEXT = 200
_MOST_WILLS = 250  # each takes three file descriptors, and select() knows 1024


@dataclass
class JmriPlan:
    channel: str = ""
    prefix: str = "track/sensor/"
    input_prefix: str = prefix
    active: str = "ACTIVE"
    inactive: str = "INACTIVE"
    will_topic: str = "track/$state"  # JMRI's own; empty if it is not to be heeded
    will_message: str = "lost"
    last_wills: int = 64
    #: JMRI's name for a sensor of ours, where it is not our own.
    names: dict[str, str] = field(default_factory=lambda: {ONLINE: "blockpost.online"})
    #: For each track input that is fed from JMRI, the name of its sensor.
    inputs: dict[str, str] = field(default_factory=dict)

    def output_topic(self, sensor: str) -> str:
        return self._topic(self.prefix, self.names.get(sensor, sensor))

    def input_topic(self, port: str) -> str:
        return self._topic(self.input_prefix, self.inputs[port])

    def _topic(self, prefix: str, name: str) -> str:
        return self.channel + (
            prefix.replace(_NAME_MARK, name) if _NAME_MARK in prefix else prefix + name
        )


@dataclass
class PeerPlan:
    """An instrument of model-railway-signals, and the one of ours that stands in for it."""

    stand_in: "InstrumentPlan"
    network: str
    own_id: str
    peer_id: str
    timeout_ms: int
    wait_for_beat_ms: int


@dataclass
class BridgePlan:
    jmri: JmriPlan = field(default_factory=JmriPlan)
    peers: list[PeerPlan] = field(default_factory=list)


class Sensor(NamedTuple):
    """It is active while the port has this value."""

    name: str
    path: str
    port: Output
    value: object


def output_sensors(layout: "Layout") -> Iterator[Sensor]:
    for instrument in layout.instruments().values():
        for name, wiring in instrument.outputs.items():
            path, port = f"{instrument.path}.{name}", wiring.port
            assert isinstance(port, Output)
            if port.values == OFF_ON:
                yield Sensor(path, path, port, True)
            else:
                yield from (Sensor(f"{path}.{value}", path, port, value) for value in port.values)


def node_of(identifier: str) -> str:
    return identifier.rpartition("-")[0]


def read_bridge(table: Table, layout: "Layout") -> BridgePlan:
    # An instrument with a mistake of its own is missing, and that has been reported already.
    whole = not any(problem.severity == "error" for problem in table.place.file.problems)
    jmri, peers = table.table("jmri"), table.table("model_railway_signals")
    table.finish()
    if not whole:
        return BridgePlan()
    return BridgePlan(_read_jmri(jmri, layout), _read_peers(peers, layout))


def _read_jmri(table: Table, layout: "Layout") -> JmriPlan:
    plan = JmriPlan()
    plan.channel = table.get("channel", _read_topic_part, plan.channel)
    plan.prefix = table.get("prefix", _read_topic_part, plan.prefix)
    plan.input_prefix = table.get("input_prefix", _read_topic_part, plan.prefix)
    plan.active = table.get("active", _read_payload, plan.active)
    plan.inactive = table.get("inactive", _read_payload, plan.inactive)
    plan.will_topic = table.get("will_topic", _read_topic_part, plan.will_topic)
    plan.will_message = table.get("will_message", _read_payload, plan.will_message)
    plan.last_wills = table.get(
        "last_wills", lambda value: read_count(value, 0, _MOST_WILLS), plan.last_wills
    )
    if plan.active == plan.inactive:
        table.place.error("active and inactive are the same", "Give each a payload of its own.")
    names, inputs = table.table("names"), table.table("inputs")
    table.finish()
    if len(names) or len(inputs):
        sensors = [ONLINE, *(sensor.name for sensor in output_sensors(layout))]
        for place, key, value in _entries(names):
            with place.checking():
                _add(plan.names, choose(key, sensors, "sensor"), _read_sensor_name(value), ONLINE)
        _read_inputs(inputs, plan, layout, _output_topics(names.place, plan, sensors))
    return plan


def _output_topics(place: Place, plan: JmriPlan, sensors: list[str]) -> dict[str, str]:
    topics: dict[str, str] = {}
    for sensor in sensors:
        first = topics.setdefault(plan.output_topic(sensor), sensor)
        if first != sensor:
            place.error(f"{first} and {sensor} have the same name", "Give each a name of its own.")
    return topics


def _read_inputs(table: Table, plan: JmriPlan, layout: "Layout", outputs: dict[str, str]) -> None:
    for place, key, value in _entries(table):
        with place.checking():
            port = _track_input(key, layout)
            _add(plan.inputs, port, _read_sensor_name(value))
            if output := outputs.get(plan.input_topic(port)):
                raise BadValueError(
                    f"this is the sensor on which the bridge shows {output}",
                    "Name the sensor of a detector.",
                )
    instruments = layout.instruments()
    for path, _, name in (port.rpartition(".") for port in plan.inputs):
        instruments[path].remote_tracks += (name,)


def _track_input(key: str, layout: "Layout") -> str:
    tracks = []
    for instrument in layout.instruments().values():
        for name, wiring in instrument.inputs.items():
            path, port = f"{instrument.path}.{name}", wiring.port
            assert isinstance(port, Input)
            if port.kind == TRACK and wiring.terminals:
                tracks.append(path)
            elif path.casefold() == key.casefold():
                if port.kind == SEALED:
                    why = "is under seal, and is never worked over the network"
                else:
                    why = "is not wired" if port.kind == TRACK else "is not a treadle or a rail"
                raise BadValueError(f"{path} {why}", "List only treadles and rails here.")
    return choose(key, tracks, "treadle or rail")


def _read_peers(tables: Table, layout: "Layout") -> list[PeerPlan]:
    peers: list[PeerPlan] = []
    for place, key, data in _entries(tables, depth=2):
        table = Table(place, data)
        with place.checking():
            if isinstance(data, dict) and (peer := _read_peer(table, _stand_in(key, layout))):
                _check_apart(peer, peers)
                peers.append(peer)
    return peers


def _stand_in(key: str, layout: "Layout") -> "InstrumentPlan":
    instruments = layout.instruments()
    instrument = instruments[choose(key, instruments, "instrument")]
    if instrument.type_name != STAND_IN_TYPE:
        raise BadValueError(
            f"{instrument.path} is {instrument.type_name}",
            f"Only a {STAND_IN_TYPE} instrument can stand in for one on the screen.",
        )
    if not all(instrument.inputs[name].terminals for name in ("commutator", "plunger")):
        raise BadValueError(
            f"{instrument.path} has no commutator and plunger for the bridge to work",
            "It cannot be unattended as well.",
        )
    return instrument


def _read_peer(table: Table, stand_in: "InstrumentPlan") -> PeerPlan | None:
    examples = {"network": "Network1", "id": "Node2-2", "peer": "Node1-1"}
    for key, example in examples.items():
        if key not in table:
            table.place.missing(f'"{key}" is missing', f'Write it like {key} = "{example}".')
    peer = PeerPlan(
        stand_in,
        table.get("network", _read_network, ""),
        table.get("id", _read_identifier, ""),
        table.get("peer", _read_identifier, ""),
        round(table.get("timeout", lambda value: TIME.read(value, 5000, 120_000), 13e3)),
        round(table.get("wait_for_beat", lambda value: TIME.read(value, 0, 10_000), 1e3)),
    )
    table.finish()
    return peer if peer.network and peer.own_id and peer.peer_id else None


def _check_apart(peer: PeerPlan, earlier: list[PeerPlan]) -> None:
    if any(other.stand_in is peer.stand_in for other in earlier):
        raise BadValueError("this is given twice", "Keep one of the two.")
    if any(other.stand_in is peer.stand_in.far_end for other in earlier):
        raise BadValueError("both ends of this line are stand-ins", "Keep one of the two.")
    others = [other for other in earlier if other.network == peer.network]
    if any(peer.own_id == other.own_id or peer.peer_id == other.peer_id for other in others):
        raise BadValueError("another instrument has this id or this peer", "Give each its own.")
    everyone = [*others, peer]
    if {node_of(p.own_id) for p in everyone} & {node_of(p.peer_id) for p in everyone}:
        raise BadValueError(
            "an id and a peer are on the same node",
            'Give the bridge a node name of its own, as in id = "blockpost-1".',
        )


def _entries(table: Table, depth: int = 4) -> Iterator[tuple[Place, str, object]]:
    """A.to_B.treadle is one key if it is in quotes, and three tables if it is not."""
    for key, value in table.items():
        left = depth - len(key.split("."))
        if isinstance(value, dict) and value and left > 0:
            for place, rest, inner in _entries(Table(table.place / key, value), left):
                yield place, f"{key}.{rest}", inner
        else:
            yield table.place / key, key, value


def _add(found: dict[str, str], key: str, name: str, may_replace: str = "") -> None:
    if key in found and key != may_replace:
        raise BadValueError("this is given twice", "Keep one of the two.")
    found[key] = name


def _read_payload(value: object) -> str:
    text = read_text_value(value)
    if not text or len(text) > _LONGEST_TEXT or not text.isprintable():
        raise BadValueError(
            f"{quote(text)} will not do here", f"Write 1 to {_LONGEST_TEXT} printable characters."
        )
    return text


def _read_topic_part(value: object) -> str:
    text = read_text_value(value) and _read_payload(value)
    if "+" in text or "#" in text:
        raise BadValueError(f"{quote(text)} cannot be part of a topic", "Leave out + and #.")
    return text


def _read_sensor_name(value: object) -> str:
    return _read_topic_part(_read_payload(str(value) if type(value) is int else value))


def _read_network(value: object) -> str:
    return _read_topic_part(_read_payload(value))


def _read_identifier(value: object) -> str:
    text = _read_network(value)
    if not re.fullmatch(r".+-[1-9][0-9]*", text):
        raise BadValueError(f"{quote(text)} is not a node and a number", 'Write it like "Node1-1".')
    return text
