"""Lets several actors work on one world at once, and writes down what they do as a scenario."""

import heapq
import itertools
import random
from collections import Counter

from blockpost.scenario.names import Names
from blockpost.scenario.steps import STEPS
from blockpost.scenario.words import Words


class Stage:
    """An actor is a generator. It acts through `do`, and yields the ms that it then waits."""

    def __init__(self, world, seed):
        self.world = world
        self.random = random.Random(seed)
        self.tally = Counter()
        self._names = Names(world)
        self._steps = {}
        self._script = []
        self._written_until_us = world.timeline.now_us
        self._actors = []
        self._order = itertools.count()

    @property
    def now_ms(self):
        return self.world.timeline.now_us / 1000

    def __getitem__(self, name):
        return self.world.timeline.signals[name].value

    def between(self, low, high):
        return self.random.uniform(low, high)

    def chance(self, share):
        return self.random.random() < share

    def pick(self, choices):
        return self.random.choice(list(choices))

    def do(self, line):
        if line not in self._steps:
            keyword, _, rest = line.partition(" ")
            words = Words(rest)
            self._steps[line] = STEPS[keyword](words, self._names)
            words.finish()
        self._write_wait()
        self._script.append(line)
        try:
            self._steps[line].run()
        finally:
            self._written_until_us = self.world.timeline.now_us

    def set(self, port, value):
        if self[port] != value:
            self.tally["actions"] += 1
            self.do(f"set {port} {value} now")

    def press(self, port, for_ms):
        self.set(port, "on")
        yield for_ms
        self.set(port, "off")

    def until(self, condition, patience_ms):
        end_ms = self.now_ms + patience_ms
        while not condition() and self.now_ms < end_ms:
            yield self.between(5, 60)
        return condition()

    def hire(self, *actors):
        for actor in actors:
            self._call(actor, 0)

    def dismiss(self):
        self._actors.clear()

    def play(self, for_ms, until=lambda: False):
        timeline = self.world.timeline
        end_us = timeline.now_us + round(for_ms * 10) * 100
        while self._actors and self._actors[0][0] < end_us:
            due_us, _, actor = heapq.heappop(self._actors)
            self.world.run(max(0, due_us - timeline.now_us))
            wait_ms = next(actor, None)
            if wait_ms is not None:
                self._call(actor, wait_ms)
            if until():
                return
        self.world.run(max(0, end_us - timeline.now_us))

    def script(self):
        self._write_wait()
        return self._script

    def _call(self, actor, wait_ms):
        due_us = self.world.timeline.now_us + round(wait_ms * 10) * 100
        heapq.heappush(self._actors, (due_us, next(self._order), actor))

    def _write_wait(self):
        now_us = self.world.timeline.now_us
        if now_us > self._written_until_us:
            self._script.append(f"wait {(now_us - self._written_until_us) / 1000:.3f} ms")
        self._written_until_us = now_us
