"""The stories: scenarios whose comments give a title, a source, and where a train stalls."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .. import bundled
from ..text_files import read_text

FOLDER = bundled.LAYOUTS.parent / "stories"


@dataclass(frozen=True)
class Story:
    path: Path
    title: str
    source: str
    stalls: dict[int, str]  # by line: the instrument whose last train stops in the section


@cache
def stories() -> dict[str, Story]:
    return {path.stem: _read(path) for path in sorted(FOLDER.glob("*.scenario"))}


def _read(path: Path) -> Story:
    notes = [
        (number, found[1], found[2])
        for number, line in enumerate(read_text(path).split("\n"), 1)
        if (found := re.fullmatch(r"# (title|source|stall): (.+)", line))
    ]
    named = {key: text for _, key, text in notes}
    stalls = {number: text for number, key, text in notes if key == "stall"}
    return Story(path, named["title"], named["source"], stalls)
