"""Finds the demonstration for a layout, and gives it that layout's names."""

import re
from pathlib import Path

from .. import bundled
from ..layout.model import InstrumentPlan, Layout
from ..layout.reader import load_layout
from ..problems import FileError, UserError
from ..scenario.parser import Scenario, parse_scenario, read_scenario
from ..text_files import read_text


def demonstration(layout_path: Path) -> Scenario:
    layout = load_layout(layout_path)
    if layout.built_in:
        return read_scenario(layout_path.with_suffix(".scenario"))
    for script in sorted(bundled.LAYOUTS.glob("*.scenario"), key=_longest_first):
        text = read_text(script)
        pattern = load_layout(script.with_suffix(".toml"))
        wanted = [each for path, each in pattern.instruments().items() if path in text]
        if names := _match(wanted, layout, {}):
            try:
                return parse_scenario(script, _renamed(text, names, layout_path))
            except FileError:
                continue  # it needs a port that this layout has not wired
    raise UserError(
        f"No demonstration fits {layout_path}. Try one of the built-in layouts: "
        + ", ".join(bundled.names_in(bundled.LAYOUTS))
    )


def _longest_first(script: Path) -> tuple[int, str]:
    return -script.stat().st_size, script.name


def _match(wanted: list[InstrumentPlan], layout: Layout, names: dict[str, str]) -> dict[str, str]:
    """Extend `names`, from the script's to the layout's, to all the wanted instruments."""
    if not wanted:
        return names
    model = wanted[0]
    for found in layout.instruments().values():
        pairs = {model.path: found.path, model.board: found.board, model.line: found.line}
        pairs |= {model.far_box: found.far_box}
        if (
            found.type is model.type
            and found.path not in names.values()
            and all(names.get(old, new) == new for old, new in pairs.items())
            and (complete := _match(wanted[1:], layout, names | pairs))
        ):
            return complete
    return {}


def _renamed(text: str, names: dict[str, str], layout_path: Path) -> str:
    """In commentary only "box A" is a name, as a plain A may be an article."""
    any_name = "|".join(re.escape(name) for name in sorted(filter(None, names), key=len)[::-1])
    lines = []
    for line in text.split("\n"):
        before = r"(?<=[Bb]ox )" if line.startswith("say ") else r"(?<= )"
        if line.startswith("layout "):
            line = f"layout {layout_path.resolve()}"
        else:
            line = re.sub(rf"{before}(?:{any_name})\b", lambda name: names[name[0]], line)
        lines.append(line)
    return "\n".join(lines)
