"""What the instruments with a plunger, a bell and a single line wire have in common."""

from .base import Instrument
from .declare import FLAG, NONE, STROKE, TIME, Input, Option, Output, Port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PLUNGER = Input("plunger", "push button: rings the far bell")
BELL = Output("bell", "coil: one stroke for each press at the far box", kind=STROKE)
HEARD = Port("heard", "the last whole bell code", ())
HELD = Port("held", "on if the last beat of that code was held")

LINE_OPTIONS = (
    Option("qualify_time", "how long a current must be steady to count", TIME, 30, 0, 1000),
    Option("swap_polarity", "exchange positive and negative at this end", FLAG, False),
)

# What the line reports when the current that it sends is out of its band
NO_CURRENT = "no_current"
TOO_WEAK = "too_weak"
TOO_STRONG = "too_strong"
HELD_TOO_LONG = "held_too_long"

_TROUBLES = {
    NO_CURRENT: "no current to %s: the line is cut, that box is off, or its plunger is down too",
    TOO_WEAK: "weak current to %s: a weak battery, a bad joint, or its plunger is down too",
    TOO_STRONG: "too much current to %s: the line is shorted, or its plunger is down too",
    HELD_TOO_LONG: "current to %s cut off to spare the coils: the plunger was held too long",
}


class OneWireInstrument(Instrument):
    """Sets `send_ma` and `listening`. The line answers with four more inputs:

    arriving      the sign of a current that is coming in, at once, else 0
    received_ma   which of CURRENTS_MA it is, once it has been steady for qualify_time, else 0
    sent_ma       which current has flowed out for long enough to count at the far end, else 0
    line_trouble  why the line stopped sending, else None
    """

    READINGS: "tuple[Port, ...]" = (HEARD, HELD)
    OPTIONS: "tuple[Option, ...]" = LINE_OPTIONS

    plunger: bool

    def __init__(self, options: "dict[str, Any]", far_box: str) -> None:
        super().__init__(options, far_box)
        self.arriving = 0
        self.received_ma = 0
        self.sent_ma = 0
        self.heard = NONE
        self.held = False

    def on_sent_ma(self, sent_ma: int) -> None:
        if sent_ma:
            self.set_fault("line", None)

    def on_line_trouble(self, trouble: "str | None") -> None:
        if trouble:
            self.set_fault("line", _TROUBLES[trouble] % self.far_box)

    def update(self) -> None:
        # The plunger's line spring leaves the receiver's contact before it meets the battery's.
        self.listening = not self.plunger
        self.bell = self.listening and self.arriving != 0
