"""Parses TOML, forgives what word processors do to it, and knows the line of each key."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ..problems import FileError, Problem
from ..text_files import read_text

KeyPath = tuple[str, ...]

_MOST_BAD_LINES = 30
_PARSING_BUDGET_CHARACTERS = 4_000_000  # each bad line costs one more pass over the file
_LONGEST_LINE = 10_000
_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADER = re.compile(rf"\s*\[\[?\s*({_DOTTED})\s*\]")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")
_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')


class TomlFile:
    def __init__(self, path: Path) -> None:
        self.name = str(path)
        self.problems: list[Problem] = []
        self._lines = read_text(path).split("\n")
        self._key_lines: dict[KeyPath, int] = {}
        self.data = self._parse()
        #: With lines left out, a key that seems to be missing may be on one of them.
        self.has_gaps = bool(self.problems)

    def line_of(self, path: KeyPath) -> int | None:
        self._key_lines = self._key_lines or self._index()
        folded = tuple(key.casefold() for key in path)
        while folded and folded not in self._key_lines:
            folded = folded[:-1]
        return self._key_lines.get(folded)

    def raise_errors(self) -> None:
        if any(problem.severity == "error" for problem in self.problems):
            raise FileError(self.problems)

    def _parse(self) -> dict[str, Any]:
        lines = self._lines
        number: int | None
        for number, line in enumerate(lines, 1):
            if len(line) > _LONGEST_LINE:
                cause = f"longer than the limit of {_LONGEST_LINE} characters"
                raise FileError([Problem(self.name, number, cause, "Split the line.")])
        lines[:] = [_mended(line) for line in lines]
        passes = _PARSING_BUDGET_CHARACTERS // (sum(map(len, lines)) + 1)
        lost_table = False
        for _ in range(min(passes, _MOST_BAD_LINES)):
            try:
                data = tomllib.loads("\n".join(lines))
            except tomllib.TOMLDecodeError as error:
                number = self._report(str(error))
                if not number or not lines[number - 1].strip():
                    break
                is_header = lines[number - 1].lstrip().startswith("[")
                lost_table = lost_table or is_header
                lines[number - 1] = f"[unreadable_{number}]" if is_header else ""
            except (RecursionError, ValueError):
                cause = "a value is too large or too deeply nested"
                self.problems.append(Problem(self.name, None, cause, "Check that it is a layout."))
                break
            else:
                if not lost_table:
                    return data
                break
        raise FileError(self.problems)

    def _report(self, message: str) -> int | None:
        position = _POSITION.search(message)
        number = int(position[1]) if position and position[1] else None
        if number is None and not _parses(self._lines[-1]):
            number = len(self._lines)
        cause = _POSITION.sub("", message)
        if "twice" in cause or "overwrite" in cause or "Duplicate" in cause:
            cause, advice = "this is given twice", "Keep one of the two."
        else:
            cause = f"not valid TOML: {cause[:1].lower()}{cause[1:]}"
            advice = 'A line reads key = "value" or [table]. Text and quantities need quotes.'
        self.problems.append(Problem(self.name, number, cause, advice))
        return number

    def _index(self) -> dict[KeyPath, int]:
        found: dict[KeyPath, int] = {}
        table: KeyPath = ()
        for number, line in enumerate(self._lines, 1):
            if header := _HEADER.match(line):
                path = table = _split(header[1])
            elif assignment := _ASSIGNMENT.match(line):
                path = table + _split(assignment[1])
            else:
                continue
            for length in range(1, len(path) + 1):
                found.setdefault(path[:length], number)
        return found


def _split(dotted: str) -> KeyPath:
    return tuple(key.strip("\"'").casefold() for key in re.findall(_KEY, dotted))


def _parses(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def _mended(line: str) -> str:
    """Curly quotes, True for true and unquoted accented names, where the meaning is plain."""
    if (line.isascii() and not re.search("True|TRUE|False|FALSE", line)) or _parses(line):
        return line
    mended = re.sub(
        r"""("[^"]*"|'[^']*'|#.*)|[\w-]+""",
        lambda token: token[1] or _mended_word(token[0]),
        line.translate(_STRAIGHT_QUOTES),
    )
    return mended if _parses(mended) else line


def _mended_word(word: str) -> str:
    if word.casefold() in ("true", "false"):
        return word.casefold()
    return word if word.isascii() else f'"{word}"'
