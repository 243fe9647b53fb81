"""The words of one step, taken from left to right."""

from collections.abc import Iterable

from ..problems import BadValueError, choose, quote, suggest
from ..quantities import TIME, Dimension
from .step import LONGEST_SCENARIO_MS

_NEVER_UNITS = ("for", "within", "at", "beat", "gap", "hold", "speed")


class Words:
    def __init__(self, text: str) -> None:
        self._text = text.strip()

    def __bool__(self) -> bool:
        return bool(self._text)

    def peek(self) -> str:
        return self._text.split(maxsplit=1)[0] if self._text else ""

    def take(self, what: str) -> str:
        word = self.peek()
        if not word:
            raise BadValueError(f"{what} is missing")
        self._text = self._text[len(word) :].lstrip()
        return word

    def rest(self, what: str) -> str:
        text = self._text
        self.take(what)
        self._text = ""
        return text

    def has(self, keyword: str) -> bool:
        """Takes the keyword if it comes next."""
        return self.peek().casefold() == keyword and bool(self.take(keyword))

    def choice(self, choices: Iterable[str], what: str) -> str:
        if not self:
            raise BadValueError(f"the {what} is missing", suggest("", choices))
        return choose(self.take(what), choices, what)

    def quantity(self, dimension: Dimension, low: float, high: float) -> float:
        text = self.take(dimension.name)
        if len(text) == 1 and not text.isdigit() and self:
            text += self.take(dimension.name)  # a sign that stood by itself
        if text[-1] in "0123456789." and self and self.peek().casefold() not in _NEVER_UNITS:
            text += " " + self.take("a unit")
        return dimension.read(text, low, high)

    def time_ms(self, low: float = 0, high: float = LONGEST_SCENARIO_MS) -> float:
        return self.quantity(TIME, low, high)

    def finish(self) -> None:
        if self:
            raise BadValueError(f"{quote(self._text)} does not belong at the end of this step")
