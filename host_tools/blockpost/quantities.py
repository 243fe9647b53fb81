"""Numbers with units, however people type them: `150ms`, `0.15 s`, `20 Ω`."""

import re
from dataclasses import dataclass

from .problems import BadValueError, quote

_QUANTITY = re.compile(
    r"(?P<sign>[-+−–]?)\s*(?P<number>\d{1,12}(?:[.,]\d{0,12})?|[.,]\d{1,12})\s*(?P<unit>[^\d\s.,]*)"
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_FLAGS = {"on": True, "true": True, "yes": True, "off": False, "false": False, "no": False}


@dataclass(frozen=True)
class Dimension:
    name: str
    unit: str  # what `read` counts in
    example: str
    factors: dict[str, float]

    def read(self, value: object, low: float = 0, high: float = 1e12) -> float:
        advice = f'Write it like "{self.example}".'
        match = _QUANTITY.fullmatch(str(value).strip())
        if not match:
            raise BadValueError(f"{quote(value)} is not {self.name}", advice)
        sign, number, unit = match.group("sign", "number", "unit")
        if _THOUSANDS.fullmatch(number):
            raise BadValueError(
                f"the comma in {quote(value)} could mean two things",
                "Leave it out for thousands, or use a point for decimals.",
            )
        if not unit:
            raise BadValueError(
                f"{quote(value)} has no unit", f'Add one, as in "{sign}{number} {self.unit}".'
            )
        factor = self.factors.get(unit) or self.factors.get(unit.casefold())
        if not factor:
            raise BadValueError(f"{quote(unit)} is not a unit for {self.name}", advice)
        amount = float(number.replace(",", ".")) * factor * (1 if sign in "+" else -1)
        if not low <= amount <= high:
            raise BadValueError(
                f"{quote(value)} is out of range",
                f"Give {self.name} from {low:.10g} to {high:.10g} {self.unit}.",
            )
        return amount


def _units(names_by_factor: dict[float, str]) -> dict[str, float]:
    return {name: factor for factor, names in names_by_factor.items() for name in names.split()}


# A casefolded Ω is ω, and a casefolded µ is μ. Only a capital M means mega.
TIME = Dimension(
    "a time",
    "ms",
    "150 ms",
    _units(
        {
            0.001: "us μs",
            1: "ms msec millisecond milliseconds",
            1000: "s sec secs second seconds",
            60_000: "min mins minute minutes",
            3_600_000: "h hour hours",
            86_400_000: "d day days",
        }
    ),
)
RESISTANCE = Dimension(
    "a resistance",
    "ohm",
    "20 ohm",
    _units({1: "ohm ohms ω", 1e3: "kohm kohms kω", 1e6: "Mohm Mohms MOhm MΩ megohm megohms"}),
)
CURRENT = Dimension("a current", "mA", "+125 mA", {"ma": 1, "a": 1000})
INDUCTANCE = Dimension("an inductance", "mH", "200 mH", {"mh": 1, "h": 1000})
FREQUENCY = Dimension("a frequency", "Hz", "12 Hz", {"hz": 1, "khz": 1000})
LENGTH = Dimension("a length", "m", "60 m", _units({1: "m metre metres meter meters"}))
SPEED = Dimension("a speed", "m/s", "10 m/s", {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704})
SHARE = Dimension("a percentage", "%", "50 %", {"%": 1, "percent": 1})


def read_flag(value: object) -> bool:
    flag = _FLAGS.get(str(value).strip().casefold())
    if flag is None:
        raise BadValueError(f"{quote(value)} is neither true nor false", "Write true or false.")
    return flag


def read_count(value: object, low: int, high: int) -> int:
    text = str(value).strip()
    if not re.fullmatch(r"\d{1,12}", text) or not low <= int(text) <= high:
        raise BadValueError(
            f"{quote(value)} will not do here", f"Give a whole number from {low} to {high}."
        )
    return int(text)
