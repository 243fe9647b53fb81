"""The line interface as a battery, a resistance and a meter, worked out from its parts."""

import math
from dataclasses import dataclass
from functools import cache

from blockpost_firmware.line import bands

from .library import LOGIC_TOLERANCE, LOGIC_V, SUPPLY_TOLERANCE, Spread, circuit

FORMS = ("electronic", "relay")
_CONTACTS_WHEN_SENDING = 3  # the level's, and one on each side of the battery


@dataclass(frozen=True)
class Interface:
    send_ohm: Spread
    listen_ohm: Spread
    reduced_share: Spread  # of the battery's voltage
    gain: Spread  # of the meter
    zero_error_ma: float

    def battery_v(self, currents_ma: tuple[int, ...], wire_ohm: float) -> float:
        """The voltage that gives the nominal currents."""
        loop_ohm = self.send_ohm.typical + self.listen_ohm.typical + wire_ohm
        return max(map(abs, currents_ma)) * loop_ohm / 1000

    def longest_wire_ohm(self, currents_ma: tuple[int, ...], battery_v: float) -> float:
        """Beyond this, a low battery and unlucky parts can take a current out of its band."""
        loop_ohm = battery_v / self._volts_per_ohm(currents_ma)
        return math.floor(loop_ohm - self.send_ohm.most - self.listen_ohm.most)

    def shortest_wire_ohm(self, currents_ma: tuple[int, ...], battery_v: float) -> float:
        """The same for a high battery."""

        def allowed_ma(current_ma: int) -> float:
            reduced = bands.is_reduced(current_ma, currents_ma)
            highest_ma = abs(current_ma) * bands.SEND_HIGH / 100 - self.zero_error_ma
            return highest_ma / self.gain.most / (self.reduced_share.most if reduced else 1)

        loop_ohm = 1000 * battery_v * (1 + SUPPLY_TOLERANCE) / min(map(allowed_ma, currents_ma))
        return max(0, math.ceil(loop_ohm - self.send_ohm.least - self.listen_ohm.least))

    def least_battery_v(self, currents_ma: tuple[int, ...], wire_ohm: float) -> float:
        loop_ohm = self.send_ohm.most + self.listen_ohm.most + wire_ohm
        return loop_ohm * self._volts_per_ohm(currents_ma)

    def _volts_per_ohm(self, currents_ma: tuple[int, ...]) -> float:
        def needed_ma(current_ma: int) -> float:
            reduced = bands.is_reduced(current_ma, currents_ma)
            lowest_ma = abs(current_ma) * bands.SEND_LOW / 100 + self.zero_error_ma
            return lowest_ma / self.gain.least / (self.reduced_share.least if reduced else 1)

        return max(map(needed_ma, currents_ma)) / 1000 / (1 - SUPPLY_TOLERANCE)


@cache
def interface(form: str) -> Interface:
    parts = circuit(f"line_{form}").parts
    top, full, tap, receiver, shunt, guard = (parts[f"R{n}"].ohm for n in range(1, 7))
    contact, fuse = parts["K1"].ohm, parts["F1"].ohm
    send_ohm, listen_ohm, shares = [], [], []
    for side in range(3):
        both_ways_ohm = shunt[side] + guard[side]
        source_ohm = 1 / (1 / top[side] + 1 / full[side]) + fuse[side]
        send_ohm.append(both_ways_ohm + source_ohm + _CONTACTS_WHEN_SENDING * contact[side])
        listen_ohm.append(both_ways_ohm + receiver[side] + contact[side])
        shares.append(tap[side] / (tap[side] + top[2 - side] + fuse[2 - side]))
    lower, upper = parts["R7"].ohm, parts["R8"].ohm
    middle_v = LOGIC_V * (lower.most + shunt.most) / (lower.most + shunt.most + upper.least)
    zero_error_v = middle_v - LOGIC_V / 2 + parts["U1"].figures["offset"].most
    gain_error = (1 + LOGIC_TOLERANCE) * (upper.most / lower.least) * (1 + shunt.most / lower.least)
    return Interface(
        Spread(*send_ohm),
        Spread(*listen_ohm),
        Spread(*shares),
        Spread(
            shunt.least / shunt.typical / gain_error,
            1,
            shunt.most / shunt.typical * gain_error,
        ),
        zero_error_v / (LOGIC_V / 2) * full_scale_ma(),
    )


def full_scale_ma() -> int:
    parts = circuit("line_common").parts
    shunt, lower, upper = (parts[ref].ohm.typical for ref in ("R5", "R7", "R8"))
    return round(1000 * (LOGIC_V / 2) / (shunt * upper / (lower + upper)))
