"""A visitor at box A who works trains with an unattended box B, and makes seeded mistakes."""

import random

from blockpost.layout.reader import load_layout
from blockpost.rigs.choice import open_rig
from blockpost.scenario.names import Names
from blockpost.scenario.steps import STEPS
from blockpost.scenario.words import Words
from blockpost.world.world import World

LAYOUT = """\
format = 1
[boards.A.instruments.to_B]
type = "{type}"
line = "AB"
[boards.B.instruments.to_A]
type = "{type}"
line = "AB"
unattended = true
quiet_spell = "80 s"
[lines.AB]
"""
MOST_TRIES = 8  # by a visitor who makes no mistake; any more and the exhibit is stuck


class WalkedAway(Exception):
    pass


class Visitor:
    CALL, OFFER, DEPARTURE, ARRIVAL = "1", "3-1", "2", "2-1"

    def __init__(self, path, seed, rig="sim"):
        self.world = World(load_layout(path))
        self.random = random.Random(seed)
        self.careless = False
        self.heard = []
        self.story = []
        self.complaints = []
        self.sent = self.received = self.mistakes = 0
        self._names = Names(self.world)
        self.world.timeline.history_watchers.append(self._notice)
        self.world.start(open_rig(rig))

    def _notice(self, happening):
        if not happening.subject.endswith(("plunger", "bell", "current", "heard", "scope", "lock")):
            self.story.append(str(happening))
        if happening.kind == "code" and happening.subject == "A.to_B":
            self.heard.append(happening.text.split(": ")[1])
        forced = happening.kind == "fault" and "put it back" in happening.text
        if (forced and happening.subject == "B.to_A") or happening.kind in ("seal", "halted"):
            self.complaints.append(str(happening))
        if happening.subject == "AB.staffs_out" and int(happening.text) > 1:
            self.complaints.append(str(happening))

    def __getitem__(self, port):
        return self.world.timeline.signals[f"A.to_B.{port}"].value

    def step(self, text):
        keyword, rest = text.replace("@", "A.to_B").split(maxsplit=1)
        STEPS[keyword](Words(rest), self._names).run()

    def do(self, *texts):
        for text in texts:
            if self.careless and self.random.random() < 0.12:
                self._make_mistake()
            self.step(text)

    def until(self, happened, seconds):
        return self.world.run(seconds * 1e6, until=happened)

    def hears(self, code, seconds=20):
        found = self.until(lambda: code in self.heard, seconds)
        self.heard.clear()
        return found

    def ring(self, code):
        self.heard.clear()
        self.do(f"ring @ {code}")

    def _make_mistake(self):
        self.mistakes += 1
        chance = self.random
        kind = chance.choice(("hammer", "code", "hold", "leave", "leave", "dawdle", "power"))
        if kind == "leave":
            self.step(f"wait {chance.randrange(200)} s")
            raise WalkedAway
        if kind == "power":
            board = chance.choice("AB")
            self.step(f"power {board} off")
            self.step(f"power {board} on")
            return
        codes = ("1", "2", "4", "3-5", "8-1", "3-4", self.OFFER, self.ARRIVAL)
        self.step(
            {
                "hammer": f"ring @ {chance.randrange(3, 30)} beat {chance.randrange(70, 200)} ms",
                "code": f"ring @ {chance.choice(codes)}",
                "hold": f"ring @ 1 hold {chance.randrange(1, 40)} s",
                "dawdle": f"wait {chance.randrange(30_000)} ms",
            }[kind]
        )

    def work(self, trains):
        """After each careless attempt that fails, a careful visitor must get the train through."""
        while self.sent + self.received < trains:
            sending = self.random.random() < 0.5 + 0.1 * (self.received - self.sent)
            for attempt in range(MOST_TRIES + 1):
                self.careless = attempt == 0
                try:
                    if self.send() if sending else self.receive():
                        break
                except WalkedAway:
                    pass
                self.careless = False
                self.tidy()
                self.step(f"wait {20 + self.random.randrange(30)} s")
            else:
                history = "\n".join(self.story[-60:])
                raise AssertionError(f"stuck after {self.sent + self.received} trains\n{history}")
            self.sent += sending
            self.received += not sending
        assert not self.complaints

    def offer(self):
        if self.CALL:
            self.ring(self.CALL)
            self.hears(self.CALL)
        self.ring(self.OFFER)

    def is_offered(self):
        self.heard.clear()
        if self.CALL:
            if not self.hears(self.CALL, 200):
                return False
            self.ring(self.CALL)
        return self.hears(self.OFFER, 20 if self.CALL else 200)

    def sees_it_in(self):
        arrived = self.hears(self.ARRIVAL, 60)
        self.ring("1" if self.ARRIVAL == "4" or not self.CALL else self.ARRIVAL)
        return arrived


