"""The ports of a Nord-Sud post, which depend on where it stands."""

from .base import FAULT, LINEMAN_KEY
from .declare import INDICATOR, SEALED, STOP, TRACK, Input, Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FIRST = "first"
ENTRY = "entry"
EXIT = "exit"
LAST = "last"

RED = "red"
DOUBLE_RED = "double_red"
GREEN = "green"
WHITE = "white"
RUN = "run"

# The circuits between two posts, with the article's wire numbers. A post receives them as
# rear_<name> and ahead_<name>.
FORWARD = (
    "approach",  # 22: my block relay is down, so a train is on its way to you
    "watch",  # CO: broken when a train runs past my signal
    "supply",  # ours: I am working, so the other two mean what they say
)
BACKWARD = (
    "clear",  # 19, 20: my block relay is up
    "release",  # 16: the train has passed me, so raise yours
)
WARNING = "warning"  # 121: to the terminus, a train is in the station before it


def circuits_in(options: "dict[str, Any]") -> "tuple[str, ...]":
    """The circuits that come from another board."""
    post = options["post"]
    if post in (FIRST, EXIT):
        return tuple(["ahead_" + name for name in BACKWARD])
    return tuple(["rear_" + name for name in FORWARD + ((WARNING,) if post == LAST else ())])


def circuits_out(options: "dict[str, Any]") -> "tuple[str, ...]":
    if options["post"] in (ENTRY, LAST):
        return BACKWARD
    return FORWARD + ((WARNING,) if options["before_terminus"] else ())


def inputs(options: "dict[str, Any]") -> "tuple[Input, ...]":
    ports = [
        Input("rail_1", "on while a train is on the first rail past the signal", kind=TRACK),
        Input("rail_2", "on while a train is on the second", kind=TRACK),
        Input("sealed_key", "silences the alarms", kind=SEALED),
        Input("lamp_proof", "on while current flows in the white or the green", unwired=True),
        LINEMAN_KEY,
    ]
    if options["post"] == FIRST:
        ports.append(Input("departure_key", "asks for one departure"))  # C
        ports.append(Input("relay_proof", "on while a real R2 is up", unwired=False))
    if options["post"] == LAST:
        ports.append(Input("terminus_key", "on while it is lifted"))  # M1
        ports.append(Input("shunt_rail", "on while a train is shunting", kind=TRACK))  # r2
    return tuple(ports + [Input(name, "a circuit") for name in circuits_in(options)])


def outputs(options: "dict[str, Any]") -> "tuple[Output, ...]":
    post = options["post"]
    is_exit = post in (FIRST, EXIT)
    aspects = (RED, DOUBLE_RED, GREEN, WHITE)
    ports = [Output("white", "lamp B")]
    if post == ENTRY:
        ports.append(Output("green", "lamp V"))
    ports.append(Output("red_1", "lamp A", safe=True))
    if is_exit:
        ports.append(Output("red_2", "lamp A1", safe=True))
    ports += [
        Output(
            "aspect",
            "all in one",
            aspects,
            DOUBLE_RED if is_exit else RED,
            INDICATOR,
            optional=True,
        ),
        Output("train_stop", "feeds the stopping section", (STOP, RUN), STOP, optional=True),
        Output("overrun_alarm", "a train ran past the signal in rear", optional=post == FIRST),
        FAULT,
    ]
    relays = ["R", "R1", "R2", "J", "J1", "M", "CO"]
    if post == FIRST:
        ports.append(Output("stuck_alarm", "the block relay did not drop"))
        relays += ["X", "X1"]
    if post == LAST:
        ports += [
            Output(name, "at the terminus") for name in ("bell_1", "disc_1", "bell_2", "disc_2")
        ]
        ports.append(Output("shunt_aspect", "the shunt signal", (RED, WHITE), RED, INDICATOR))
        relays.append("X2")
    ports += [Output(name, "a circuit", essential=True) for name in circuits_out(options)]
    return tuple(ports + [Output(name, "a relay: on is up", optional=True) for name in relays])
