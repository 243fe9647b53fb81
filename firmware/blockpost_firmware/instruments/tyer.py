"""Tyer's one-wire, three-position block instrument (Tobler 1911, figures 1 to 8)."""

from .base import FAULT, LINEMAN_KEY
from .declare import BETWEEN, FREE, INDICATOR, LOCKED, Input, Output, Stored
from .one_wire import BELL, PLUNGER, OneWireInstrument

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LINE_BLOCKED = "line_blocked"
LINE_CLEAR = "line_clear"
TRAIN_ON_LINE = "train_on_line"
POSITIONS = (LINE_BLOCKED, LINE_CLEAR, TRAIN_ON_LINE)

FULL_ZINC_MA = -125  # figure 5
FULL_COPPER_MA = 125  # figure 6
REDUCED_COPPER_MA = 50  # figure 7

_CURRENT_MA = {
    LINE_BLOCKED: REDUCED_COPPER_MA,
    LINE_CLEAR: FULL_ZINC_MA,
    TRAIN_ON_LINE: FULL_COPPER_MA,
}
_NEXT = {LINE_BLOCKED: LINE_CLEAR, LINE_CLEAR: TRAIN_ON_LINE, TRAIN_ON_LINE: LINE_BLOCKED}
_LABEL = {LINE_BLOCKED: "Line blocked", LINE_CLEAR: "Line clear", TRAIN_ON_LINE: "Train on line"}


def _needle(name: str, about: str) -> Output:
    return Output(name, about, POSITIONS, TRAIN_ON_LINE, INDICATOR, drive="latching")


def _moved(needle: str, current_ma: int) -> str:
    """Where a current leaves a needle (figure 2)."""
    if current_ma == FULL_ZINC_MA:
        return LINE_CLEAR
    if current_ma == FULL_COPPER_MA and needle == LINE_CLEAR:
        return TRAIN_ON_LINE  # caught half-way by the shoulder Z
    if current_ma == REDUCED_COPPER_MA:
        return LINE_BLOCKED  # the release magnet E lifts the shoulder
    return needle


class Tyer(OneWireInstrument):
    TITLE = "Tyer's one-wire block"
    INPUTS: "tuple[Input, ...]" = (
        Input("commutator", "switch: what the plunger sends", POSITIONS + (BETWEEN,), BETWEEN),
        PLUNGER,
        Input("release_button", "push button: held while the commutator turns", unwired=True),
        LINEMAN_KEY,
    )
    OUTPUTS: "tuple[Output, ...]" = (
        BELL,
        _needle("upper_needle", "what the far box has sent"),
        _needle("lower_needle", "what this box has sent"),
        Output("commutator_lock", "coil: fed for as long as it is free", (LOCKED, FREE), LOCKED),
        FAULT,
    )
    STORED: "tuple[Stored, ...]" = (
        Stored("upper_needle", POSITIONS),
        Stored("lower_needle", POSITIONS),
        Stored("position", POSITIONS),  # the commutator's last lawful one
        Stored("hook_lifted", (True, False)),  # F: a press lifts it off the pin G
    )
    CURRENTS_MA = (FULL_ZINC_MA, FULL_COPPER_MA, REDUCED_COPPER_MA)

    commutator: str
    release_button: bool  # Q
    upper_needle: str
    lower_needle: str
    position: str
    hook_lifted: bool

    def restarted(self) -> None:
        # A train may have left on that Line clear while the power was off.
        if self.upper_needle == LINE_CLEAR:
            self.upper_needle = TRAIN_ON_LINE
        self.send_ma = 0
        self.turning = False
        self.forced = False
        if self.commutator != self.position:
            self._refuse_turn("it is not where it was left")

    def reset_state(self) -> "dict[str, Any]":
        state = super().reset_state()
        # Only the far box can say what its own commutator shows.
        state["upper_needle"] = self.upper_needle
        return state

    def on_plunger(self, pressed: bool) -> None:
        if pressed:
            self.send_ma = _CURRENT_MA[self.position]
            return
        if self.send_ma == _CURRENT_MA[self.position]:
            self.hook_lifted = True
        self.send_ma = 0

    def on_received_ma(self, current_ma: int) -> None:
        self.upper_needle = _moved(self.upper_needle, current_ma)

    def on_sent_ma(self, sent_ma: int) -> None:
        super().on_sent_ma(sent_ma)
        self.lower_needle = _moved(self.lower_needle, sent_ma)

    def on_commutator(self, handle: str) -> None:
        # A turn that began lawfully may end after Q is let go, as the article describes.
        why_locked = None if self.turning else self.why_locked()
        self.turning = False
        if handle == self.position:
            self.forced = False
            self.set_fault("commutator", None)
        elif self.forced:
            pass  # only the way back counts
        elif why_locked:
            self._refuse_turn(why_locked)
        elif handle == BETWEEN:
            self.turning = True
        elif handle == _NEXT[self.position]:
            self.stepped(handle)
        else:
            self._refuse_turn("it turns one way, and %s comes next" % _LABEL[_NEXT[self.position]])

    def stepped(self, position: str) -> None:
        self.position = position
        self.hook_lifted = False
        self.send_ma = 0  # a plunger that is held must not go on sending the last position

    def why_locked(self) -> "str | None":
        if self.plunger:
            return "the plunger is down"
        if not self.hook_lifted:
            return "the plunger has not been pressed since its last step"
        if not self.release_button:
            return "the release button is not held"
        return None

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        return (("commutator locked", self.why_locked()),)

    def update(self) -> None:
        super().update()
        self.commutator_lock = LOCKED if self.forced or self.why_locked() else FREE

    def _refuse_turn(self, why: str) -> None:
        self.forced = True
        self.set_fault(
            "commutator", "commutator locked: %s; put it back to %s" % (why, _LABEL[self.position])
        )


TYPE = Tyer
