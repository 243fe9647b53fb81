"""Sizes each line's batteries, and refuses a line that its interfaces cannot drive."""

import math

from blockpost_firmware.line import bands

from ..circuits.line import interface
from .model import InstrumentPlan, Layout, LinePlan
from .profiles import Profile

_SCANS_TO_STOP_MS = 2


def fit_lines(layout: Layout) -> None:
    for line in layout.lines.values():
        if line.internal or len(line.ends) != 2:
            continue
        profiles = [layout.boards[end.board].profile for end in line.ends]
        for end, profile in zip(line.ends, profiles, strict=True):
            ideal_v = interface(profile.form).battery_v(end.type.CURRENTS_MA, line.resistance_ohm)
            end.battery_v = min(ideal_v, profile.highest_battery_v)
            end.switching_ms = profile.switching_ms
        for end, far, profile in zip(line.ends, line.ends[::-1], profiles, strict=True):
            if not (
                _resistance_fits(line, end, profile) and _current_fits(line, end, far, profile)
            ):
                break  # the other end would say the same
            _check_relays(end, far)


def _resistance_fits(line: LinePlan, end: InstrumentPlan, profile: Profile) -> bool:
    circuit, currents_ma = interface(profile.form), end.type.CURRENTS_MA
    longest_ohm = circuit.longest_wire_ohm(currents_ma, profile.highest_battery_v)
    if line.resistance_ohm <= longest_ohm:
        return True
    needed_v = math.ceil(circuit.least_battery_v(currents_ma, line.resistance_ohm) * 10) / 10
    excess = f"{line.resistance_ohm - longest_ohm:g} ohm more than the {longest_ohm:g} ohm"
    (line.place / "resistance").error(
        f"{line.resistance_ohm:g} ohm is {excess if longest_ohm >= 0 else 'more than any line'} "
        f"that the profile {profile.name} of board {end.board} can drive: "
        f"{max(currents_ma)} mA needs {needed_v:g} V, "
        f"which is {needed_v - profile.highest_battery_v:.1f} V "
        f"more than its {profile.highest_battery_v:g} V",
        "Use thicker wire or two cores side by side, or a profile with a higher battery.",
    )
    return False


def _current_fits(
    line: LinePlan, end: InstrumentPlan, far: InstrumentPlan, profile: Profile
) -> bool:
    """Leakage and inductance are seldom known well, so these are judged with typical parts."""
    circuit, nominal_ma = interface(profile.form), max(end.type.CURRENTS_MA)
    near_ohm = circuit.send_ohm.typical + line.resistance_ohm / 2
    far_ohm = circuit.listen_ohm.typical + line.resistance_ohm / 2
    sent_ma = 1000 * end.battery_v / (near_ohm + 1 / (1 / far_ohm + 1 / line.leakage_ohm))
    received_ma = sent_ma / (1 + far_ohm / line.leakage_ohm)
    over_ma = sent_ma - nominal_ma * bands.SEND_HIGH / 100
    under_ma = nominal_ma * bands.RECEIVE_LOW / 100 - received_ma
    if max(over_ma, under_ma) > 0:
        (line.place / "leakage").error(
            f"with this leak {end.path} sends {sent_ma:.0f} mA and {received_ma:.0f} mA arrive, "
            f"which is {max(over_ma, under_ma):.1f} mA outside the band for {nominal_ma} mA",
            "Mend the wire's insulation.",
        )
        return False
    time_constant_ms = line.inductance_mh / (near_ohm + far_ohm)
    rise_ms = -time_constant_ms * math.log(1 - nominal_ma * bands.SEND_LOW / 100 / sent_ma)
    allowed_ms = bands.settle_ms(far.options["qualify_time"])
    if rise_ms > allowed_ms:
        (line.place / "inductance").error(
            f"the current from {end.path} takes {rise_ms:.1f} ms to rise, "
            f"{rise_ms - allowed_ms:.1f} ms more than the {allowed_ms} ms that it is given",
            f'Give both ends qualify_time = "{2 * math.ceil(rise_ms * 1.5)} ms" or more.',
        )
    return rise_ms <= allowed_ms


def _check_relays(end: InstrumentPlan, far: InstrumentPlan) -> None:
    qualify_ms = far.options["qualify_time"]
    opening_ms = end.switching_ms + _SCANS_TO_STOP_MS
    if end.switching_ms and 0 < qualify_ms < bands.settle_ms(qualify_ms) + opening_ms:
        enough_ms = max(bands.settle_ms(0) + opening_ms, 2 * opening_ms)
        (far.place / "qualify_time").warn(
            f"the relays of {end.path} may not stop a wrong current before it counts here",
            f'Make it "{enough_ms} ms" or more.',
        )
