"""Tyer's block with Firth and Leake's lock on the starting signal (Tobler 1911, figures 9, 10)."""

from .base import HOLD_TIME
from .declare import (
    BETWEEN,
    CLEAR,
    FREE,
    INDICATOR,
    LOCKED,
    NEIGHBOUR,
    NORMAL,
    REVERSE,
    SEALED,
    STOP,
    Input,
    Option,
    Output,
    Stored,
)
from .station import ARRIVAL_TREADLE, TREADLE, signal
from .tyer import LINE_CLEAR, TRAIN_ON_LINE, Tyer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LOCK_ON = "lock_on"
LOCK_OFF = "lock_off"

# Where the lever lawfully is, besides NORMAL and REVERSE
FREED = "freed"  # reverse, and the train has gone
RETURNING = "returning"  # past the notch S

# How far the train that was accepted here has got (the double relay R3, R4)
GONE = "gone"
AWAITED = "awaited"
LEAVING = "leaving"


class FirthLeake(Tyer):
    TITLE = "Firth and Leake's lock and block"
    INPUTS = Tyer.INPUTS + (
        Input("lever", "of the starting signal", (NORMAL, BETWEEN, REVERSE), BETWEEN),
        Input("catch", "closed while the lever's catch handle is lifted"),
        TREADLE,
        Input("side_button", "push button: held to leave Train on line"),
        Input("sealed_lever_key", "stands in for the treadle", kind=SEALED),
        Input("sealed_commutator_key", "stands in for the onward lever", kind=SEALED),
    )
    OUTPUTS = Tyer.OUTPUTS + (
        Output("lever_lock", "coil: fed for as long as it is free", (LOCKED, FREE), LOCKED),
        Output("indicator", "shows a release", (LOCK_ON, LOCK_OFF), LOCK_ON, INDICATOR, "coils"),
        signal("signal", "the starting signal"),
    )
    OPTIONS = Tyer.OPTIONS + (
        HOLD_TIME,
        Option(
            "onward",
            "the instrument whose lever sends on the trains accepted here",
            NEIGHBOUR,
            None,
            choices=("lever_pulled", "lever_put_back"),
        ),
    )
    STORED = Tyer.STORED + (
        Stored("may_release", (True, False)),  # R1 answers one negative current after a positive
        Stored("stage", (NORMAL, REVERSE, FREED, RETURNING)),
        Stored("train", (GONE, AWAITED, LEAVING)),
    )
    SHARES = ("lever_pulled", "lever_put_back", "train_leaving")

    lever: str
    catch: bool  # D, with its contact i
    treadle: bool
    side_button: bool
    may_release: bool
    stage: str
    train: str
    unwatched: bool  # since the lever was pulled, a train may have passed the treadle unseen

    @classmethod
    def inputs_for(cls, options: "dict[str, Any]") -> "tuple[Input, ...]":
        return cls.INPUTS if options["onward"] else cls.INPUTS + (ARRIVAL_TREADLE,)

    def restarted(self) -> None:
        super().restarted()
        self.released = False  # R2, held for a lever at normal
        self.pulling = False
        self.lever_pulled = self.lever_put_back = False
        self.lever_forced = False
        if self.stage == RETURNING and self.lever == NORMAL:
            self._put_back()
        elif self.lever != self._lawful_lever():
            self._refuse_lever("it is not where it was left")

    def reset_state(self) -> "dict[str, Any]":
        state = super().reset_state()
        state["may_release"] = False  # the far box may still stand at a Line clear that was used
        return state

    # The lever, for trains towards the far box

    def on_received_ma(self, current_ma: int) -> None:
        super().on_received_ma(current_ma)
        if current_ma > 0:
            self.may_release = True
        elif current_ma < 0 and self.may_release and self.stage == NORMAL:
            self.may_release = False
            self.released = True
        if self.upper_needle != LINE_CLEAR:
            self.released = False

    def on_lever(self, lever: str) -> None:
        why_locked = self._why_lever_locked()
        if self.stage == RETURNING and lever == NORMAL:
            self._put_back()
        elif lever == self._lawful_lever():
            self.released = self.released and not self.pulling  # one pull, however short
            self.pulling = self.lever_forced = False
            self.set_fault("lever", None)
        elif self.lever_forced:
            pass  # only the way back counts
        elif why_locked and not (self.pulling and self.released):
            self._refuse_lever(why_locked)
        elif self.stage == FREED:
            self._start_back()
        elif lever == BETWEEN:
            self.pulling = True
        else:
            self._pull()

    def on_catch(self, lifted: bool) -> None:
        if lifted and (why_locked := self._why_lever_locked()):
            self.refuse("lever locked: " + why_locked)

    def on_treadle(self, worked: bool) -> None:
        self.train_leaving = worked  # not at a restart: a train that stands there was counted
        self.on_sealed_lever_key(worked)

    def on_sealed_lever_key(self, pressed: bool) -> None:
        if pressed and self.stage == REVERSE:
            self.stage = FREED

    def _pull(self) -> None:
        self.stage = REVERSE
        self.released = self.pulling = self.lever_put_back = False
        self.lever_pulled = True

    def _start_back(self) -> None:
        self.stage = RETURNING
        self.lever_pulled = False
        if self.lever == NORMAL:
            self._put_back()

    def _put_back(self) -> None:
        self.stage = NORMAL
        self.lever_put_back = True
        self.lever_forced = False
        self.set_fault("lever", None)

    def _lawful_lever(self) -> str:
        return {NORMAL: NORMAL, RETURNING: BETWEEN}.get(self.stage, REVERSE)

    def _why_lever_locked(self) -> "str | None":
        if self.stage == REVERSE:
            return "the train has not passed the treadle"
        if self.stage == RETURNING:
            return "it has started back, and must go to normal"
        if self.stage == NORMAL and self.upper_needle != LINE_CLEAR:
            return "no Line clear from " + self.far_box
        if self.stage == NORMAL and not self.released:
            return "this Line clear from %s has had its one release" % self.far_box
        return None if self.catch else "the catch handle is not lifted"

    def _refuse_lever(self, why: str) -> None:
        self.lever_forced = True
        self.pulling = False
        back = REVERSE if self._lawful_lever() == REVERSE else NORMAL
        self.set_fault("lever", "lever locked: %s; put it back to %s" % (why, back))

    # The commutator, for trains from the far box

    def stepped(self, position: str) -> None:
        super().stepped(position)
        if position == LINE_CLEAR:
            self.train = AWAITED

    def on_onward_lever_pulled(self, pulled: bool) -> None:
        if pulled and self.train == AWAITED:
            self.train = LEAVING

    def on_onward_lever_put_back(self, put_back: bool) -> None:
        if put_back and self.train == LEAVING:
            self.train = GONE

    def on_arrival_treadle(self, worked: bool) -> None:
        if worked:
            self.train = GONE

    on_sealed_commutator_key = on_arrival_treadle

    def why_locked(self) -> "str | None":
        if self.position == TRAIN_ON_LINE and self.train != GONE:
            return "the train has not " + ("been sent on" if self.options["onward"] else "arrived")
        if self.position == TRAIN_ON_LINE and not self.side_button:
            return "the side button is not held"
        return super().why_locked()

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        return super().reasons() + (("lever locked", self._why_lever_locked()),)

    def update(self) -> None:
        super().update()
        lock_off = self.released or self.stage == FREED
        self.unwatched = self.lever_pulled and (self.unwatched or "treadle" in self.unknown_tracks)
        if self.lever_forced and (self.stage == FREED or self.unwatched):
            self.lever_pulled = False  # the signal does not clear again behind the train
        self.indicator = LOCK_OFF if lock_off else LOCK_ON
        self.lever_lock = FREE if lock_off and self.catch and not self.lever_forced else LOCKED
        self.signal = CLEAR if self.lever_pulled and self.lever == REVERSE else STOP


TYPE = FirthLeake
