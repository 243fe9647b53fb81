"""What an instrument's firmware needs to know of its line interface."""

from typing import Any

from ..layout.line_pins import FULL_SCALE_MA
from ..layout.model import InstrumentPlan


def line_config(instrument: InstrumentPlan) -> dict[str, Any] | None:
    if not instrument.far_end:
        return None
    return {
        "pins": {name: wiring.terminals[0].pin for name, wiring in instrument.line_pins.items()},
        "swap_polarity": instrument.options["swap_polarity"],
        "full_scale_ma": FULL_SCALE_MA,
        "switching_ms": instrument.switching_ms,
        "qualify_ms": instrument.options["qualify_time"],
        "far_qualify_ms": instrument.far_end.options["qualify_time"],
    }
