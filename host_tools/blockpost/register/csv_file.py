"""The register as CSV. A spreadsheet finds no formula and no number in its text."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from ..problems import UserError
from .rows import Row

FORMAT = "1"
_COLUMNS = ["time", "board", "instrument", "kind", "text", "mode", "run", "number", "format"]
_MARK = "\ufeff"  # without it, Excel does not read UTF-8
_NOT_TEXT = re.compile(r"\s*[=+\-@']|[\t\r\n]|\d[\w.,/-]*\Z|(?i:true|false)\Z")


def _cell(text: str) -> str:
    return f"'{text}" if _NOT_TEXT.match(text) else text


def csv_text(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for row in rows:
        cells = map(_cell, (row.board, row.instrument, row.kind, row.text, row.mode, row.run))
        writer.writerow([row.time.isoformat(" ", "milliseconds"), *cells, row.number, FORMAT])
    return _MARK + text.getvalue()


def read_csv(path: Path) -> list[Row]:
    """The rows so far, if the file is there."""
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return []
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            lines = filter(None, csv.reader(file, strict=True))
            if next(lines, None) != _COLUMNS:
                raise ValueError
            return [_row(cells) for cells in lines]
    except (ValueError, csv.Error):
        raise UserError(
            f"{path} is not a register as this blockpost writes one, so it is left alone. "
            "Choose another name."
        ) from None


def _row(cells: list[str]) -> Row:
    time, *texts, number, version = cells
    board, instrument, kind, text, mode, run = (each.removeprefix("'") for each in texts)
    when = datetime.fromisoformat(time)
    if version != FORMAT or not when.tzinfo:
        raise ValueError
    return Row(when, board, instrument, kind, text, mode, run, int(number) if number else None)
