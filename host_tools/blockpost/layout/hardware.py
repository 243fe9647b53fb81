"""The board models and their pins, from boards/models.toml."""

import re
import tomllib
from dataclasses import dataclass

from .. import bundled
from ..problems import BadValueError, quote

SHIFT_PINS = 128  # sixteen chips in each chain


@dataclass(frozen=True)
class Model:
    name: str
    title: str
    chip: str


_PROFILE = tomllib.loads(bundled.MODELS.read_text(encoding="utf-8"))
MODELS = {name: Model(name, **facts) for name, facts in _PROFILE["models"].items()}
DIGITAL_PINS = [f"GP{number}" for number in _PROFILE["header"]["digital"]]
ANALOGUE_PINS = [f"GP{number}" for number in _PROFILE["header"]["analogue"]]
LEGENDS: dict[int, str] = dict(enumerate(_PROFILE["header"]["legends"], 1))  # by physical pin
BUS_PINS = {role: f"GP{number}" for role, number in _PROFILE["shift_registers"].items()}
_SPI_ROLES = {"data_in": 0, "clock": 2, "data_out": 3}  # the GPIO number, modulo 4


def read_pin(value: object) -> str:
    match = re.fullmatch(r"(GP|GPIO|IN|OUT)[ _]?(\d{1,4})", str(value).strip().upper())
    if not match:
        advice = 'Write "GP2" for a pin of the Pico, or "IN0" or "OUT0" for a shift register\'s.'
        raise BadValueError(f"{quote(value)} is not a pin", advice)
    pin = f"{match[1].removesuffix('IO')}{int(match[2])}"
    if pin.startswith("GP") and pin not in DIGITAL_PINS + ANALOGUE_PINS:
        raise BadValueError(
            f"this model has no {pin} on its header", "Use GP0 to GP22, or GP26 to GP28."
        )
    if int(match[2]) >= SHIFT_PINS:
        raise BadValueError(f"there is no {pin}", f"The last is {match[1]}{SHIFT_PINS - 1}.")
    return pin


def gpio(pin: str) -> int:
    return int(pin.removeprefix("GP"))


def physical_pin(legend: str) -> int | None:
    return next((number for number, each in LEGENDS.items() if each == legend), None)


def pwm_channel(pin: str) -> int:
    return gpio(pin) % 16


def spi_bus(pin: str) -> int:
    return gpio(pin) // 8 % 2


def pins_for_spi(role: str, bus: int) -> list[str] | None:
    """The pins that can play this part on that bus, or None if any can."""
    if role not in _SPI_ROLES:
        return None
    pins = sorted(DIGITAL_PINS + ANALOGUE_PINS, key=gpio)
    return [pin for pin in pins if gpio(pin) % 4 == _SPI_ROLES[role] and spi_bus(pin) == bus]
