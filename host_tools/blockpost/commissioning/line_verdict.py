"""What the readings from both ends say about a line."""

import math
from dataclasses import dataclass, field
from statistics import mean

from blockpost_firmware.console.calibration import LARGEST_OFFSET, MID_SCALE
from blockpost_firmware.line import bands

from ..circuits.line import interface
from ..layout.model import InstrumentPlan, Layout
from .line_meter import Beat, EndReadings, counts_as_ma

LEAST_LEAK_MA = 1.5  # less is lost in the meter's noise
_NO_CURRENT_MA = 4


@dataclass
class Verdict:
    """The figures are None if a fault kept the current from flowing through."""

    troubles: list[str] = field(default_factory=list)
    resistance_ohm: float | None = None
    leakage_ohm: float | None = None  # infinite if none shows
    crossed: bool | None = None


def margin_percent(beat: Beat) -> float:
    """How far the current is inside the nearest limit of either end, as a share of the nominal."""
    sent, received = (100 * abs(ma) / beat.nominal_ma for ma in (beat.sent_ma, beat.received_ma))
    ceiling = bands.REDUCED_HIGH if beat.way == "reduced" else math.inf
    room = (sent - bands.SEND_LOW, bands.SEND_HIGH - sent, received - bands.RECEIVE_LOW)
    return min(*room, ceiling - received)


def judge(layout: Layout, ends: list[EndReadings]) -> Verdict:
    pairs = list(zip(ends, ends[::-1], strict=True))
    for find in (_meter_trouble, _flow_trouble):
        if troubles := [why for near, far in pairs if (why := find(near, far))]:
            return Verdict(list(dict.fromkeys(troubles)))
    figures = [_resistance_and_leakage(layout, near, far.end) for near, far in pairs]
    crossings = {near.beats[0].received_ma < 0 for near in ends}
    verdict = Verdict([], mean(f[0] for f in figures), mean(f[1] for f in figures), max(crossings))
    swapped = ends[0].end.options["swap_polarity"] != ends[1].end.options["swap_polarity"]
    if crossings != {swapped}:
        verdict.troubles.append(
            "positive arrives as negative: exchange the line and the return at one end, "
            f"or change swap_polarity at {ends[0].end.path}"
        )
    for near in ends:
        if bad := [beat.way for beat in near.beats if margin_percent(beat) < 0]:
            verdict.troubles.append(
                f"the current from {near.end.path} is out of its band ({', '.join(bad)}): "
                f"check its battery ({near.end.battery_v:.1f} V), the joints, "
                "and the line's resistance in the layout"
            )
    return verdict


def _pin(end: InstrumentPlan, name: str) -> str:
    return f"{name} ({end.line_pins[name].terminals[0].pin}) of {end.path}"


def _meter_trouble(near: EndReadings, _far: EndReadings) -> str:
    if abs(near.zero - MID_SCALE) > LARGEST_OFFSET:
        off_ma = counts_as_ma(near.zero - MID_SCALE)
        return f"{_pin(near.end, 'line_sense')} reads {off_ma:+.0f} mA with the line open"
    if abs(near.foreign_ma) > _NO_CURRENT_MA:
        return f"a foreign current of {near.foreign_ma:+.0f} mA comes in at {near.end.path}"
    return ""


def _flow_trouble(near: EndReadings, far: EndReadings) -> str:
    positive, negative = near.beats[:2]
    sent, arrived = (abs(ma) > _NO_CURRENT_MA for ma in (positive.sent_ma, positive.received_ma))
    if positive.cut_off and near.leak_ma > positive.nominal_ma:
        return "the line is shorted to its return"
    if positive.cut_off:
        return (
            f"{near.end.path} sends far too much: its battery should be {near.end.battery_v:.1f} V"
        )
    if not (sent or arrived):
        if abs(far.beats[0].received_ma) <= _NO_CURRENT_MA:
            return "no current flows either way: the line or its return is cut, or no battery is on"
        return (
            f"no current leaves {near.end.path}: check its battery, "
            f"{_pin(near.end, 'line_send')} and {_pin(far.end, 'line_listen')}"
        )
    if not arrived:
        return f"current leaves {near.end.path} and {_pin(far.end, 'line_sense')} shows none of it"
    if positive.sent_ma < _NO_CURRENT_MA:
        return f"{_pin(near.end, 'line_sense')} shows its own current wrongly, or not at all"
    if negative.sent_ma > -_NO_CURRENT_MA:
        return f"{_pin(near.end, 'line_negative')} does not reverse the current"
    return ""


def _resistance_and_leakage(
    layout: Layout, near: EndReadings, far: InstrumentPlan
) -> tuple[float, float]:
    """The leak is taken to be half-way along, and the battery to have its proper voltage."""
    send_ohm = interface(layout.boards[near.end.board].profile.form).send_ohm.typical
    listen_ohm = interface(layout.boards[far.board].profile.form).listen_ohm.typical
    battery_mv = 1000 * near.end.battery_v
    sent_ma = mean(abs(beat.sent_ma) for beat in near.beats[:2])
    received_ma = mean(abs(beat.received_ma) for beat in near.beats[:2])
    in_wire_mv = battery_mv - sent_ma * send_ohm - received_ma * listen_ohm
    wire_ohm = max(0.0, 2 * in_wire_mv / (sent_ma + received_ma))
    if near.leak_ma < LEAST_LEAK_MA:
        return wire_ohm, math.inf
    return wire_ohm, max(1.0, battery_mv / near.leak_ma - send_ohm - wire_ohm / 2)
