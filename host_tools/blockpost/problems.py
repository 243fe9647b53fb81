"""Mistakes that a user can mend. They end a command with status 2, and never with a traceback."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

_MOST_LISTED = 12
_LONGEST_QUOTE = 60


class UserError(Exception):
    """Bad input or a missing rig. The message says what to do about it."""


class MissingExtraError(UserError):
    def __init__(self, what: str, extra: str) -> None:
        super().__init__(
            f'{what} needs an optional part. In blockpost\'s folder, run: pip install ".[{extra}]"'
        )


class BadValueError(UserError):
    """One wrong value. Whoever reads the file adds the place."""

    def __init__(self, cause: str, suggestion: str = "") -> None:
        super().__init__(f"{cause}. {suggestion}" if suggestion else cause)
        self.cause = cause
        self.suggestion = suggestion


@dataclass(frozen=True)
class Problem:
    file: str
    line: int | None
    cause: str
    suggestion: str = ""
    key: str = ""
    severity: str = "error"

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        key = f"{self.key}: " if self.key else ""
        advice = f"\n    {self.suggestion}" if self.suggestion else ""
        return f"{place}: {self.severity}: {key}{self.cause}{advice}"


class FileError(UserError):
    """All the mistakes of a file at once."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(dict.fromkeys(problems), key=lambda p: (p.file, p.line or 0))
        super().__init__("\n".join(map(str, self.problems)))


def quote(value: object) -> str:
    """A user's own words, cut short and with nothing in them that a terminal would obey."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + '"'


def suggest(word: str, choices: Iterable[str]) -> str:
    by_folded = {choice.casefold(): choice for choice in choices}
    if not by_folded:
        return "There are none to choose from."
    names = list(by_folded.values())
    listed = ", ".join(names[:_MOST_LISTED]) + (", ..." if len(names) > _MOST_LISTED else "")
    close = difflib.get_close_matches(word[:_LONGEST_QUOTE].casefold(), by_folded, 1)
    if close:
        return f'Did you mean "{by_folded[close[0]]}"? The choices are: {listed}.'
    return f"The choices are: {listed}."


def choose(word: str, choices: Iterable[str], what: str) -> str:
    """The choice that `word` names, in any letter case."""
    names = list(choices)
    folded = word.strip().casefold()
    for name in names:
        if name.casefold() == folded:
            return name
    raise BadValueError(f"unknown {what} {quote(word)}", suggest(word, names))
