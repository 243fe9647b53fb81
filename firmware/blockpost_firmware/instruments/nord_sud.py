"""One post of the automatic block of the Paris Nord-Sud (Tobler 1921, figures 1 to 4)."""

from . import nord_sud_ports as ports
from .base import HOLD_TIME, Instrument
from .declare import CHOICE, FLAG, NEIGHBOUR, STOP, Input, Option, Output, Stored
from .nord_sud_ports import DOUBLE_RED, ENTRY, EXIT, FIRST, GREEN, LAST, RED, RUN, WHITE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A train's passage over the two rails, in the right order
NO_TRAIN = "no_train"
ENTERED = "entered"
ON_BOTH = "on_both"

_OVERRUN_BREAK_MS = 1000
# A condition counts once it has lasted this long. The circuits of a board that starts or dies do
# not all change in the same scan, and lamps and relays take their time.
_LASTING_MS = {
    "rear_is_released": 100,
    "watch_is_broken": 100,
    "watch_is_cut": 3000,
    "rear_is_dead": 3000,
    "relay_is_stuck": 300,
    "lamp_is_dark": 300,
}
_FAULTS = {
    "watch_is_cut": "the watch wire from the post in rear is cut",
    "rear_is_dead": "no supply from the post in rear: it is off, or the wire is cut",
    "lamp_is_dark": "the white or the green lamp has failed",
}


