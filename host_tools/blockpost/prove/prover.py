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
from .section import ALWAYS_SHOWN, ENDS, WAY_BACK, WORKABLE, Property, Section, Views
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
        self._traps: dict[Table, int | None] = {}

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
        for end in ENDS:
            if steps := self._way_to_a_trap(section, end, reductions):
                finding.violations.setdefault(WAY_BACK, Violation(section, steps, ""))
        if not finding.violations and not search.finds_work():
            finding.violations[WORKABLE] = Violation(section, [], "")
        self._findings[shape] = finding
        return finding

    def _way_to_a_trap(self, section: Section, end: int, reductions: list[Reduction]) -> list[str]:
        """For a trap in what the section does not look at. The other end stays as it is."""
        table = self._table(section.roles[end])
        if (trap := self._traps[table]) is None:
            return []

        def views(state: int) -> Views:
            first, second = (
                each.exact.views[each.exact_of[state if place == end else 0]]
                for place, each in enumerate(reductions)
            )
            return first, second

        trace = [section.step(end, event, views(a), views(b)) for a, event, b in table.way_to(trap)]
        return section.script(trace) or ["say It is so from the start."]

    def reduction(self, section: Section, end: int) -> Reduction:
        role = section.roles[end]
        events = (move.events[end] for move in section.all_moves)
        watched = tuple(dict.fromkeys(event for event in events if event and event != HAND))
        key = self._table(role), (*ALWAYS_SHOWN, *role.shown), watched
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
            self._traps[table] = table.find_trap()
        return self._tables[key]
