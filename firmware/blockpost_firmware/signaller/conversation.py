"""A signaller's manners on the bell: never ring across the far box, and know an answer."""

from ..rhythm import LONGEST_PAUSE_MS
from ..timers import Timer, Timers
from . import REPEAT
from .hands import LOOK_MS, Hands

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..wired_instrument import WiredInstrument
    from .hands import Work

_ANSWER_MS = 15_000  # for the far box to answer
_ECHO_MS = 4000  # a code that comes back this soon is an answer, and needs none


class Conversation(Hands):
    def __init__(self, wired: "WiredInstrument", timers: Timers, config: "dict[str, Any]") -> None:
        super().__init__(wired, config["seed"])
        self.codes: dict[str, Any] = config["codes"]
        self.unanswered: str | None = None
        self.awaiting = Timer(timers)
        self._echo = Timer(timers)
        self._code_under_way = Timer(timers)
        self._awaited = self._last_rung = ""

    def watch(self) -> None:
        """The instrument has changed."""
        if self.instrument.bell:
            self._code_under_way.start(LONGEST_PAUSE_MS + LOOK_MS)

    def hear(self, code: str, held: bool) -> None:
        self.unanswered = None if held else code
        self._code_under_way.stop()

    def far_box_is_ringing(self) -> bool:
        return bool(self.instrument.arriving) or self._code_under_way.running

    def ring(self, code: str) -> "Work":
        if code:
            while self.far_box_is_ringing():
                yield LOOK_MS
            yield from self.beat(code)
            yield from self.end_code()
            self._last_rung = code
            self._echo.start(_ECHO_MS)

    def ask(self, code: str, answered_by: str) -> "Work":
        yield from self.ring(code)
        self._awaited = self.answer_to(code, answered_by)
        self.awaiting.start(_ANSWER_MS + self.up_to(_ANSWER_MS // 2))

    def answer_to(self, code: str, role: str) -> str:
        answer: str = self.codes[role]
        return code if answer == REPEAT else answer

    def take_answer(self, code: str) -> bool:
        awaited, self._awaited = self._awaited, ""
        return code == awaited

    def is_echo(self, code: str) -> bool:
        return code == self._last_rung and self._echo.running