class TyerVisitor(Visitor):
    def send(self):
        self.offer()
        if not (self.hears(self.OFFER) and self["upper_needle"] == "line_clear" and self.start()):
            return False
        self.ring(self.DEPARTURE)
        if not self.until(lambda: self["upper_needle"] == "train_on_line", 20):
            return False
        return self.sees_it_in() and self["upper_needle"] == "line_blocked"

    def start(self):
        return True

    def receive(self):
        if not self.is_offered():
            return False
        self.turn("line_clear", self.OFFER)
        if not self.hears(self.DEPARTURE, 30):
            return False
        self.tidy()
        return True

    def turn(self, position, code):
        self.do(f"set @.commutator {position}")
        self.ring(code)

    def tidy(self):
        if self["commutator"] != "line_blocked" and self["commutator_lock"] == "locked":
            self.ring("1")
        if self["commutator"] == "line_clear":
            self.turn("train_on_line", self.DEPARTURE)
        if self["commutator"] == "train_on_line":
            self.see_train_arrive()
            self.turn("line_blocked", self.ARRIVAL)
        elif self["lower_needle"] != "line_blocked":
            self.ring(self.ARRIVAL)

    def see_train_arrive(self):
        self.do("wait 10 s")


class FirthLeakeVisitor(TyerVisitor):
    def start(self):
        self.do("set @.catch on", "set @.lever reverse", "set @.catch off")
        cleared = self["signal"] == "clear"
        self.put_lever_back()
        return cleared

    def put_lever_back(self):
        if self["lever"] == "reverse":
            self.do("pass @.treadle", "set @.catch on", "set @.lever normal")
        self.do("set @.catch off")

    def see_train_arrive(self):
        self.do("wait 10 s", "pass @.arrival_treadle", "set @.side_button on")

    def tidy(self):
        self.put_lever_back()
        super().tidy()
        self.do("set @.side_button off")


class CardaniVisitor(Visitor):
    CALL, OFFER, DEPARTURE = "", "3", "1"

    def send(self):
        self.offer()
        if not self.hears("3-1"):
            return False
        self.do("set @.lever reverse")
        cleared = self["signal"] == "clear"
        if cleared:
            self.do("pass @.treadle")
        self.do("set @.lever normal")
        self.ring(self.DEPARTURE)
        return cleared and self.sees_it_in() and self["needle"] == "occupied"

    def receive(self):
        if not self.is_offered():
            return False
        self.ring(self.OFFER)
        self.do("set @.crank consent")
        self.ring("1")
        if not self.hears(self.DEPARTURE, 30):
            return False
        self.tidy()
        return True

    def tidy(self):
        self.do("set @.lever normal")
        if self["crank"] == "consent":
            self.do("set @.crank blocked")
            self.ring("2")
        if self["crank"] == "blocked":
            self.do("wait 10 s", "pass @.arrival_treadle", "set @.crank normal")
            self.ring(self.ARRIVAL)


class WebbThompsonVisitor(Visitor):
    OFFER, ARRIVAL = "1-2", "4"

    def staffs_out(self):
        return int(self.world.timeline.signals["AB.staffs_out"].value)

    def send(self):
        self.offer()
        if not self.hears("2-3") or self.staffs_out():
            return False
        self.draw()
        if not self.staffs_out():
            return False
        self.ring(self.DEPARTURE)
        return self.sees_it_in() and not self.staffs_out()

    def draw(self):
        self.ring("3-4")
        self.until(lambda: self["galvanoscope"] != "zero", 10)
        self.do("withdraw @", "tap @.interrupter", "wait 1 s")

    def receive(self):
        if not self.is_offered():
            return False
        self.ring("2-3")
        self.release()
        if not (self.hears(self.DEPARTURE) and self.staffs_out()):
            return False
        self.ring("1")
        self.do("wait 10 s")
        self.tidy()
        return not self.staffs_out()

    def release(self):
        if self.hears("3-4"):
            self.do("set @.plunger on")
            self.until(lambda: self["galvanoscope"] == "zero", 15)
            self.do("set @.plunger off")

    def tidy(self):
        self.do("set @.plunger off")
        if self.staffs_out():
            self.do("insert @")
            self.ring(self.ARRIVAL)


class MartinVisitor(WebbThompsonVisitor):
    def draw(self):
        self.until(lambda: self["field"] == "unblocked", 10)
        self.do("withdraw @", "wait 4 s")

    def release(self):
        self.crank("consent_key")

    def crank(self, key):
        self.do(f"set @.{key} on", "set @.crank on", "wait 3 s")
        self.do("set @.crank off", f"set @.{key} off")

    def tidy(self):
        self.do("set @.crank off", "set @.consent_key off", "set @.block_key off")
        was_out = self.staffs_out()
        self.do("insert @")
        if self["lock"] == "free":
            self.do("tap @.slide")
        self.crank("block_key")
        if was_out:
            self.ring(self.ARRIVAL)
        elif self["field"] == "unblocked":
            self.ring(self.DEPARTURE)


VISITORS = {
    "tyer": TyerVisitor,
    "firth_leake": FirthLeakeVisitor,
    "cardani": CardaniVisitor,
    "webb_thompson": WebbThompsonVisitor,
    "martin": MartinVisitor,
}


def visitor_for(type_name, folder, seed):
    path = folder / "exhibit.toml"
    path.write_text(LAYOUT.format(type=type_name))
    return VISITORS[type_name](path, seed)
