"""Builds HTML and SVG in which whatever a user wrote stays text."""

import html
import re
import unicodedata
from collections.abc import Iterable

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_VOID = ("meta", "img", "rect", "line", "circle")
_LETTER_WIDTH = 0.62  # of a monospaced font's size


class Markup(str):
    """What `tag` has made. Any other string is escaped."""


def tag(name: str, /, *content: object, **attributes: object) -> Markup:
    """In an attribute's name, _ stands for - and is dropped from the end."""
    listed = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(value)}"'
        for key, value in attributes.items()
    )
    if name in _VOID:
        return Markup(f"<{name}{listed}/>\n")
    inside = "".join(each if isinstance(each, Markup) else _escaped(each) for each in content)
    return Markup(f"<{name}{listed}>{inside}</{name}>\n")


def table(heads: Iterable[str], rows: Iterable[Iterable[object]], **attributes: object) -> Markup:
    head = tag("thead", tag("tr", *(tag("th", each) for each in heads)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("table", head, body, **attributes)


def picture(title: str, width: float, height: float, shapes: Iterable[Markup]) -> Markup:
    return tag(
        "svg",
        tag("title", title),
        tag("rect", width="100%", height="100%", fill="white"),
        *shapes,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        role="img",
        font_family="monospace",
        font_size=13,
    )


def text(x: float, y: float, words: object, anchor: str = "start", **style: object) -> Markup:
    """`y` is the middle of the letters."""
    return tag("text", words, x=round(x), y=round(y + 4), text_anchor=anchor, **style)


def widest(texts: Iterable[str], size: int = 13) -> int:
    def letters(words: str) -> int:
        return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in words)

    return round(max(map(letters, texts), default=0) * size * _LETTER_WIDTH)


def _escaped(value: object) -> str:
    return html.escape(_NOT_IN_XML.sub("\ufffd", str(value)))
