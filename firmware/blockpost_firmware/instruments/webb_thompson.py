"""Webb and Thompson's electric train staff (Tobler 1907)."""

from .base import FAULT, LINEMAN_KEY
from .declare import (
    CHOICE,
    COUNT,
    FREE,
    INDICATOR,
    LOCKED,
    SEALED,
    Input,
    Option,
    Output,
    Stored,
)
from .one_wire import BELL, PLUNGER
from .staff import LOCK, StaffInstrument

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LINE_MA = 100

ZERO = "zero"
NEGATIVE = "negative"
POSITIVE = "positive"
ON_BELL = "on_bell"
ON_STAFF = "on_staff"
EGYPTIAN = "egyptian"

_LIFT = Input("lift", "closed while a staff is raised into the head")
_SWITCH = Input("switch", "the hand switch", (ON_BELL, ON_STAFF), ON_BELL)
_DRUM = Input("drum", "cam contact: changes over with each staff in or out")
_JAMMED = "jammed by a forged staff: it needs the lineman's reset"
_FORCED = "a staff was forced out: put it back"
_ODD = "the lineman has moved an odd number of staffs: move one more"


class WebbThompson(StaffInstrument):
    TITLE = "Webb and Thompson's electric train staff"
    CODE_BOOK = "staff_1907"
    INPUTS = (
        PLUNGER,
        Input("pointer", "a reminder only", ("staff_in", "up_out", "down_out"), "staff_in"),
        Input("interrupter", "closed while the pointer is pressed hard over"),
        Input("gauge", "closed by a staff whose rings do not fit", unwired=False),
        Input("transfer_key", "held while the lineman moves staffs", kind=SEALED, unwired=False),
        LINEMAN_KEY,
    )
    OUTPUTS = (
        BELL,
        LOCK,
        Output("galvanoscope", "the current", (ZERO, NEGATIVE, POSITIVE), ZERO, INDICATOR, "coils"),
        FAULT,
    )
    OPTIONS = StaffInstrument.OPTIONS + (
        Option(
            "pattern", "what asks for a staff", CHOICE, "british", choices=("british", EGYPTIAN)
        ),
        Option("slots", "presence switches in place of the drum; 0 for none", COUNT, 0, 0, 36),
    )
    STORED = StaffInstrument.STORED + (
        Stored("reversed"),  # the commutator that each staff turns
        Stored("drum_was"),
        Stored("released"),  # the lock has been free, so the next staff to move is going out
        Stored("forced"),
        Stored("jammed"),
        Stored("odd_transfer"),
    )
    CURRENTS_MA = (LINE_MA, -LINE_MA)
    LONG_CURRENTS = True

    lift: bool
    switch: str
    drum: bool
    interrupter: bool
    transfer_key: bool
    gauge: bool
    reversed: bool
    drum_was: bool
    released: bool
    forced: bool
    jammed: bool
    odd_transfer: bool

    @classmethod
    def inputs_for(cls, options: "dict[str, Any]") -> "tuple[Input, ...]":
        slots = [Input("slot_%d" % (n + 1), "closed by its staff") for n in range(options["slots"])]
        asks = _SWITCH if options["pattern"] == EGYPTIAN else _LIFT
        return (asks,) + (tuple(slots) or (_DRUM,)) + cls.INPUTS

    @classmethod
    def check_options(cls, options: "dict[str, Any]") -> "str | None":
        return (
            "there are more staffs than slots" if 0 < options["slots"] < options["staffs"] else None
        )

    def restarted(self) -> None:
        self.rang = self.drawn = False
        self.unanswered: str | None = None
        self._count_staffs(self.released)  # no current, no withdrawal: one may only have come in

    def reset_state(self) -> "dict[str, Any]":
        """With the far plunger held, the lineman puts this end in phase with that one."""
        state = super().reset_state()
        if self.options["slots"]:
            state["staffs"] = self._present()
        else:
            state["drum_was"] = self.drum
        if self.received_ma:
            state["reversed"] = self.received_ma < 0
        elif self.in_service:
            state["reversed"] = self.reversed != self.forced
        elif self.options["slots"]:
            state["reversed"] = (state["staffs"] - self.options["staffs"]) % 2 == 1
        else:
            state["reversed"] = self.drum
        return state

    def on_arriving(self, sign: int) -> None:
        self.rang = sign != 0 and not self._lifted()

    def on_lift(self, _: "bool | str") -> None:
        if self.unanswered:  # a staff was lifted, and has dropped back
            self.refuse("staff locked: " + self.unanswered)

    on_switch = on_lift

    def _lifted(self) -> bool:
        return self.switch == ON_STAFF if self.options["pattern"] == EGYPTIAN else self.lift

    def _present(self) -> int:
        return sum([getattr(self, "slot_%d" % (n + 1)) for n in range(self.options["slots"])])

    def _count_staffs(self, going_out: bool) -> None:
        """Each staff in or out reverses the connection to the line."""
        if self.options["slots"]:
            moved = self._present() - self.staffs
        elif self.drum == self.drum_was:
            moved = 0
        else:
            moved = -1 if going_out or self.forced else 1
        self.forced = moved < (-1 if self.released else 0)
        if moved and not self.forced:
            self.count(moved)
            self.released = False
            self.drum_was ^= moved % 2 == 1
            self.reversed ^= moved % 2 == 1
            if self.transfer_key or self.odd_transfer:
                self.odd_transfer ^= moved % 2 == 1

    def _why_out_of_use(self) -> "str | None":
        if self.jammed or self.forced:
            return _JAMMED if self.jammed else _FORCED
        return _ODD if self.odd_transfer and not self.transfer_key else None

    def _why_locked(self) -> "str | None":
        if self._why_out_of_use() or (self.transfer_key and self._lifted()):
            return self._why_out_of_use()
        if not self.received_ma:
            return "%s is not holding its plunger" % self.far_box
        if (self.received_ma < 0) != self.reversed:
            return "a staff is out, or the ends are out of phase"
        return None if self._lifted() else "no staff is lifted"

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        return (("staff locked", self._why_locked()),)

    def update(self) -> None:
        lifted = self._lifted()
        staffs_before = self.staffs
        # A hand switch may be left over while a staff goes in, but a lifted staff fills the head.
        self._count_staffs(self.released or (lifted and self.options["pattern"] != EGYPTIAN))
        self.jammed = self.jammed or self.gauge
        out_of_use = self._why_out_of_use()
        self.set_fault("staff", out_of_use)

        sending = self.plunger and not (lifted or out_of_use or self.transfer_key)
        polarity = -1 if self.reversed else 1
        self.send_ma = polarity * LINE_MA if sending and not self.interrupter else 0
        self.listening = not (sending or self.interrupter)
        self.bell = self.rang and self.listening
        current_ma = self.received_ma or self.sent_ma
        self.galvanoscope = POSITIVE if current_ma > 0 else NEGATIVE if current_ma else ZERO

        why_locked = self._why_locked()
        self.lock = LOCKED if why_locked else FREE
        # Once this end sends, the far end may draw, and the next staff here may be coming in.
        self.released = (self.released or not why_locked) and not sending
        self._note_answer(lifted, staffs_before != self.staffs, why_locked)

    def _note_answer(self, lifted: bool, moved: bool, why_locked: "str | None") -> None:
        """Remember why a lifted staff is held, to say so if it has to drop back."""
        self.drawn = lifted and (self.drawn or moved)
        self.unanswered = why_locked if lifted and not self.drawn else None


TYPE = WebbThompson
