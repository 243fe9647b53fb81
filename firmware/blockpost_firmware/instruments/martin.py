"""Martin's train staff, worked by hand-cranked alternating current (Kohlfürst 1909).

The article gives the conditions and the slide lock. The circuit is ours: full alternating current
gives consent, and reduced alternating current blocks, so that one is never taken for the other.
"""

from .alternating import CONTACT, CRANK, GENERATOR, AlternatingInstrument
from .base import FAULT, LINEMAN_KEY
from .declare import BETWEEN, FREE, INDICATOR, LOCKED, Input, Output, Stored
from .one_wire import BELL, PLUNGER
from .staff import LOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CONSENT_MA = 100
BLOCK_MA = 40

BLOCKED = "blocked"
UNBLOCKED = "unblocked"
EVEN = "even"
ODD = "odd"

# What this end knows of the section
AT_REST = "at_rest"
CONSENT_GIVEN = "consent_given"  # a staff may be out from the far end
RELEASED = "released"  # figure 8: the slide can be worked once
SLIDE_WORKED = "slide_worked"  # and no staff was taken
STAFF_OUT = "staff_out"
STAFF_BACK = "staff_back"

_WHY_NO_CONSENT = {
    RELEASED: "the field here is unblocked",
    SLIDE_WORKED: "the field here has not been blocked",
    STAFF_OUT: "a staff is out",
    STAFF_BACK: "the staff is back, but the section has not been blocked",
}
_WHY_NO_BLOCK = {
    CONSENT_GIVEN: "consent was given, and no staff has come in here",
    RELEASED: "the slide has not been worked",
    STAFF_OUT: "the staff has not come in here",
}


