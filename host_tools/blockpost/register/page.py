"""The register as a page to print: one table for each box."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from blockpost_firmware.console import REMOTE, TRIAL

from .rows import Row

SIGNATURE = '<meta name="generator" content="blockpost register">'
_REMARKS = {TRIAL: "test", REMOTE: "from a computer"}
_HEADINGS = ("Time", "Instrument", "Kind", "Entry", "Remark")
_STYLE = """
body { font: 11pt Georgia, serif; margin: 2em auto; max-width: 60em; padding: 0 1em }
table { border-collapse: collapse; width: 100% }
th, td { border: 1px solid #888; padding: 0.15em 0.5em; text-align: left; vertical-align: top }
td { overflow-wrap: anywhere; white-space: pre-wrap }
td:not(:nth-child(4)) { white-space: nowrap }
tr { break-inside: avoid }
.day th { background: #eee }
.fault, .seal, .gap { font-weight: bold }
.gap td { border-bottom: 3px double; border-top: 3px double }
@media print { body { margin: 0; max-width: none } section + section { break-before: page } }
"""


def page_html(rows: Iterable[Row], title: str) -> str:
    by_board: dict[str, list[Row]] = {}
    for row in rows:
        by_board.setdefault(row.board, []).append(row)
    sections = [_section(board, by_board[board]) for board in sorted(by_board)]
    heading = f"Train register: {escape(title)}"
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        SIGNATURE,
        '<meta name="viewport" content="width=device-width">',
        f"<title>{heading}</title>\n<style>{_STYLE}</style>\n<h1>{heading}</h1>",
        *(sections or ["<p>Nothing has been entered yet.</p>"]),
    ]
    return "\n".join(lines) + "\n</html>\n"


def _section(board: str, rows: list[Row]) -> str:
    headings = "".join(f"<th>{heading}</th>" for heading in _HEADINGS)
    lines = [
        f"<section>\n<h2>Box {escape(board)}</h2>\n<table>\n<thead><tr>{headings}</tr></thead>"
    ]
    for day, entries in groupby(rows, lambda row: row.time.date()):
        lines.append(f'<tr class="day"><th colspan="{len(_HEADINGS)}">{day:%A %Y-%m-%d}</th></tr>')
        for row in entries:
            remark = "" if row.kind == "board" else _REMARKS.get(row.mode, "")
            texts = (f"{row.time:%H:%M:%S}", row.instrument, row.kind, row.text, remark)
            cells = "".join(f"<td>{escape(text)}</td>" for text in texts)
            lines.append(f'<tr class="{escape(row.kind)}">{cells}</tr>')
    return "\n".join([*lines, "</table>\n</section>"])
