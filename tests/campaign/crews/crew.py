"""What the people at every type of instrument have in common."""

import re

_PUT_BACK = re.compile(r"(fault|cleared): (commutator|lever|crank) locked: .*put it back to (.+)")


class Crew:
    """Works one instrument. A careless crew also moves whatever it can reach, at any moment.

    It breaks no seal, forces no staff out and works no treadle: no lock is proof against those.
    """

    HANDLES = ()  # those that a careless hand may leave anywhere
    BUTTONS = ("plunger",)

    def __init__(self, stage, rules, plan):
        self.stage = stage
        self.rules = rules
        self.plan = plan
        self.carelessness = 0
        self._put_back = {}
        stage.world.timeline.history_watchers.append(self._read_console)

    @property
    def section(self):
        """The name under which its trains are counted."""
        return self.plan.path

    def actors(self):
        return [self._signaller()]

    def work(self):
        """Does the next thing that the rule book asks for."""
        raise NotImplementedError

    def let_go(self):
        for button in self.BUTTONS:
            self.set(button, "off")

    def clear_line(self):
        """Before the lineman's reset."""
        self.let_go()
        for handle in self.HANDLES:
            self.set(handle, self._values(handle)[0])
        yield 0

    def reset(self):
        yield from self.press("lineman_key", 3200)

    def __getitem__(self, port):
        return self.stage[f"{self.plan.path}.{port}"]

    def set(self, port, value):
        self.stage.set(f"{self.plan.path}.{port}", value)

    def press(self, port, for_ms):
        return self.stage.press(f"{self.plan.path}.{port}", for_ms)

    def sees(self, port, value, within_ms):
        return self.stage.until(lambda: self[port] == value, within_ms)

    def pause(self):
        return self.stage.between(30, 250)

    def beat(self):
        for _ in range(self.stage.pick((1, 1, 2, 3))):
            yield from self.press("plunger", self.stage.between(60, 200))
            yield self.stage.between(60, 250)

    def _signaller(self):
        stage = self.stage
        while True:
            yield stage.between(50, 1500)
            if stage.chance(self.carelessness):
                yield from self._blunder()
            elif self._put_back:
                self.set(*self._put_back.popitem())
            else:
                yield from self.work()

    def _blunder(self):
        stage = self.stage
        stage.tally["blunders"] += 1
        port = stage.pick(self.HANDLES + self.BUTTONS)
        if port in self.BUTTONS:
            yield from self.press(
                port, stage.pick((5, 30, 30, 300, 3000)) * stage.between(0.5, 1.5)
            )
            return
        before = self[port]
        self.set(port, stage.pick(self._values(port)))
        if self[port] == "between" or stage.chance(0.5):
            yield stage.between(2, 800)
            self.set(port, before)

    def _values(self, port):
        return self.stage.world.timeline.signals[f"{self.plan.path}.{port}"].values

    def _read_console(self, happening):
        if happening.subject == self.plan.path and (told := _PUT_BACK.fullmatch(happening.text)):
            kind, handle, position = told.groups()
            if kind == "fault":
                self._put_back[handle] = position.lower().replace(" ", "_")
            else:
                self._put_back.pop(handle, None)
