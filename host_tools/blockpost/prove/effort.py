"""Counts the work of a search, shows its progress, and cuts it off at its limits."""

import math
from collections.abc import Callable
from time import monotonic

_PROGRESS_S = 2.0


class CutOff(Exception):
    """The search is incomplete, and proves nothing."""


class Effort:
    def __init__(
        self,
        most_states: float = math.inf,
        longest_s: float = math.inf,
        show: Callable[["Effort"], None] = lambda effort: None,
    ) -> None:
        self.states = self.transitions = 0
        self.doing = ""
        self._most_states = most_states
        self._longest_s = longest_s
        self._show = show
        self._began_s = monotonic()
        self._shown_s = 0.0

    @property
    def seconds(self) -> float:
        return monotonic() - self._began_s

    def count_state(self, transitions: int) -> None:
        if self.states >= self._most_states:
            raise CutOff(f"at the limit of {self._most_states:,} states")
        seconds = self.seconds
        if seconds > self._longest_s:
            raise CutOff(f"at the limit of {self._longest_s:g} s")
        self.states += 1
        self.transitions += transitions
        if seconds > self._shown_s + _PROGRESS_S:
            self._shown_s = seconds
            self._show(self)