class NordSud(Instrument):
    TITLE = "The automatic block of the Paris Nord-Sud"
    CODE_BOOK = ""
    OPTIONS = (
        HOLD_TIME,
        Option("post", "where it stands", CHOICE, FIRST, from_route=True),
        Option("before_terminus", "the next post is the last", FLAG, False, from_route=True),
        Option(
            "rear", "its station's entry", NEIGHBOUR, None, 0, 0, ports.FORWARD, from_route=True
        ),
        Option(
            "ahead", "its station's exit", NEIGHBOUR, None, 0, 0, ports.BACKWARD, from_route=True
        ),
    )
    STORED = (
        Stored("block_relay", (True, False)),
        Stored("passage", (NO_TRAIN, ENTERED, ON_BOTH)),
        Stored("passing_lawfully"),
        Stored("releasing"),  # until the post in rear shows that its relay has risen
        Stored("overrun_alarm"),
        Stored("stuck_alarm"),
    )
    SHARES = ports.FORWARD + ports.BACKWARD

    rail_1: bool
    rail_2: bool
    lamp_proof: bool
    rear_approach: bool
    rear_watch: bool
    rear_supply: bool
    ahead_clear: bool
    ahead_release: bool
    block_relay: bool
    passage: str
    passing_lawfully: bool
    releasing: bool
    stuck_alarm: bool
    M: bool
    # Only some posts have these.
    relay_proof = terminus_key = shunt_rail = rear_warning = False

    @classmethod
    def inputs_for(cls, options: "dict[str, Any]") -> "tuple[Input, ...]":
        return ports.inputs(options)

    @classmethod
    def outputs_for(cls, options: "dict[str, Any]") -> "tuple[Output, ...]":
        return ports.outputs(options)

    @classmethod
    def at_rest(cls, options: "dict[str, Any]") -> "dict[str, Any]":
        state = super().at_rest(options)
        state["block_relay"] = options["post"] != LAST
        return state

    def restarted(self) -> None:
        self.post: str = self.options["post"]
        self.departure_asked = False
        self.overrun_break = False
        self.holding: dict[str, bool] = {}
        if self.passage == NO_TRAIN and self.rail_1 and not self.rail_2:
            self.passage = ENTERED
        elif self.passage != NO_TRAIN and not self.rail_1:
            self.block_relay = False  # the train may have run on while the power was off
        self.on_ahead_release(self.ahead_release)

    # The train

    def on_rail_1(self, occupied: bool) -> None:
        if not occupied:
            return
        self.passing_lawfully = self.M
        if not self.rail_2:
            self.passage = ENTERED
        if not self.M:
            self.refuse("a train has run past the signal")
            self.overrun_break = True
            self.start_timer("overrun_told", _OVERRUN_BREAK_MS)
            if self.post == LAST:
                self.overrun_alarm = True

    def on_overrun_told(self, _: bool) -> None:
        self.overrun_break = False

    def on_unknown_tracks(self, _: "tuple[str, ...]") -> None:
        # A train may leave on this white unseen. Further on, the section in rear stays blocked.
        if self.post == FIRST and self.M and self._is_blind():
            self.block_relay = self.departure_asked = False

    def _is_blind(self) -> bool:
        return "rail_1" in self.unknown_tracks or "rail_2" in self.unknown_tracks

    def _may_be_shunting(self) -> bool:
        return self.shunt_rail or "shunt_rail" in self.unknown_tracks

    def _follow_train(self) -> None:
        if self.rail_2:
            self.block_relay = self.departure_asked = False
        if self.passage != NO_TRAIN and self.rail_1:
            self.passage = ON_BOTH if self.rail_2 else ENTERED
        elif self.passage != NO_TRAIN:
            self.passage = NO_TRAIN
            if self._is_blind():
                self.block_relay = False  # it may have run on over the second rail
            elif self.rail_2 and self.post != FIRST:
                self.releasing = True  # the tail has left the first rail, going forward
        self.passing_lawfully = self.passing_lawfully and self.passage != NO_TRAIN

    def on_ahead_release(self, released: bool) -> None:
        if released and not self.rail_2:
            self.block_relay = True

    # Keys and alarms

    def on_departure_key(self, pressed: bool) -> None:
        self.departure_asked = self.departure_asked or pressed

    def on_sealed_key(self, pressed: bool) -> None:
        if pressed:
            self.overrun_alarm = self.stuck_alarm = False
            self.holding["relay_is_stuck"] = False  # if it still is, the alarm comes back

    def on_rear_is_released(self, _: bool) -> None:
        self.releasing = False

    def on_watch_is_broken(self, _: bool) -> None:
        self.overrun_alarm = True

    def on_relay_is_stuck(self, _: bool) -> None:
        self.stuck_alarm = True

    def _time(self, name: str, holds: bool) -> None:
        """`name` arrives as an input once it has held for its time."""
        if holds != self.holding.get(name, False):
            self.holding[name] = holds
            setattr(self, name, False)
            self.start_timer(name, _LASTING_MS[name]) if holds else self.stop_timer(name)
        if name in _FAULTS:
            self.set_fault(name, _FAULTS[name] if holds and getattr(self, name) else None)

    # The signal

    def _is_approached(self) -> bool:
        if self.post == FIRST:
            return self.departure_asked
        # A relay in rear that has not risen behind the last train announces no new one.
        return self.rear_approach and not self.releasing

    def _why_no_j1(self) -> "str | None":
        if self.stuck_alarm:
            return "the block relay has stuck"
        if self._is_blind():
            return "there is no word of its rails"
        if not self.block_relay:
            return (
                "the key has not been lifted" if self.post == LAST else "a train is in the section"
            )
        if not self._is_approached():
            return (
                "the departure key has not been pressed" if self.post == FIRST else "no train comes"
            )
        return None

    def _why_no_j(self) -> "str | None":
        if self.post != LAST:
            return None if self.ahead_clear else "the section beyond the next post is not clear"
        if self._may_be_shunting():
            return "a train is shunting"
        return "the key is still lifted" if self.terminus_key else None

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        return (("not white", self._why_no_j1() or self._why_no_j()),)

    def _light_lamps(self) -> None:
        self.J1 = not self._why_no_j1()
        self.J = self.J1 and not self._why_no_j()
        if self.J:
            self.aspect = WHITE
        elif self.post in (FIRST, EXIT):
            self.aspect = RED if self.J1 else DOUBLE_RED
        else:
            self.aspect = GREEN if self.J1 and self.post == ENTRY else RED
        self.white = self.aspect == WHITE
        self.green = self.aspect == GREEN
        self.red_1 = not (self.white or self.green)
        self.red_2 = self.aspect == DOUBLE_RED
        self.M = not self.red_1 and self.lamp_proof
        self.train_stop = RUN if self.M or self.passing_lawfully else STOP

    def _work_terminus(self) -> None:
        self.disc_1 = self.rear_warning  # Z
        self.bell_1 = self.disc_1 and not self.terminus_key  # Y
        self.disc_2 = self._is_approached()  # Z1
        self.bell_2 = self.disc_2 and self.terminus_key  # Y1
        self.X2 = not self._may_be_shunting()
        self.shunt_aspect = WHITE if self.terminus_key and self.X2 else RED

    def update(self) -> None:
        self.block_relay = self.block_relay or self.terminus_key
        self._follow_train()
        self._light_lamps()
        if self.post == LAST:
            self._work_terminus()

        self.approach = not self.block_relay
        self.watch = not self.overrun_break
        self.supply = True
        self.clear = self.block_relay and not self.releasing and not self._is_blind()
        self.release = self.releasing
        self.warning = self._is_approached()

        self.R, self.R1, self.R2 = not self.rail_1, not self.rail_2, self.block_relay
        self.X, self.X1, self.CO = (
            not self.stuck_alarm,
            self.departure_asked,
            not self.overrun_alarm,
        )

        self._time(
            "rear_is_released", self.releasing and self.rear_supply and not self.rear_approach
        )
        self._time("watch_is_broken", self.rear_supply and not self.rear_watch)
        self._time("watch_is_cut", self.rear_supply and not self.rear_watch)
        self._time("rear_is_dead", self.post != FIRST and not self.rear_supply)
        self._time("relay_is_stuck", self.relay_proof and not self.block_relay)
        self._time("lamp_is_dark", not self.red_1 and not self.lamp_proof)


TYPE = NordSud
