"""The Cardani-Servettaz block (Tobler 1905, figures 7 to 9)."""

from .base import FAULT, HOLD_TIME, LINEMAN_KEY
from .declare import (
    BETWEEN,
    CLEAR,
    FLAG,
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
from .one_wire import BELL, LINE_OPTIONS, PLUNGER, OneWireInstrument
from .station import ARRIVAL_TREADLE, TREADLE, signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CONSENT = "consent"
BLOCKED = "blocked"
CRANK_POSITIONS = (NORMAL, CONSENT, BLOCKED)

OCCUPIED = "occupied"
MIDDLE = "middle"
NEEDLE_POSITIONS = (OCCUPIED, MIDDLE, CLEAR)

GREEN = "green"
RED = "red"

LINE_MA = 70

_NEXT = {NORMAL: CONSENT, CONSENT: BLOCKED, BLOCKED: NORMAL}


class Cardani(OneWireInstrument):
    TITLE = "The Cardani-Servettaz block"
    CODE_BOOK = "cardani_1905"
    INPUTS = (
        Input("crank", "switch: what the plunger sends", CRANK_POSITIONS + (BETWEEN,), BETWEEN),
        PLUNGER,
        Input("lever", "of the exit signal", (NORMAL, REVERSE), NORMAL),
        Input("home_lever", "of the home signal", (NORMAL, REVERSE), NORMAL),
        TREADLE,
        Input("sealed_key", "frees the crank", kind=SEALED),  # Y
        LINEMAN_KEY,
    )
    OUTPUTS = (
        BELL,
        signal("signal", "the exit signal"),
        signal("home_signal", "for trains from the far box"),
        Output("needle", "what has come in", NEEDLE_POSITIONS, OCCUPIED, INDICATOR, "latching"),
        Output("sent_needle", "what went out", (OCCUPIED, CLEAR), OCCUPIED, INDICATOR, "latching"),
        Output("disc", "red while the crank is locked", (GREEN, RED), RED, INDICATOR, "latching"),
        Output("crank_lock", "coil: fed for as long as it is free", (LOCKED, FREE), LOCKED),
        FAULT,
    )
    OPTIONS = LINE_OPTIONS + (
        HOLD_TIME,
        Option(
            "onward",
            "the instrument whose treadle the trains accepted here leave by",
            NEIGHBOUR,
            None,
            choices=("train_leaving",),
        ),
        Option("single_line", "trains run both ways on one track", FLAG, False),
    )
    STORED = (
        Stored("needle", NEEDLE_POSITIONS),
        Stored("sent_needle", (OCCUPIED, CLEAR)),
        Stored("position", CRANK_POSITIONS),  # the crank's last lawful one
        Stored("pawl_lifted"),  # n, by the magnet E6 or the sealed key
        Stored("consent_used"),  # the signal has cleared on the consent that the needle shows
    )
    SHARES = ("train_leaving",)
    CURRENTS_MA = (LINE_MA, -LINE_MA)

    crank: str
    treadle: bool
    needle: str
    position: str
    pawl_lifted: bool
    consent_used: bool

    @classmethod
    def inputs_for(cls, options: "dict[str, Any]") -> "tuple[Input, ...]":
        return cls.INPUTS if options["onward"] else cls.INPUTS + (ARRIVAL_TREADLE,)

    def restarted(self) -> None:
        if self.needle == CLEAR:
            # Once the signal has been clear, a train may have gone unseen.
            self.needle = MIDDLE if self.consent_used else OCCUPIED
        self.pawl_lifted = self.pawl_lifted and self.position == BLOCKED
        self.send_ma = 0
        self.signal = self.home_signal = STOP
        self.forced = False
        if self.crank != self.position:
            self._refuse_turn("it is not where it was left")

    # The line

    def on_plunger(self, pressed: bool) -> None:
        current_ma = LINE_MA if self.position == CONSENT else -LINE_MA
        self.send_ma = current_ma if pressed else 0

    def on_sent_ma(self, sent_ma: int) -> None:
        super().on_sent_ma(sent_ma)
        if sent_ma:
            self.sent_needle = CLEAR if sent_ma > 0 else OCCUPIED

    def on_received_ma(self, current_ma: int) -> None:
        if current_ma < 0:
            self.needle = OCCUPIED
        elif current_ma > 0 and self.needle == MIDDLE:
            self.refuse("no new consent: %s has not blocked behind the train" % self.far_box)
        elif current_ma > 0:
            self.needle = CLEAR

    # The exit signal, for trains towards the far box

    def on_lever(self, lever: str) -> None:
        self.signal = STOP
        if lever == NORMAL:
            return
        if why := self._why_signal_at_stop():
            self.refuse("signal at stop: %s; put the lever back and pull it again" % why)
        else:
            self.signal = CLEAR
            self.consent_used = True

    def on_treadle(self, worked: bool) -> None:
        self.train_leaving = worked  # not at a restart: a train that stands there was counted

    def _why_signal_at_stop(self) -> "str | None":
        if self.needle != CLEAR:
            return "no consent from " + self.far_box
        if self.options["single_line"] and self.position != NORMAL:
            return "a train from %s has been accepted on the single line" % self.far_box
        return None

    # The crank and the home signal, for trains from the far box

    def on_crank(self, handle: str) -> None:
        withdrawn = self.position == CONSENT and handle == NORMAL
        if handle == self.position:
            self.forced = False
            self.set_fault("crank", None)
        elif self.forced:
            pass  # only the way back counts
        elif why_locked := self._why_crank_locked():
            self._refuse_turn(why_locked)
        elif handle == _NEXT[self.position] or (withdrawn and self.pawl_lifted):
            self.position = handle
            self.pawl_lifted = False
            self.send_ma = 0  # a plunger that is held must not go on sending the last position
        elif withdrawn:
            self._refuse_turn("only the sealed key takes back a consent")
        elif handle != BETWEEN:
            self._refuse_turn("%s comes next" % _NEXT[self.position])

    def on_onward_train_leaving(self, leaving: bool) -> None:
        if leaving and self.position == BLOCKED:
            self.pawl_lifted = True

    on_arrival_treadle = on_onward_train_leaving

    def on_sealed_key(self, pressed: bool) -> None:
        if pressed and self.position != NORMAL:
            self.pawl_lifted = True

    def on_home_lever(self, lever: str) -> None:
        why = self._why_home_locked() if lever == REVERSE else None
        self.home_signal = CLEAR if lever == REVERSE and not why else STOP
        self.set_fault("home_lever", why and "home lever locked: %s; put it back" % why)

    def _why_crank_locked(self) -> "str | None":
        if self.position == BLOCKED and not self.pawl_lifted:
            return "the train has not " + ("left" if self.options["onward"] else "arrived")
        return None

    def _why_home_locked(self) -> "str | None":
        return None if self.position == BLOCKED else "the crank is not at blocked"

    def _refuse_turn(self, why: str) -> None:
        self.forced = True
        self.set_fault("crank", "crank locked: %s; put it back to %s" % (why, self.position))

    def reasons(self) -> "tuple[tuple[str, str | None], ...]":
        return (
            ("signal at stop", self._why_signal_at_stop()),
            ("home lever locked", self._why_home_locked()),
            ("crank locked", self._why_crank_locked()),
        )

    def update(self) -> None:
        super().update()
        if (self.treadle or "treadle" in self.unknown_tracks) and self.needle == CLEAR:
            self.needle = MIDDLE  # the magnet E5 knocks it off the contacts 17, 18
        if self.needle != CLEAR:
            self.consent_used = False
        if self._why_signal_at_stop():
            self.signal = STOP
        if self._why_home_locked():
            self.home_signal = STOP
        held = self._why_crank_locked()
        self.disc = RED if held else GREEN
        self.crank_lock = LOCKED if held or self.forced else FREE


TYPE = Cardani
