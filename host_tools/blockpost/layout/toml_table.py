"""Takes values out of a TOML table, and notes each mistake instead of stopping at the first."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from ..problems import BadValueError, Problem, quote, suggest
from ..text_files import is_one_line
from .toml_file import KeyPath, TomlFile

T = TypeVar("T")

_LONGEST_NAME = 32
_MOST_PROBLEMS = 200
# A name becomes a file or folder name, and Windows keeps these for itself.
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


@dataclass(frozen=True)
class Place:
    file: TomlFile
    path: KeyPath = ()

    def __truediv__(self, key: str) -> "Place":
        return Place(self.file, (*self.path, key))

    def error(self, cause: str, suggestion: str = "") -> None:
        self._add(cause, suggestion, "error")

    def warn(self, cause: str, suggestion: str = "") -> None:
        self._add(cause, suggestion, "warning")

    def missing(self, cause: str, suggestion: str) -> None:
        if not self.file.has_gaps:
            self.error(cause, suggestion)

    @contextmanager
    def checking(self) -> Iterator[None]:
        try:
            yield
        except BadValueError as bad:
            self.error(bad.cause, bad.suggestion)

    def _add(self, cause: str, suggestion: str, severity: str) -> None:
        file = self.file
        key = ".".join(quote(key)[1:-1] for key in self.path)
        line = file.line_of(self.path)
        file.problems.append(Problem(file.name, line, cause, suggestion, key, severity))
        if len(file.problems) >= _MOST_PROBLEMS and severity == "error":
            file.raise_errors()


class Table:
    """Keys match in any letter case. `finish` reports those that nobody asked for."""

    def __init__(self, place: Place, data: object) -> None:
        self.place = place
        self._entries: dict[str, tuple[str, Any]] = {}
        self._known: list[str] = []
        if not isinstance(data, dict):
            place.error(
                f"a table is needed here, not {quote(data)}",
                f"Start it with [{'.'.join(place.path)}] on a line of its own.",
            )
            return
        for key, value in data.items():
            earlier = self._entries.get(key.casefold())
            if not earlier:
                self._entries[key.casefold()] = (key, value)
            elif not _merge(earlier[1], value):
                (place / key).error(f"the same key as {quote(earlier[0])}", "Keep one of the two.")

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, key: str) -> bool:
        return key.casefold() in self._entries

    def put(self, key: str, value: object) -> None:
        self._entries[key.casefold()] = (key, value)

    def lead_with(self, keys: list[str]) -> None:
        """Put these tables first, spelt like this, and make those that are not there."""
        first = {
            key.casefold(): (key, self._entries.get(key.casefold(), (key, {}))[1]) for key in keys
        }
        self._entries = first | self._entries | first

    def raw(self, key: str, default: Any = None) -> Any:
        self._known.append(key)
        return self._entries.get(key.casefold(), (key, default))[1]

    def get(self, key: str, read: Callable[[Any], T], default: T) -> T:
        value = self.raw(key)
        if value is not None:
            with (self.place / key).checking():
                return read(value)
        return default

    def table(self, key: str) -> "Table":
        return Table(self.place / key, self.raw(key, {}))

    def items(self) -> list[tuple[str, Any]]:
        return list(self._entries.values())

    def named_tables(self) -> Iterator[tuple[str, "Table"]]:
        """The entries of a table whose keys are the user's own names."""
        for name, data in self.items():
            with (self.place / name).checking():
                read_name(name)
            table = Table(self.place / name, data)
            if isinstance(data, dict):
                yield name, table

    def finish(self, what: str = "key") -> None:
        known = {key.casefold() for key in self._known}
        for folded, (key, _) in self._entries.items():
            if folded not in known:
                (self.place / key).error(f"unknown {what} {quote(key)}", suggest(key, self._known))


def _merge(into: object, other: object) -> bool:
    """Join [Boards.A] to [boards.B]: they are one table, typed in two ways."""
    if not (isinstance(into, dict) and isinstance(other, dict)):
        return False
    for key, value in other.items():
        if key not in into:
            into[key] = value
        elif not _merge(into[key], value):
            return False
    return True


def read_text_value(value: object) -> str:
    if not isinstance(value, str):
        raise BadValueError(f"text is needed here, not {quote(value)}", "Put it in quotes.")
    return value.strip()


def read_one_line(value: object, longest: int) -> str:
    text = read_text_value(value)
    if len(text) > longest or not is_one_line(text):
        advice = f"Write it on one line, in up to {longest} characters."
        raise BadValueError("this text is too long, or has control characters in it", advice)
    return text


def read_name(value: object) -> str:
    name = read_text_value(value)
    if not re.fullmatch(rf"\w[\w-]{{0,{_LONGEST_NAME - 1}}}", name) or _DEVICES.fullmatch(name):
        raise BadValueError(
            f"{quote(name)} cannot be a name",
            f"Use up to {_LONGEST_NAME} letters, digits, _ and -, and no device name like AUX.",
        )
    return name
