"""Finds the demonstration for a layout, and gives it that layout's names."""

import re
from pathlib import Path

from .. import bundled
from ..layout.model import InstrumentPlan, Layout
from ..layout.reader import load_layout
from ..problems import FileError, UserError
from ..scenario.parser import Scenario, parse_scenario, read_scenario
from ..text_files import read_text

_WAYS_OF_WORKING = ("unattended", "single_line", "pattern", "crank")


def demonstration(layout_path: Path) -> Scenario:
    layout = load_layout(layout_path)
    if layout.built_in:
        return read_scenario(layout_path.with_suffix(".scenario"))
    for script in sorted(bundled.LAYOUTS.rglob("*.scenario"), key=_longest_first):
        text = read_text(script)
        pattern = load_layout(bundled.LAYOUTS / f"{script.stem}.toml")
        wanted = [each for path, each in pattern.instruments().items() if path in text]
        if _has_same_routes(pattern, layout) and (names := _match(wanted, layout, {})):
            try:
                return parse_scenario(script, _renamed(text, names, layout_path))
            except FileError:
                continue  # it needs a port that this layout has not wired
    if layout.routes:
        return parse_scenario(layout_path, _one_train(layout))
    raise UserError(
        f"No demonstration fits {layout_path}. Try one of the built-in layouts: "
        + ", ".join(bundled.names_in(bundled.LAYOUTS))
    )


def _has_same_routes(pattern: Layout, layout: Layout) -> bool:
    """A script for a route holds only for a route of the same length."""
    lengths = [[len(route.posts) for route in each.routes.values()] for each in (pattern, layout)]
    return not lengths[0] or lengths[0] == lengths[1]


def _one_train(layout: Layout) -> str:
    posts = [post.path for post in next(iter(layout.routes.values())).posts]
    lines = [
        f"layout {layout.path.resolve()}",
        "say The signals rest at stop, and clear only for a train that is coming.",
        f"tap {posts[0]}.departure_key",
    ]
    for post in posts:
        if post == posts[-2]:
            lines += ["say The terminus lifts its key.", f"set {posts[-1]}.terminus_key on"]
        if post == posts[-1]:
            lines.append(f"set {post}.terminus_key off")
        lines += [f"expect {post}.aspect white", f"pass {post}"]
    return "\n".join([*lines, "say The train has arrived, and every signal is back at stop."])


def _longest_first(script: Path) -> tuple[int, str]:
    return -script.stat().st_size, script.name


def _match(wanted: list[InstrumentPlan], layout: Layout, names: dict[str, str]) -> dict[str, str]:
    """Extend `names`, from the script's to the layout's, to all the wanted instruments."""
    if not wanted:
        return names
    model = wanted[0]
    for found in layout.instruments().values():
        pairs = {model.path: found.path, model.board: found.board, model.line: found.line}
        pairs |= (
            {model.far_end.board: found.far_end.board} if model.far_end and found.far_end else {}
        )
        if (
            found.type is model.type
            and all(found.options.get(name) == model.options.get(name) for name in _WAYS_OF_WORKING)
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
