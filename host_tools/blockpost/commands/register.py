"""blockpost register"""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..layout.reader import find_layout, load_layout
from ..problems import UserError
from ..register.collecting import new_rows
from ..register.csv_file import csv_text, read_csv
from ..register.page import SIGNATURE, page_html
from ..register.rows import GAP, Row
from ..text_files import write_file
from ..usb.boards import chosen_boards, connect

_FOLLOW_S = 1.0
_HEAD_BYTES = 500


def write_register(
    name: str, csv: Path, page: Path | None, follow: bool, only: Sequence[str], ports: Sequence[str]
) -> None:
    layout = load_layout(find_layout(name))
    rows = read_csv(csv)
    page = page or csv.with_suffix(".html")
    _check_page(page, csv)
    had = len(rows)

    def enter(news: list[Row]) -> None:
        rows.extend(news)
        write_file(csv, csv_text(rows))
        write_file(page, page_html(rows, layout.name))

    with connect(layout, ports, chosen_boards(layout, only)) as boards:
        enter(new_rows(boards, rows))
        gaps = sum(row.kind == GAP for row in rows[had:])
        missing = f", of which {gaps} mark a gap" if gaps else ""
        print(f"{len(rows) - had} new entries{missing}. The register is in {csv} and {page}.")
        with suppress(KeyboardInterrupt):
            while follow:
                boards.idle(_FOLLOW_S)
                if news := new_rows(boards, rows):
                    enter(news)
                for row in news:
                    place = ".".join(filter(None, (row.board, row.instrument)))
                    print(f"{row.time:%H:%M:%S}  {place} {row.kind}: {row.text}", flush=True)


def _check_page(page: Path, csv: Path) -> None:
    if os.path.realpath(page) == os.path.realpath(csv):
        raise UserError(f"{page} cannot be both the CSV file and the page. Choose another name.")
    if page.exists():
        with page.open("rb") as file:
            head = file.read(_HEAD_BYTES)
        if head and SIGNATURE.encode() not in head:
            raise UserError(f"{page} is not a register, so it is left alone. Choose another name.")
