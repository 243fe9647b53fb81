"""What every type of instrument has in common.

Ports are attributes. `take` delivers one changed input: it calls the type's `on_<input>`
method, if there is one, and then `update`, which works out the outputs.
"""

from .declare import NEIGHBOUR, SEALED, TIME, Input, Option, Output, Port, Stored

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LINEMAN_KEY = Input(
    "lineman_key", "hold for 3 s for the lineman's reset", kind=SEALED, delay_ms=3000
)
FAULT = Output("fault", "lamp: something is wrong, and the console says what")
HOLD_TIME = Option("hold_time", "bridges the gaps between axles and wagons", TIME, 1000, 0, 60_000)


class Instrument:
    TITLE = ""
    CODE_BOOK = "british_1960"  # unless the layout chooses another
    INPUTS: "tuple[Input, ...]" = (LINEMAN_KEY,)
    OUTPUTS: "tuple[Output, ...]" = (FAULT,)
    READINGS: "tuple[Port, ...]" = ()
    OPTIONS: "tuple[Option, ...]" = ()
    STORED: "tuple[Stored, ...]" = ()
    SHARES: "tuple[str, ...]" = ()  # for neighbours on the board; False is always the safe value
    CURRENTS_MA: "tuple[int, ...]" = ()  # what it sends into its line, if it has one
    LONG_CURRENTS = False  # they may ripple, and the far end may break them on purpose

    # Remote track inputs of which there is no word. They restrict as if occupied, and free nothing.
    unknown_tracks: "tuple[str, ...]" = ()

    def __init__(self, options: "dict[str, Any]", far_box: str) -> None:
        self.options = options
        self.far_box = far_box
        self.in_service = False
        self.faults: dict[str, str] = {}
        self.seals: dict[str, int] = {}
        self.notices: list[tuple[Any, ...]] = []  # for the console
        self.timer_orders: list[tuple[str, int]] = []
        self.inputs = self.inputs_for(options)
        self.outputs = self.outputs_for(options)
        self.sealed = sorted([port.name for port in self.inputs if port.kind == SEALED])
        for port in self.inputs:
            setattr(self, port.name, port.unwired if port.optional else port.rest)
        for option in self.OPTIONS:
            for share in option.choices if option.kind == NEIGHBOUR else ():
                setattr(self, option.name + "_" + share, False)
        for name, value in self.at_rest(options).items():
            setattr(self, name, value)
        # Handles that have no contacts must be put where the stored state left them.
        self.place_handles: Callable[[dict[str, Any]], None] = lambda state: None
        self._make_safe()

    @classmethod
    def inputs_for(cls, options: "dict[str, Any]") -> "tuple[Input, ...]":
        return cls.INPUTS

    @classmethod
    def outputs_for(cls, options: "dict[str, Any]") -> "tuple[Output, ...]":
        return cls.OUTPUTS

    @classmethod
    def check_options(cls, options: "dict[str, Any]") -> "str | None":
        """Why these options cannot go together, if they cannot."""
        return None

    @classmethod
    def at_rest(cls, options: "dict[str, Any]") -> "dict[str, Any]":
        return {item.name: item.values[0] for item in cls.STORED}

    def state(self) -> "dict[str, Any]":
        return {item.name: getattr(self, item.name) for item in self.STORED}

    def start(self, state: "dict[str, Any]") -> None:
        """Go to work from a stored state. The inputs already have their present values."""
        self.place_handles(state)
        for item in self.STORED:
            setattr(self, item.name, state[item.name])
        self.in_service = True
        self.restarted()
        self.update()

    def shut_down(self, reason: str) -> None:
        """Lock everything until the lineman's reset."""
        self.in_service = False
        self._make_safe()
        self.set_fault("record", reason + ": locked until the lineman's reset")

    def suspend(self, reason: str) -> None:
        self.in_service = False
        self._make_safe()
        self.set_fault("suspended", reason)

    def take(self, name: str, value: "Any") -> None:
        setattr(self, name, value)
        if value and name in self.sealed:
            self._break_seal(name)
        if self.in_service:
            handler = getattr(self, "on_" + name, None)
            if handler:
                handler(value)
            self.update()

    def set_fault(self, cause: str, reason: "str | None") -> None:
        """Light `fault` for this cause, or with no reason, withdraw the cause."""
        if reason == self.faults.get(cause):
            return
        if reason:
            self.faults[cause] = reason
            self.notices.append(("fault", reason))
        else:
            self.notices.append(("cleared", self.faults.pop(cause)))
        self.fault = bool(self.faults)

    def refuse(self, reason: str) -> None:
        """Say why something did not happen, where no lock was forced."""
        self.notices.append(("refused", reason))

    def start_timer(self, name: str, delay_ms: int) -> None:
        """`name` arrives as an input when the time is up. Starting it anew postpones that."""
        self.timer_orders.append((name, delay_ms))

    def stop_timer(self, name: str) -> None:
        self.timer_orders.append((name, 0))

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        """For each thing that can be held: what it is, and why it is held now, or None."""
        return ()

    def restarted(self) -> None:
        """Drop unused permissions, and compare the handles with the stored state."""

    def update(self) -> None:
        """Work out the outputs from the inputs and the state."""

    def reset_state(self) -> "dict[str, Any]":
        """The state in which the lineman leaves it. Out of service, the old state is unknown."""
        return self.at_rest(self.options)

    def _break_seal(self, name: str) -> None:
        self.seals[name] = self.seals.get(name, 0) + 1
        self.notices.append(("seal", name, self.seals[name]))
        if name == LINEMAN_KEY.name:
            state = self.reset_state()
            for cause in list(self.faults):
                self.set_fault(cause, None)
            self.start(state)

    def _make_safe(self) -> None:
        for port in self.outputs:
            setattr(self, port.name, port.safe)
        for share in self.SHARES:
            setattr(self, share, False)
        self.fault = bool(self.faults)
        self.send_ma = 0
        self.listening = False


def load(type_name: str) -> "type[Instrument]":
    """A board imports only the types that it has."""
    module = __import__("blockpost_firmware.instruments." + type_name, None, None, ("TYPE",))
    found: type[Instrument] = module.TYPE
    return found
