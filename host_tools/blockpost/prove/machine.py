"""An instrument as a table of all its states, and smaller tables that behave the same."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from .effort import Effort
from .specimen import Event, Role, Specimen

#: Stands for any event that the section does not watch: a handle, a key, a timer.
HAND = Event("hand")


class Table:
    """Every state that the real class reaches, in any order of its events. It starts in state 0."""

    def __init__(self, role: Role, effort: Effort) -> None:
        self._specimen = specimen = Specimen(role)
        self.next: dict[Event, list[int]] = {event: [] for event in role.events()}
        self._saved = [specimen.save()]
        numbers = {specimen.key(): 0}
        for number, saved in enumerate(self._saved):
            specimen.restore(saved)
            transitions = 0
            for event, column in self.next.items():
                if not specimen.apply(event):
                    column.append(number)
                    continue
                transitions += 1
                column.append(numbers.setdefault(specimen.key(), len(numbers)))
                if len(numbers) > len(self._saved):
                    self._saved.append(specimen.save())
                specimen.restore(saved)
            effort.count_state(transitions)

    def ask(self, question: Callable[[Specimen], Any]) -> list[Any]:
        """Its answer in each state."""
        answers = []
        for saved in self._saved:
            self._specimen.instrument.__dict__ = saved
            answers.append(question(self._specimen))
        return answers

    def find_trap(self) -> int | None:
        """The nearest state from which a stored value or the fault lamp never comes to rest."""
        sources = defaultdict(set)
        for column in self.next.values():
            for state, target in enumerate(column):
                sources[target].add(state)
        found = [state for state, rests in enumerate(self.ask(Specimen.is_at_rest)) if rests]
        seen = set(found)
        for state in found:
            found += sources[state] - seen
            seen |= sources[state]
        return next((state for state in range(len(self._saved)) if state not in seen), None)

    def way_to(self, state: int) -> list[tuple[int, Event, int]]:
        """A shortest one, as the states are numbered in the order in which they were found."""
        if not state:
            return []
        ways = [(to.index(state), event) for event, to in self.next.items() if state in to]
        source, event = min(ways, key=lambda way: way[0])
        return [*self.way_to(source), (source, event, state)]


class View:
    """What a section sees of an instrument, as attributes. Equal views are one object."""

    def __init__(self, names: tuple[str, ...], values: tuple[Any, ...]) -> None:
        vars(self).update(zip(names, values, strict=True))


@dataclass(eq=False)
class Machine:
    """It starts in state 0."""

    views: list[View]
    next: dict[Event, list[tuple[int, ...]]]


class Reduction:
    """A table with the states merged that a section cannot tell apart.

    `exact` merges those that answer every sequence of events alike. `coarse` also passes over hand
    moves that change nothing that the section could ever see (branching bisimulation). Both keep
    what can be reached from where, so the search runs on `coarse`, and its steps come from `exact`.
    """

    def __init__(self, table: Table, shown: tuple[str, ...], watched: Iterable[Event]) -> None:
        seen = table.ask(lambda specimen: specimen.view(shown))
        columns = list(table.next.values())
        self.exact_of = _refine(
            seen, lambda of: zip(*[map(of.__getitem__, column) for column in columns], strict=True)
        )
        samples = list({of: state for state, of in enumerate(self.exact_of)}.values())
        self.table = {
            event: [self.exact_of[column[state]] for state in samples]
            for event, column in table.next.items()
        }
        steps: dict[Event, list[tuple[int, ...]]]
        steps = {event: [(target,) for target in self.table[event]] for event in watched}
        self._hands = {event: self.table[event] for event in self.table if event not in steps}
        steps[HAND] = [
            tuple({column[state]: 0 for column in self._hands.values() if column[state] != state})
            for state in range(len(samples))
        ]
        views = {values: View(shown, values) for values in set(seen)}
        self.exact = Machine([views[seen[state]] for state in samples], steps)
        self.coarse_of = _refine([seen[state] for state in samples], self._ways_out)
        self.coarse = self._merge()

    def hand_move(self, state: int, target: int) -> Event:
        return next(event for event, column in self._hands.items() if column[state] == target)

    def _ways_out(self, of: list[int]) -> list[int]:
        """For each state, as bits: where each event leads, after hand moves within its class."""
        classes = max(of) + 1
        ways = [0] * len(of)
        within = []
        for place, (event, column) in enumerate(self.exact.next.items()):
            for state, targets in enumerate(column):
                for target in targets:
                    if event == HAND and of[target] == of[state]:
                        within.append((state, target))
                    else:
                        ways[state] |= 1 << (place * classes + of[target])
        while True:
            before = ways.copy()
            for state, target in within:
                ways[state] |= ways[target]
            if ways == before:
                return ways

    def _merge(self) -> Machine:
        of = self.coarse_of
        views = list(dict(zip(of, self.exact.views, strict=True)).values())
        steps = {}
        for event, column in self.exact.next.items():
            merged: list[set[int]] = [set() for _ in views]
            for state, targets in enumerate(column):
                merged[of[state]].update(of[target] for target in targets)
            steps[event] = [
                tuple(sorted(targets - {state} if event == HAND else targets))
                for state, targets in enumerate(merged)
            ]
        return Machine(views, steps)


def _refine(seen: list[Any], futures: Callable[[list[int]], Iterable[Hashable]]) -> list[int]:
    """Each state's class: split by what is seen, and then by their futures, until none splits."""
    classes = _numbered(seen)
    while (finer := _numbered(zip(classes, futures(classes), strict=True))) != classes:
        classes = finer
    return classes


def _numbered(keys: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]
