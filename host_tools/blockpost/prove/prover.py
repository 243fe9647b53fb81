"""Divides a layout into sections, and searches each."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from blockpost_firmware.instruments.declare import NEIGHBOUR, TIME

from ..layout.model import Layout, LinePlan
from ..problems import UserError
from .cardani import CardaniSection, is_single
from .effort import Effort
from .firth_leake import FirthLeakeSection
from .machine import HAND, Reduction, Table
from .needles import NeedleSection
from .nord_sud import PostSection
from .search import Search
from .section import ENDS, WAY_BACK, WORKABLE, Property, Section
from .specimen import Role
from .staffs import MartinSection, WebbThompsonSection


@dataclass
class Violation:
    section: Section
    steps: list[str]  # from rest; empty if they could not be worked out
    expectation: str


@dataclass
class Finding:
    section: Section
    violations: dict[Property, Violation] = field(default_factory=dict)
    same_as: Section | None = None


def sections_of(layout: Layout, allowed: frozenset[str]) -> list[Section]:
    sections = [s for line in layout.lines.values() for s in _line_sections(layout, line, allowed)]
    for route in layout.routes.values():
        sections += [PostSection(route, place, allowed) for place in range(len(route.posts) - 1)]
    return sections


def _line_sections(layout: Layout, line: LinePlan, allowed: frozenset[str]) -> Iterator[Section]:
    first, second = line.ends
    ways = [(first, second), (second, first)]
    if first.type_name == "tyer":
        yield from (NeedleSection(line, *way, allowed) for way in ways)
    elif first.type_name == "firth_leake":
        yield from (FirthLeakeSection(layout, line, *way, allowed) for way in ways)
    elif first.type_name == "cardani":
        ways = ways[:1] if is_single(line) else ways
        yield from (CardaniSection(layout, line, *way, allowed) for way in ways)
    elif first.type_name == "webb_thompson":
        yield WebbThompsonSection(line, allowed)
    elif first.type_name == "martin":
        yield MartinSection(line, allowed)
    else:
        raise UserError(f"line {line.name}: no properties are known for {first.type_name}")


class Prover:
    """Instruments and sections that differ only in their names are searched once."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._tables: dict[object, Table] = {}
        self._reductions: dict[Hashable, Reduction] = {}
        self._findings: dict[Hashable, Finding] = {}
        self._finds_rest: dict[Table, bool] = {}

    def search(self, section: Section) -> Finding:
        reductions = [self.reduction(section, end) for end in ENDS]
        shape = section.shape(), *reductions
        if first := self._findings.get(shape):
            return Finding(section, first.violations, first.section)
        self._effort.doing = section.title
        search = Search(section, reductions, self._effort)
        search.run()
        finding = Finding(section)
        for broken in list(search.brinks):
            trace, breach = search.shortest(broken) or ([], None)
            expectation = breach.expectation if breach else ""
            finding.violations[broken] = Violation(section, section.script(trace), expectation)
        if not all(self._finds_rest[self._table(role)] for role in section.roles):
            finding.violations.setdefault(WAY_BACK, Violation(section, [], ""))
        if not finding.violations and not search.finds_work():
            finding.violations[WORKABLE] = Violation(section, [], "")
        self._findings[shape] = finding
        return finding

    def reduction(self, section: Section, end: int) -> Reduction:
        role = section.roles[end]
        events = (move.events[end] for move in section.all_moves)
        watched = tuple(dict.fromkeys(event for event in events if event and event != HAND))
        key = self._table(role), ("powered", "in_service", *role.shown), watched
        if key not in self._reductions:
            self._reductions[key] = Reduction(*key)
        return self._reductions[key]

    def _table(self, role: Role) -> Table:
        # An instrument's logic reads no time, and of a neighbour only whether there is one.
        options = [
            bool(value) if option.kind == NEIGHBOUR else value
            for option in role.plan.type.OPTIONS
            if option.kind != TIME
            for value in [role.all_options[option.name]]
        ]
        key = role.plan.type, tuple(options), tuple(role.events()), role.aside, role.closed
        if key not in self._tables:
            self._effort.doing = role.plan.path
            self._tables[key] = table = Table(role, self._effort)
            self._finds_rest[table] = table.always_finds_rest()
        return self._tables[key]
