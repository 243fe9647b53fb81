"""Visits every state of a section, and finds the shortest way to each breach."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

from .allowances import LINEMAN_RESET, SEALED_KEYS
from .effort import Effort
from .machine import HAND, Machine, Reduction
from .section import WAY_BACK, Breach, Move, Property, Section, Step, Views

State = tuple[int, int, Any]  # of the two machines, and the world
Outcome = tuple[Any, Sequence[Breach]]  # the world after a move
Transition = tuple[Move, State, Sequence[Breach]]


class Search:
    """It goes no further than a breach, so with one, the other properties stay undecided."""

    def __init__(self, section: Section, reductions: list[Reduction], effort: Effort) -> None:
        self._section = section
        self._reductions = reductions
        self._effort = effort
        self._coarse = [reduction.coarse for reduction in reductions]
        self._allowed = section.allowed | {""}
        self._start: State = (0, 0, section.start)
        self._sources: dict[State, list[tuple[State, int]]] = {self._start: []}
        # The moves from what is seen, and what each does to the world: many states look alike.
        self._outcomes: dict[tuple[Views, Any], tuple[list[Move], dict[Any, Outcome]]] = {}
        self._harmless: dict[Any, Outcome] = {}
        #: For each broken property, the states from which one move breaks it.
        self.brinks: dict[Property, set[State]] = defaultdict(set)

    def run(self) -> None:
        queue = [self._start]
        sources = self._sources
        for state in queue:
            transitions = 0
            for move, target, breaches in self._transitions(state, self._coarse, self._allowed):
                transitions += 1
                if breaches:
                    for breach in breaches:
                        self.brinks[breach.property].add(state)
                elif target in sources:
                    sources[target].append((state, move.cost))
                else:
                    sources[target] = [(state, move.cost)]
                    queue.append(target)
            self._effort.count_state(transitions)
        if not self.brinks and (trap := self._find_trap()):
            self.brinks[WAY_BACK] = {trap}

    def finds_work(self) -> bool:
        first, second = (machine.views for machine in self._coarse)
        return any(self._section.is_working((first[a], second[b])) for a, b, _ in self._sources)

    def _transitions(
        self, state: State, machines: list[Machine], allowed: frozenset[str]
    ) -> Iterator[Transition]:
        first, second = machines
        a, b, world = state
        views = first.views[a], second.views[b]
        if (views, world) not in self._outcomes:
            self._outcomes[views, world] = self._section.moves(views, world), {}
        moves, outcomes = self._outcomes[views, world]
        for move in moves:
            if move.needs not in allowed:
                continue
            event_a, event_b = move.events
            for next_a in first.next[event_a][a] if event_a else (a,):
                for next_b in second.next[event_b][b] if event_b else (b,):
                    key = move, first.views[next_a], second.views[next_b]
                    if key not in outcomes:
                        outcomes[key] = self._follow(move, views, key[1:], world)
                    next_world, breaches = outcomes[key]
                    yield move, (next_a, next_b, next_world), breaches

    def _follow(self, move: Move, before: Views, after: Views, world: Any) -> Outcome:
        """Equal outcomes are one object, which saves most of the memory."""
        world, breaches = self._section.follow(move, before, after, world)
        return (world, breaches) if breaches else self._harmless.setdefault(world, (world, ()))

    # The way back

    def _find_trap(self) -> State | None:
        """At rest, both instruments behave in every way as they did when new."""
        saved: set[State] = set()
        is_empty = self._section.is_empty
        self._save([s for s in self._sources if s[:2] == (0, 0) and is_empty(s[2])], saved)
        for state in self._sources:
            if state not in saved:
                way = self._way_with_keys(state, saved)
                if not way:
                    return state
                self._save(way, saved)
        return None

    def _save(self, found: list[State], saved: set[State]) -> None:
        saved.update(found)
        for state in found:
            for source, _ in self._sources.get(state, ()):
                if source not in saved:
                    saved.add(source)
                    found.append(source)

    def _way_with_keys(self, start: State, saved: set[State]) -> list[State]:
        allowed = self._allowed | {SEALED_KEYS, LINEMAN_RESET}
        ways = [[start]]
        seen = {start}
        for way in ways:
            transitions = list(self._transitions(way[-1], self._coarse, allowed))
            self._effort.count_state(len(transitions))
            for _, target, breaches in transitions:
                if breaches or target in seen:
                    continue
                if target in saved:
                    return way
                seen.add(target)
                ways.append([*way, target])
        return []

    # The shortest way to a breach

    def shortest(self, broken: Property) -> tuple[list[Step], Breach] | None:
        """An A* search of the exact machines, guided by distances among the coarse ones."""
        estimate = self._estimator(self.brinks[broken])
        exact = [reduction.exact for reduction in self._reductions]
        order = count()
        queue: list[tuple[int, int, int, State, Any]] = [(0, 0, 0, self._start, None)]
        done = set()
        while queue:
            *_, spent, _, state, trail = heapq.heappop(queue)
            if state in done:
                continue
            done.add(state)
            if broken == WAY_BACK and estimate(state) == 0:
                return self._steps(trail), Breach(WAY_BACK, "")
            transitions = list(self._transitions(state, exact, self._allowed))
            self._effort.count_state(len(transitions))
            for move, target, breaches in transitions:
                longer = (trail, move, state, target)
                for breach in breaches:
                    if breach.property == broken:
                        return self._steps(longer), breach
                left = None if breaches or target in done else estimate(target)
                if left is not None:
                    cost = move.cost - spent  # kept negative, so that ties go to the longest trail
                    heapq.heappush(queue, (cost + left, -cost, next(order), target, longer))
        return None

    def _estimator(self, goals: set[State]) -> Callable[[State], int | None]:
        distances: dict[State, int] = {}
        order = count()
        queue = [(0, next(order), goal) for goal in goals]
        while queue:
            distance, _, state = heapq.heappop(queue)
            if state not in distances:
                distances[state] = distance
                for source, cost in self._sources[state]:
                    if source not in distances:
                        heapq.heappush(queue, (distance + cost, next(order), source))
        first, second = (reduction.coarse_of for reduction in self._reductions)
        return lambda state: distances.get((first[state[0]], second[state[1]], state[2]))

    def _steps(self, trail: Any) -> list[Step]:
        first, second = (reduction.exact.views for reduction in self._reductions)
        steps = []
        while trail:
            trail, move, state, target = trail
            end, event = move.end, None
            if move.events[end] == HAND:
                event = self._reductions[end].hand_move(state[end], target[end])
            before, after = ((first[each[0]], second[each[1]]) for each in (state, target))
            steps.append(Step(move, event, before, after))
        return steps[::-1]
