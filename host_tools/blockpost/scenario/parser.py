"""Turns a scenario file into steps on a world of its own, or reports all of its mistakes."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..layout.instruments import Changes
from ..layout.model import Layout
from ..layout.options import read_option, settable_options
from ..layout.reader import find_layout, load_layout
from ..problems import BadValueError, FileError, Problem, choose
from ..quantities import read_count
from ..text_files import read_text
from ..world.world import World
from .names import Names, find
from .step import LONGEST_SCENARIO_DAYS, LONGEST_SCENARIO_MS, Step
from .steps import BEYOND_USB, STEPS
from .words import Words

MOST_STEPS = 100_000  # with every repeat counted
_MOST_PROBLEMS = 200
_LONGEST_LINE = 2000
_KEYWORDS = ("layout", "option", *STEPS, "repeat", "end")


@dataclass
class Scenario:
    path: Path
    world: World
    steps: list[Step]
    alters_layout: bool = False


@dataclass
class _Line:
    number: int
    text: str
    keyword: str
    rest: str


def read_scenario(path: Path, layout: Path | None = None) -> Scenario:
    return parse_scenario(path, read_text(path), layout)


def parse_scenario(path: Path, text: str, layout: Path | None = None) -> Scenario:
    """`layout` takes the place of the one that the scenario names."""
    return _Parser(path, layout).parse(text)


def parse_steps(world: World, text: str) -> list[Step]:
    """Further steps for a world that is there already."""
    return _Parser(Path("step"), None).parse_steps(world, text)


def _without_comment(line: str) -> str:
    """Commentary may speak of train #2."""
    is_commentary = re.match(r"\s*say\s", line, re.IGNORECASE)
    return re.split(r"\s#(?:\s|$)" if is_commentary else "#", line, maxsplit=1)[0].strip()


