"""Bell codes and their meanings: a built-in book, a file, or a table in the layout."""

import re
from pathlib import Path

from blockpost_firmware.rhythm import MOST_BEATS

from .. import bundled
from ..problems import BadValueError, FileError, choose, quote
from ..text_files import is_one_line
from .toml_file import TomlFile
from .toml_table import Place, Table, read_text_value

_MOST_CODES = 100  # the book lives in the board's memory
_LONGEST_MEANING = 80


def read_code(text: str) -> list[int]:
    """The beats in each group of a code such as 3-1."""
    groups = re.split(r"\s*[-–−‑—]\s*", text.strip())
    if not all(re.fullmatch(r"[1-9]\d?", group) for group in groups):
        raise BadValueError(f"{quote(text)} is not a bell code", "Write it like 4 or 3-1.")
    beats = [int(group) for group in groups]
    if sum(beats) > MOST_BEATS:
        raise BadValueError(f"{quote(text)} is too long", f"A code has at most {MOST_BEATS} beats.")
    return beats


def code_text(beats: list[int]) -> str:
    return "-".join(map(str, beats))


def built_in_book(name: str) -> dict[str, str]:
    return _read_file(bundled.CODE_BOOKS / f"{name}.toml")


def read_code_book(table: Table, folder: Path) -> dict[str, str] | None:
    """The book that this table's `code_book` key gives, if it has one."""
    place = table.place / "code_book"
    entry = table.raw("code_book")
    if entry is None:
        return None
    if isinstance(entry, dict):
        return _read_codes(Table(place, entry))
    with place.checking():
        name = read_text_value(entry)
        if not name.casefold().endswith(".toml"):
            return built_in_book(choose(name, bundled.names_in(bundled.CODE_BOOKS), "code book"))
        try:
            return _read_file(folder / name.replace("\\", "/"))
        except FileError as error:
            place.file.problems.extend(error.problems)
    return None


def _read_file(path: Path) -> dict[str, str]:
    file = TomlFile(path)
    book = _read_codes(Table(Place(file), file.data))
    file.raise_errors()
    return book


def _read_codes(table: Table) -> dict[str, str]:
    if len(table) > _MOST_CODES:
        table.place.error(f"more than the limit of {_MOST_CODES} codes", "Leave some out.")
        return {}
    book = {}
    for code, entry in table.items():
        with (table.place / code).checking():
            meaning = read_text_value(entry)
            if len(meaning) > _LONGEST_MEANING or not is_one_line(meaning):
                advice = f"Write it on one line, in up to {_LONGEST_MEANING} characters."
                raise BadValueError("this meaning is too long", advice)
            book[code_text(read_code(code))] = meaning
    return book
