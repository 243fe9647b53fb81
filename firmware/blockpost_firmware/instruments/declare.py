"""The words in which a type declares its ports, options and stored state.

The host tools read the same declarations to check layouts and assign pins.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

OFF_ON = (False, True)
LOCKED = "locked"
FREE = "free"
BETWEEN = "between"
NONE = "none"
NORMAL = "normal"
REVERSE = "reverse"
STOP = "stop"
CLEAR = "clear"

# Kinds of input
CONTACT = "contact"
TRACK = "track"  # stays on for hold_time after the last axle
SEALED = "sealed"  # each use is counted in flash

# Kinds of output
STEADY = "steady"  # one pin, live unless the port has its first value
STROKE = "stroke"  # one pulse each time the port comes on
INDICATOR = "indicator"  # lamps, coils or a servo, as the layout says

# Kinds of option
TIME = "time"  # in ms
FLAG = "flag"
COUNT = "count"
CHOICE = "choice"
# Names another instrument on the board. Each of its `choices` must be among that one's SHARES,
# and arrives here as the input <option>_<share>.
NEIGHBOUR = "neighbour"


def word(value: "Any") -> str:
    """A port's value as users write it."""
    if value is True:
        return "on"
    return "off" if value is False else str(value)


class Port:
    """Used as it is for a value that can be read but has no pin. `values` may be open-ended."""

    def __init__(
        self,
        name: str,
        about: str,
        values: "tuple[Any, ...]" = OFF_ON,
        optional: bool = False,
        rest: "Any" = NONE,
    ) -> None:
        self.name = name
        self.about = about
        self.values = values
        self.optional = optional
        self.rest = values[0] if values else rest


class Input(Port):
    """The first value is the rest position.

    `open_value` is what no closed contact means; every other value has a contact of its own.
    An input with an `unwired` value is optional, and has that value when it has no pin.
    """

    def __init__(
        self,
        name: str,
        about: str,
        values: "tuple[Any, ...]" = OFF_ON,
        open_value: "Any" = False,
        kind: str = CONTACT,
        unwired: "Any" = None,
        delay_ms: int = 0,
    ) -> None:
        super().__init__(name, about, values, unwired is not None)
        self.open_value = open_value
        self.kind = kind
        self.unwired = unwired
        self.delay_ms = delay_ms


class Output(Port):
    """`safe` is shown when in doubt; `rest` is where an unpowered spring movement points.

    A layout may leave any output unwired unless it is `essential`. An `optional` one is wired only
    on request. `drive` and the limits are defaults, which a layout may change.
    """

    def __init__(
        self,
        name: str,
        about: str,
        values: "tuple[Any, ...]" = OFF_ON,
        safe: "Any" = False,
        kind: str = STEADY,
        drive: str = "lamps",
        optional: bool = False,
        essential: bool = False,
        max_on_ms: int = 0,
        duty_percent: int = 50,
    ) -> None:
        super().__init__(name, about, values, optional)
        self.essential = essential
        self.max_on_ms = max_on_ms
        self.duty_percent = duty_percent
        self.safe = safe
        self.kind = kind
        self.drive = drive


class Option:
    def __init__(
        self,
        name: str,
        about: str,
        kind: str,
        default: "Any",
        low: int = 0,
        high: int = 0,
        choices: "tuple[str, ...]" = (),
        from_route: bool = False,
    ) -> None:
        self.name = name
        self.about = about
        self.kind = kind
        self.default = default
        self.low = low
        self.high = high
        self.choices = choices
        self.from_route = from_route  # it follows from a post's place, and no user sets it


class Stored:
    """An attribute that outlasts the power. The first value is the one at rest."""

    def __init__(self, name: str, values: "Sequence[Any]" = OFF_ON) -> None:
        self.name = name
        self.values = values
