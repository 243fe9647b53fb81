"""Works one instrument class directly, by the cases in cases/TYPE.txt.

A case begins with `== title`, and any options after a bar. Each further line gives some actions,
and after `->` everything that they change and everything that the instrument says. A line with no
arrow must change nothing. A case starts at rest.
"""

import importlib
import re
from dataclasses import dataclass
from pathlib import Path

CASES = Path(__file__).parent / "cases"
_WORDS = {"on": True, "off": False, "None": None}


def value_of(text):
    return int(text) if re.fullmatch(r"-?\d+", text) else _WORDS.get(text, text)


def text_of(value):
    return {"True": "on", "False": "off"}.get(str(value), str(value))


def type_and_options(type_name, settings):
    kind = importlib.import_module("blockpost_firmware.instruments.base").load(type_name)
    options = {option.name: option.default for option in kind.OPTIONS}
    return kind, options | {name: value_of(text) for name, text in settings}


class Box:
    """An instrument that faces box B, with as much of a board as it needs."""

    def __init__(self, type_name, settings):
        self.kind, self.options = type_and_options(type_name, settings)
        self.instrument = self.kind(self.options, "B")
        self.timers = {}
        self.orders, self.answers = {}, []
        inputs = self.instrument.inputs
        self.inputs = {port.name: getattr(self.instrument, port.name) for port in inputs}
        slots = [name for name in self.inputs if name.startswith("slot_")]
        self.inputs |= dict.fromkeys(slots[: self.options.get("staffs")], True)
        self.record = self.kind.at_rest(self.options)
        self.powered = False
        self.power("on")

    def shown(self):
        ports = self.instrument.outputs + self.kind.READINGS
        names = [port.name for port in ports] + [*self.kind.SHARES, "send_ma", "listening"]
        return {name: text_of(getattr(self.instrument, name)) for name in names}

    def do(self, actions):
        """What the actions change and say, in the words of a case."""
        before = self.shown()
        self.instrument.notices.clear()
        self.orders, self.answers = {}, []
        for action in actions.split(", "):
            verb, *words = action.split()
            if verb in _VERBS:
                getattr(self, verb)(*words)
            else:
                self.take(verb, value_of(words[0]))
        after = self.shown()
        changes = [f"{name} {after[name]}" for name in after if after[name] != before[name]]
        timers = [f"timer {name} {ms or 'off'}" for name, ms in self.orders.items()]
        said = [" ".join([f"{kind}:", *map(str, rest)]) for kind, *rest in self.instrument.notices]
        return changes, timers + said + self.answers

    def take(self, name, value):
        if name in self.inputs:
            self.inputs[name] = value
        if self.powered:
            self.instrument.take(name, value)
            self._settle()

    def _settle(self):
        orders = dict(self.instrument.timer_orders)
        self.instrument.timer_orders.clear()
        self.timers |= orders
        self.orders |= orders
        if self.instrument.in_service:
            self.record = self.instrument.state()
            assert all(self.record[item.name] in item.values for item in self.kind.STORED)

    def power(self, state):
        self.powered = state == "on"
        self.instrument = self.kind(self.options, "B")
        self.timers = {}
        vars(self.instrument).update(self.inputs if self.powered else {})
        if self.powered and self.record:
            self.instrument.start(self.record)
            self._settle()
        elif self.powered:
            self.instrument.shut_down("its record is damaged")

    def restart(self):
        self.power("on")

    def damage(self):
        self.record = None
        self.power("on")

    def shut_down(self):
        self.instrument.shut_down("its record cannot be stored")

    def suspend(self):
        self.instrument.suspend("a test is running")

    def resume(self):
        self.instrument.set_fault("suspended", None)
        self.instrument.start(self.record)

    def tap(self, name):
        self.take(name, True)
        self.take(name, False)

    def beat(self):
        """A press of the plunger, whose current flows."""
        self.take("plunger", True)
        self.take("sent_ma", self.instrument.send_ma)
        self.take("plunger", False)
        self.take("sent_ma", 0)

    def current(self, text):
        """One comes in and stays, or with 0, ends."""
        current_ma = int(text)
        if current_ma:
            self.take("arriving", 1 if current_ma > 0 else -1)
        self.take("received_ma", current_ma)
        if not current_ma:
            self.take("arriving", 0)

    def hear(self, text):
        self.current(text)
        self.current("0")

    def waves_in(self, count, first_ma):
        for number in range(int(count)):
            self.hear(int(first_ma) * (-1) ** number)

    def waves_out(self, count):
        for _ in range(int(count)):
            self.take("sent_ma", self.instrument.send_ma)
            self.take("sent_ma", 0)
            self.expire("half_wave_over")

    def expire(self, name):
        assert self.timers.pop(name), f"the timer {name} has been stopped"
        self.take(name, True)

    def unknown(self, *names):
        self.take("unknown_tracks", names)

    def why(self):
        self.answers += [f"{what}: {why}" for what, why in self.instrument.reasons() if why]

    def read(self, *names):
        self.answers += [f"{name} is {text_of(getattr(self.instrument, name))}" for name in names]


_VERBS = {name for name in vars(Box) if not name.startswith("_")} - {"do", "take", "shown"}


@dataclass
class Case:
    type_name: str
    title: str
    settings: list  # options; `only=a+b` limits the ports that are compared
    lines: list

    def answers(self):
        settings = dict(self.settings)
        only = settings.pop("only", "").split("+")
        box = Box(self.type_name, settings.items())
        for line in self.lines:
            actions = line.partition(" -> ")[0]
            changes, said = box.do(actions)
            changes = [each for each in changes if only == [""] or each.split()[0] in only]
            answer = " | ".join(filter(None, [", ".join(changes), *said]))
            yield f"{actions} -> {answer}" if answer else actions

    def check(self):
        for line, answer in zip(self.lines, self.answers(), strict=True):
            assert answer == line, self.title


def read_cases():
    cases = []
    for path in sorted(CASES.glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("== "):
                title, _, settings = line[3:].partition(" | ")
                pairs = [setting.split("=") for setting in settings.split()]
                cases.append(Case(path.stem, title, pairs, []))
            elif line and not line.startswith("#"):
                cases[-1].lines.append(line)
    return cases
