"""The topics and payloads of model-railway-signals."""

import json
from typing import Any

from blockpost_firmware.instruments.tyer import LINE_BLOCKED, LINE_CLEAR, TRAIN_ON_LINE

from ..layout.bridge import PeerPlan
from ..problems import BadValueError, quote

_SECTION_STATES = {LINE_CLEAR: True, TRAIN_ON_LINE: False, LINE_BLOCKED: None}


def state_topic(network: str, sender: str) -> str:
    return f"instrument_updated_event/{network}/{sender}"


def beat_topic(network: str, sender: str) -> str:
    return f"instrument_telegraph_event/{network}/{sender}"


def heartbeat_topic(network: str) -> str:
    return f"heartbeat/{network}"


def beat_payload(plan: PeerPlan) -> str:
    return json.dumps(_addresses(plan))


def state_payload(plan: PeerPlan, indication: str) -> str:
    return json.dumps(_addresses(plan) | {"sectionstate": _SECTION_STATES[indication]})


def heartbeat_payload(node: str, host: str, address: str) -> str:
    return json.dumps({"node": node, "host": host, "ip": address})


def read_target(plan: PeerPlan, text: str) -> str:
    """The instrument for which a beat or a state is meant."""
    sender = _read_field(text, "sourceidentifier")
    if sender != plan.peer_id:
        raise BadValueError(f"it comes from {quote(sender)}, not from {plan.peer_id}")
    return _read_text_field(text, "instrumentid")


def read_indication(text: str) -> str:
    state = _read_field(text, "sectionstate")
    for indication, value in _SECTION_STATES.items():
        if state is value:  # as 1 == True
            return indication
    raise BadValueError(f"sectionstate is {quote(json.dumps(state))}, not true, false or null")


def read_node(text: str) -> str:
    return _read_text_field(text, "node")


def _addresses(plan: PeerPlan) -> dict[str, object]:
    return {"sourceidentifier": plan.own_id, "instrumentid": plan.peer_id}


def _read_text_field(text: str, name: str) -> str:
    value = _read_field(text, name)
    if not isinstance(value, str):
        raise BadValueError(f"{name} is not text")
    return value


def _read_field(text: str, name: str) -> Any:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise BadValueError(f"{quote(text)} is not a JSON object")
    if name not in fields:
        raise BadValueError(f"it has no {name}")
    return fields[name]
