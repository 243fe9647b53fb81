"""The routine of block working, the same for every type.

It looks at the instrument again and again and does what is due, and never follows a script. So a
visitor's mistake, a restart or a lineman's reset leaves it nothing to unwind.
"""

from ..timers import Timer, Timers
from . import REPEAT
from .conversation import Conversation
from .hands import LOOK_MS
from .traffic import Traffic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..wired_instrument import WiredInstrument
    from .hands import Work

# A train from the far box
ACCEPTED = "accepted"
RUNNING = "running"
ARRIVED = "arrived"

_THINK_MS = 500
_RETRY_MS = 10_000
_MOST_CALLS = 3


class Signaller(Conversation):
    coming: "str | None"
    _work: "Work"
    _calls: int

    def __init__(self, wired: "WiredInstrument", timers: Timers, config: "dict[str, Any]") -> None:
        super().__init__(wired, timers, config)
        self.timed: bool = config["timed"]
        self.onward_name: str | None = config["onward"]
        self.onward: Signaller | None = None
        self.traffic = Traffic(timers, config, self)
        self._running_ms: int = config["running_ms"]
        self._patience_ms: int = config["patience_ms"]
        self._in_section = Timer(timers)  # until the train that comes is due, or given up
        self._own_train = Timer(timers)  # until the train that went should have been belled in
        self.resting = Timer(timers)  # after something failed
        self.instrument.place_handles = self._take_over
        self._take_over(self.instrument.state())
        self._pace: Timer = Timer(timers, lambda: self._pace.start(next(self._work)))
        self._pace.start(LOOK_MS)

    # What each type does in its own way

    def handles_for(self, state: "dict[str, Any]") -> "dict[str, Any]":
        """Where the handles stand in this stored state, if not at rest."""
        return {}

    def train_in(self, state: "dict[str, Any]") -> "str | None":
        """How far a train from the far box has got, in this stored state."""
        return None

    def why_not_accept(self) -> "str | None":
        return None

    def accept(self, answer: str) -> "Work":
        yield from self.ring(answer)

    def give_staff(self) -> "Work":
        yield LOOK_MS

    def block(self, answer: str) -> "Work":
        yield from self.ring(answer)

    def give_up(self) -> "Work":
        """The train was cancelled, or never belled away. A real one may still come."""
        if self.timed:
            yield from self.train_left(self.codes["departure"])

    def receive(self) -> "Work":
        """Do what a timed train would have done on arriving."""
        if "arrival_treadle" in self._wired.paths:
            yield from self.press("arrival_treadle")

    def clear(self) -> "Work":
        """Give the section back if the locks allow, and then call `cleared`."""
        yield from self.cleared()

    def may_offer(self) -> bool:
        return True

    def send(self) -> "Work":
        """Do the next thing, if any, towards starting the waiting train. End with `departed`."""
        raise NotImplementedError

    def watch(self) -> None:
        super().watch()
        if getattr(self.instrument, "arrival_treadle", False):
            self.train_seen = True

    # Answering the bell

    def hear(self, code: str, held: bool) -> None:
        super().hear(code, held)
        self.traffic.stirred()

    def _respond(self, code: str) -> "Work":
        codes = self.codes
        awaited = self.take_answer(code)
        if code == codes["departure"] and self.coming == ACCEPTED:
            yield from self.train_left(self.answer_to(code, "understood"))
        elif awaited:
            yield from self._answered(code)
        elif self.is_echo(code):
            pass
        elif code in codes["offers"]:
            yield from self._offered(code)
        elif code == codes["ask_staff"] and self.coming == ACCEPTED:
            self._in_section.start(self._patience_ms)
            yield from self.give_staff()
        elif code == codes["ask_staff"]:
            self.refuse("no staff: no train has been accepted")
        elif code in (codes["call"], codes["departure"], codes["arrival"], codes["cancel"]) or (
            codes["understood"] == REPEAT and self._wired.meaning(code) is not None
        ):
            if code == codes["arrival"]:
                self._own_train.stop()
            if code != codes["understood"] or code == codes["call"]:
                yield from self.ring(self.answer_to(code, "understood"))
            if code == codes["cancel"] and self.coming == ACCEPTED:
                yield from self.give_up()

    def refuse(self, reason: str) -> None:
        self._wired.report("refused", reason)

    # Trains from the far box

    def _offered(self, code: str) -> "Work":
        why = self.why_not_accept()
        if self.coming in (RUNNING, ARRIVED):
            why = "the last train is not out of the section"
        elif self.onward and self.onward.traffic.waiting and not self.coming:
            why = "a train is standing in the station"
        if why:
            self.refuse("train not accepted: " + why)
            yield from self.ring(self.codes["refuse"])
            return
        if not self.coming:  # offering again buys no time: a lost release needs a new start
            self._in_section.start(self._patience_ms)
        self.coming = ACCEPTED
        self.train_seen = False
        self._description = code
        yield from self.accept(self.answer_to(code, "accept"))

    def train_left(self, answer: str) -> "Work":
        yield from self.block(answer)
        self.expect_train()

    def is_patient(self) -> bool:
        return self._in_section.running

    def expect_train(self) -> None:
        self.coming = RUNNING
        self._in_section.start(self._running_ms)

    def _see_train_in(self) -> "Work":
        due = not self._in_section.running if self.timed else self.train_seen
        if self.coming == ACCEPTED and due:
            yield from self.give_up() if self.timed else self.train_left(self.codes["departure"])
        elif self.coming == RUNNING and (due or self._leaves_by_onward_treadle()):
            if self.timed:
                yield from self.receive()
            self.coming = ARRIVED
            self.hand_on()
        elif self.coming == ARRIVED:
            yield from self.clear()

    def _leaves_by_onward_treadle(self) -> bool:
        return not self.timed and bool(self.instrument.options.get("onward"))

    def hand_on(self) -> None:
        if self.onward:
            self.onward.traffic.add(self._description, through=True)

    def cleared(self) -> "Work":
        self.coming = None
        self.train_seen = False
        self.traffic.stirred()
        yield from self.ask(self.codes["arrival"], "understood")

    # Trains for the far box

    def own_train_is_out(self) -> bool:
        return self._own_train.running

    def _offer(self) -> "Work":
        if self._calls >= _MOST_CALLS and not self.traffic.through:
            self._calls = 0
            self.traffic.done()
            return
        self._calls += 1
        self.offer_accepted = False
        if self.codes["call"]:
            yield from self.ask(self.codes["call"], "understood")
            self._calling = True
        else:
            yield from self.ask(self.traffic.waiting, "accept")

    def _answered(self, code: str) -> "Work":
        calling, self._calling = self._calling, False
        waiting = self.traffic.waiting
        if waiting and calling and self.may_offer():
            yield from self.ask(waiting, "accept")
        elif waiting and code == self.answer_to(waiting, "accept"):
            self.offer_accepted = True

    def departed(self) -> "Work":
        self.traffic.done()
        self._calls = 0
        self._calling = self.offer_accepted = False
        self._own_train.start(self._running_ms + self._patience_ms)
        yield from self.ask(self.codes["departure"], "understood")

    def is_free_to_offer(self) -> bool:
        return not self.awaiting.running

    def rest(self) -> None:
        self.resting.start(_RETRY_MS + self.up_to(_RETRY_MS // 2))

    # The round

    def _take_over(self, state: "dict[str, Any]") -> None:
        """The instrument starts from this state, so whatever was in hand is dropped."""
        handles = self.handles_for(state)
        for port in self.instrument.inputs:
            if port.name not in self._wired.readers and not port.optional:
                self._wired.place(port.name, handles.get(port.name, port.rest))
        self.unanswered = None
        self._description = self.codes["offers"][0]
        self._calls = 0
        self._calling = self.offer_accepted = self.train_seen = False
        self.coming = self.train_in(state)
        self._in_section.start(self._patience_ms if self.coming == ACCEPTED else self._running_ms)
        self._work = self._rounds()

    def _rounds(self) -> "Work":
        while True:
            yield LOOK_MS
            if not self.instrument.in_service or self.far_box_is_ringing():
                continue
            code, self.unanswered = self.unanswered, None
            if code:
                yield _THINK_MS + self.up_to(_THINK_MS)
                if not self.far_box_is_ringing():
                    yield from self._respond(code)
                continue
            yield from self._see_train_in()
            if not self.unanswered:
                yield from self.send()
            if self.traffic.waiting and not self.unanswered and self.is_free_to_offer():
                yield from self._offer()