class Martin(AlternatingInstrument):
    TITLE = "Martin's train staff"
    CODE_BOOK = "staff_1907"
    INPUTS = (
        PLUNGER,
        Input("consent_key", "held while cranking, to let the far box draw a staff"),
        Input("block_key", "held while cranking, once the staff is back"),
        Input("slide", "closed while the hand slide is drawn"),  # H
        Input("star_wheel", "changes over once it has a staff", (EVEN, ODD, BETWEEN), BETWEEN),
        LINEMAN_KEY,
    )
    OUTPUTS = (
        BELL,
        LOCK,
        Output("field", "the window", (BLOCKED, UNBLOCKED), BLOCKED, INDICATOR, "latching"),
        FAULT,
    )
    STORED = AlternatingInstrument.STORED + (
        Stored("stage", (AT_REST, CONSENT_GIVEN, RELEASED, SLIDE_WORKED, STAFF_OUT, STAFF_BACK)),
        Stored("field", (BLOCKED, UNBLOCKED)),
        Stored("wheel_was", (EVEN, ODD, BETWEEN)),  # between only if it was so at a reset
        Stored("wheel_forced"),
    )
    CURRENTS_MA = (CONSENT_MA, -CONSENT_MA, BLOCK_MA, -BLOCK_MA)

    consent_key: bool
    block_key: bool
    slide: bool
    star_wheel: str
    stage: str
    wheel_was: str
    wheel_forced: bool

    @classmethod
    def inputs_for(cls, options: "dict[str, Any]") -> "tuple[Input, ...]":
        return cls.INPUTS + (CRANK if options["crank"] == CONTACT else GENERATOR,)

    def restarted(self) -> None:
        super().restarted()
        self.slide_forced = self.sliding = False
        self.refusal: str | None = None
        self.on_star_wheel(self.star_wheel)
        if self.stage == RELEASED and (self.slide or self.star_wheel == BETWEEN):
            self.stage = SLIDE_WORKED
        elif self.stage == RELEASED:
            self._block()
        if self.slide and self.stage not in (SLIDE_WORKED, STAFF_OUT):
            self.on_slide(True)

    def reset_state(self) -> "dict[str, Any]":
        state = super().reset_state()
        state["wheel_was"] = self.star_wheel
        return state

    # The field

    def run_received(self, size_ma: int) -> None:
        # Whoever sends either current has no staff out, and cannot draw one while it sends.
        if size_ma == CONSENT_MA:
            self._take_consent()
        elif self.stage == RELEASED:
            self.refuse("not blocked: " + _WHY_NO_BLOCK[RELEASED])
        elif why := self._why_wheel_unsound():
            self.refuse("not blocked: " + why)
        elif self.stage != STAFF_BACK:
            self._block()

    def _take_consent(self) -> None:
        if why := self._why_no_release():
            self.refuse("not unblocked: " + why)
        else:
            self.stage = RELEASED
            self.field = UNBLOCKED

    def run_sent(self, size_ma: int) -> None:
        if size_ma == BLOCK_MA:
            self._block()

    def _block(self) -> None:
        self.stage = AT_REST
        self.field = BLOCKED

    def _why_no_release(self) -> "str | None":
        if self.stage in (STAFF_OUT, STAFF_BACK):
            return _WHY_NO_CONSENT[self.stage]
        return self._why_wheel_unsound()

    def _why_no_current(self) -> "str | None":
        if self.consent_key == self.block_key:
            return "hold either the consent key or the block key"
        if self.slide:
            return "the slide is drawn"  # a staff could still come out behind the current
        by_stage = _WHY_NO_CONSENT if self.consent_key else _WHY_NO_BLOCK
        return self._why_wheel_unsound() or by_stage.get(self.stage)

    # The slide and the star wheel

    def on_slide(self, drawn: bool) -> None:
        why_locked = self._why_locked() if drawn else None
        self.slide_forced = bool(why_locked)
        self.set_fault("slide", why_locked and "slide locked: %s; push it back" % why_locked)
        if self.sliding and self.stage == RELEASED:
            self.stage = SLIDE_WORKED  # figure 9: the pawl P has tipped over
        self.sliding = drawn and not why_locked

    def on_star_wheel(self, wheel: str) -> None:
        going_out = self.stage in (RELEASED, SLIDE_WORKED)
        if self.wheel_was in (wheel, BETWEEN):
            self.wheel_was = wheel
            self.wheel_forced = False
        elif wheel == BETWEEN or self.wheel_forced:
            pass
        elif self.slide_forced or (self.slide and not going_out):
            self.wheel_forced = True  # no staff comes in past a drawn slide
        else:
            self.wheel_was = wheel
            self.count(-1 if going_out else 1)
            if self.stage != AT_REST:
                self.stage = STAFF_OUT if going_out else STAFF_BACK
        self.set_fault("wheel", self._why_wheel_unsound() if self.wheel_forced else None)

    def _why_wheel_unsound(self) -> "str | None":
        if self.wheel_forced:
            return "a staff was forced out: put it back"
        return "the star wheel has not caught its staff" if self.star_wheel == BETWEEN else None

    def _why_locked(self) -> "str | None":
        if self.field == BLOCKED:
            return "no consent from " + self.far_box
        if self.stage != RELEASED:
            return "it has been worked once on this consent"
        return self._why_wheel_unsound() if self.wheel_forced else None

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        return (
            ("slide locked", self._why_locked()),
            ("no consent can be given", _WHY_NO_CONSENT.get(self.stage)),
            ("no blocking", self._why_wheel_unsound() or _WHY_NO_BLOCK.get(self.stage)),
        )

    def update(self) -> None:
        refusal = self._why_no_current() if self.crank else None
        if refusal and refusal != self.refusal:
            self.refuse("cranking sends nothing: " + refusal)
        self.refusal = refusal
        size_ma = 0
        if self.crank and not refusal:
            size_ma = CONSENT_MA if self.consent_key else BLOCK_MA
        if size_ma == CONSENT_MA:
            self.stage = CONSENT_GIVEN  # stored before the first half-wave goes out
        self.work_line(size_ma, bell_ma=CONSENT_MA)
        self.lock = LOCKED if self.slide_forced or self._why_locked() else FREE


TYPE = Martin