class _Parser:
    def __init__(self, path: Path, layout: Path | None) -> None:
        self._path = path
        self._given_layout = layout
        self._alters_layout = False
        self._problems: list[Problem] = []

    def parse(self, text: str) -> Scenario:
        lines = self._split(text)
        layout = self._layout(lines)
        if not layout:
            raise FileError(self._problems)
        world = World(layout)
        steps = self._steps(lines[1:], Names(world))
        if not self._problems and not any(step.is_expectation for step in steps):
            self._note(None, "it expects nothing, so it could not fail", "Add an `expect` step.")
        if sum(step.takes_ms for step in steps) > LONGEST_SCENARIO_MS:
            cause = f"it runs for more than the limit of {LONGEST_SCENARIO_DAYS} days"
            self._note(None, cause, "Split it into several.")
        if self._problems:
            raise FileError(self._problems)
        return Scenario(self._path, world, steps, self._alters_layout)

    def parse_steps(self, world: World, text: str) -> list[Step]:
        lines = self._split(text)
        for line in lines:
            if line.keyword == "option":
                self._note(line.number, "an option comes too late here", "Put it in the layout.")
        steps = self._steps(lines, Names(world))
        if self._problems:
            raise FileError(self._problems)
        return steps

    def _note(self, number: int | None, cause: str, suggestion: str) -> None:
        self._problems.append(Problem(str(self._path), number, cause, suggestion))
        if len(self._problems) >= _MOST_PROBLEMS:
            raise FileError(self._problems)

    def _refuse_length(self, number: int | None) -> None:
        self._note(number, f"more than the limit of {MOST_STEPS} steps", "Split it into several.")
        raise FileError(self._problems)

    @contextmanager
    def _checking(self, number: int, usage: str) -> Iterator[None]:
        try:
            yield
        except BadValueError as bad:
            self._note(number, bad.cause, bad.suggestion or f"Write: {' '.join(usage.split())}")

    def _split(self, text: str) -> list[_Line]:
        numbered = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
        numbered = [(n, line) for n, line in numbered if not line.lstrip().startswith("#")]
        if len(numbered) > MOST_STEPS:
            self._refuse_length(numbered[MOST_STEPS][0])
        lines = []
        for number, raw in numbered:
            with self._checking(number, ""):
                if len(raw) > _LONGEST_LINE:
                    cause = f"longer than the limit of {_LONGEST_LINE} characters"
                    raise BadValueError(cause, "Put each step on a line of its own.")
                step = _without_comment(raw)
                first, *rest = step.split(maxsplit=1)
                lines.append(_Line(number, step, choose(first, _KEYWORDS, "step"), "".join(rest)))
        return lines

    def _layout(self, lines: list[_Line]) -> Layout | None:
        if not lines or lines[0].keyword != "layout":
            number = lines[0].number if lines else None
            self._note(number, "the first step must name the layout", "Begin with: layout tyer")
            return None
        try:
            with self._checking(lines[0].number, "layout NAME"):
                name = Words(lines[0].rest).rest("the layout's name").strip("\"'“”")
                path = self._given_layout or find_layout(name, self._path.parent)
                return self._changed_layout(path, lines)
        except FileError as error:
            self._problems.extend(error.problems)
        return None

    def _changed_layout(self, path: Path, lines: list[_Line]) -> Layout:
        layout = load_layout(path)
        changes = Changes()
        begun = False
        for line in lines[1:]:
            if line.keyword != "option":
                begun = begun or line.keyword != "say"
                continue
            with self._checking(line.number, "option INSTRUMENT.OPTION VALUE"):
                if begun:
                    raise BadValueError(
                        "an option comes too late here", "Put it before any action."
                    )
                _read_option(Words(line.rest), layout, changes)
        if changes.options:
            layout = load_layout(path, changes)
        if layout.built_in:
            _fit_named_inputs(layout, lines, changes)
        self._alters_layout = bool(changes.options or changes.fitted)
        return load_layout(path, changes) if changes.fitted else layout

    def _steps(self, lines: list[_Line], names: Names) -> list[Step]:
        steps: list[Step] = []
        repeats: list[tuple[int, int, int]] = []  # its line, its first step, and how many times
        for line in lines:
            words = Words(line.rest)
            if line.keyword == "layout":
                self._note(line.number, "a scenario has one layout", "Start another file.")
            elif line.keyword == "repeat":
                times = 1
                with self._checking(line.number, "repeat N"):
                    times = read_count(words.take("the number"), 1, MOST_STEPS)
                    words.has("times")
                    words.finish()
                repeats.append((line.number, len(steps), times))
            elif line.keyword == "end" and (not repeats or words):
                self._note(line.number, "this ends no `repeat`", "Write: repeat N, its steps, end")
            elif line.keyword == "end":
                number, first, times = repeats.pop()
                if first + (len(steps) - first) * times > MOST_STEPS:
                    self._refuse_length(number)
                steps[first:] = steps[first:] * times
            elif line.keyword != "option":
                steps.extend(self._step(line, words, names))
        for number, _, _ in repeats:
            self._note(number, "this `repeat` has no `end`", "Add `end` after its last step.")
        return steps

    def _step(self, line: _Line, words: Words, names: Names) -> list[Step]:
        read = STEPS[line.keyword]
        with self._checking(line.number, read.__doc__ or line.keyword):
            step = read(words, names)
            words.finish()
            step.line, step.text = line.number, line.text
            step.beyond_usb = BEYOND_USB.get(line.keyword, step.beyond_usb)
            return [step]
        return []


def _read_option(words: Words, layout: Layout, changes: Changes) -> None:
    options = {
        f"{path}.{option.name}": (path, option)
        for path, instrument in layout.instruments().items()
        for option in settable_options(instrument.type)
    }
    path, option = find(words.take("the option"), options, "option")
    changes.options.setdefault(path, {})[option.name] = read_option(option, words.rest("its value"))


def _fit_named_inputs(layout: Layout, lines: list[_Line], changes: Changes) -> None:
    """A built-in layout cannot be edited, so naming one of its optional inputs fits that input."""
    named = {Words(line.rest).peek().casefold() for line in lines if line.keyword != "say"}
    for path, instrument in layout.instruments().items():
        for name, wiring in instrument.inputs.items():
            if not wiring.terminals and f"{path}.{name}".casefold() in named:
                changes.fitted.setdefault(path, set()).add(name)
