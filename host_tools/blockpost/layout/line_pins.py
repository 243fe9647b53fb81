"""The pins between a Pico and its line interface."""

from blockpost_firmware.instruments.base import Instrument
from blockpost_firmware.instruments.declare import Output, Port
from blockpost_firmware.line.bands import is_reduced

from ..circuits.line import full_scale_ma
from .model import Wiring
from .ports import read_analogue, read_output
from .toml_table import Table

FULL_SCALE_MA = full_scale_ma()  # what takes the sense input from mid-scale to either end

_SEND = Output(
    "line_send", "connects the battery", essential=True, max_on_ms=30_000, duty_percent=90
)
_NEGATIVE = Output("line_negative", "chooses negative to line", essential=True)
_REDUCED = Output("line_reduced", "chooses the reduced battery", essential=True)
_LISTEN = Output("line_listen", "connects the receiver", essential=True)
_SENSE = Port("line_sense", "the measured line current")


def read_line_pins(instrument: str, kind: type[Instrument], pins: Table) -> dict[str, Wiring]:
    currents_ma = kind.CURRENTS_MA
    if not currents_ma:
        return {}
    has_reduced = any(is_reduced(current_ma, currents_ma) for current_ma in currents_ma)
    switches = [_SEND, _NEGATIVE, _REDUCED, _LISTEN] if has_reduced else [_SEND, _NEGATIVE, _LISTEN]
    wirings = [read_output(instrument, port, pins, feeds_load=False) for port in switches]
    wirings.append(read_analogue(instrument, _SENSE, pins))
    return {wiring.port.name: wiring for wiring in wirings}
