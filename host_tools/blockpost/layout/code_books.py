"""Bell codes and their meanings: a built-in book, a file, or a table in the layout."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from blockpost_firmware.rhythm import MOST_BEATS
from blockpost_firmware.signaller import REPEAT

from .. import bundled
from ..problems import BadValueError, FileError, choose, quote
from .toml_file import TomlFile
from .toml_table import Place, Table, read_one_line, read_text_value

_MOST_CODES = 100  # the book lives in the board's memory
_LONGEST_MEANING = 80
_ANSWERS = ("accept", "understood")  # a code, or "repeat"
_NEEDED_ROLES = ("offers", "departure", "arrival")
_OTHER_ROLES = ("call", "refuse", "ask_staff", "blocked", "cancel")


@dataclass
class CodeBook:
    meanings: dict[str, str]
    working: dict[str, Any]  # which code does what, for the automatic signaller; may be empty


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


def built_in_book(name: str) -> CodeBook:
    return _read_file(bundled.CODE_BOOKS / f"{name}.toml")


def read_code_book(table: Table, folder: Path) -> CodeBook | None:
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


def _read_file(path: Path) -> CodeBook:
    file = TomlFile(path)
    book = _read_codes(Table(Place(file), file.data))
    file.raise_errors()
    return book


def _read_codes(table: Table) -> CodeBook:
    if len(table) > _MOST_CODES:
        table.place.error(f"more than the limit of {_MOST_CODES} codes", "Leave some out.")
        return CodeBook({}, {})
    book = {}
    for code, entry in table.items():
        if code.casefold() == "working":
            continue
        with (table.place / code).checking():
            meaning = read_one_line(entry, _LONGEST_MEANING)
            book[code_text(read_code(code))] = meaning
    return CodeBook(book, _read_working(table.table("working")) if "working" in table else {})


def _read_working(table: Table) -> dict[str, Any]:
    working: dict[str, Any] = {"offers": table.get("offers", _read_offers, ["1"])}
    for role in _NEEDED_ROLES[1:] + _OTHER_ROLES:
        working[role] = table.get(role, _one_code, "")
    for role in _ANSWERS:
        working[role] = table.get(role, _read_answer, REPEAT)
    for role in _NEEDED_ROLES:
        if role not in table:
            table.place.missing(f'"{role}" is missing', "Give the code that is used for it.")
    table.finish()
    return working


def _one_code(value: object) -> str:
    return code_text(read_code(str(value)))


def _read_answer(value: object) -> str:
    return REPEAT if str(value).strip().casefold() == REPEAT else _one_code(value)


def _read_offers(value: object) -> list[str]:
    return [_one_code(each) for each in (value if isinstance(value, list) and value else [value])]
