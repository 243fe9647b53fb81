"""12 stations and 8 trains. `make day` runs it for 24 hours."""

import os
import random

from blockpost.rigs.sim import SimRig
from support import world_of, write

HOURS = float(os.environ.get("HOURS", "0.75"))
SEED = int(os.environ.get("SEED", "1"))
LONGEST_JOURNEY_S = 3600
LAYOUT = 'format = 1\n[routes.metro]\ntype = "nord_sud"\nstations = 12\n'
BELLS = {"on": "XII.entry.bell_1", "off": "XII.entry.bell_2"}  # that ask for the terminus key


class Service:
    """Sends the trains round again and again, dwells in the stations and works the two keys."""

    def __init__(self, world):
        self.world = world
        self.random = random.Random(SEED)
        self.track = world.mechanisms.tracks["metro"]
        self.trains = [self.track.train(f"T{number}") for number in range(8)]
        self.journeys = dict.fromkeys(self.trains, 0)
        self.entered_s = {}
        self.most_on_the_line = 0
        for train in self.trains:
            train.passed.watchers.append(lambda train=train: self.passed(train))
        for key, bell in BELLS.items():
            signal = world.timeline.signals[bell]
            signal.watchers.append(lambda signal=signal, key=key: self.answer(signal, key))

    def later(self, shortest_s, longest_s, action, *arguments):
        delay_us = round(self.random.uniform(shortest_s, longest_s) * 1e6)
        self.world.timeline.after(delay_us, action, *arguments)

    def answer(self, bell, key):
        if bell.value == "on":
            self.later(1, 20, self.work_key, key)

    def work_key(self, key):
        if self.world.timeline.signals[BELLS[key]].value != "on":
            return
        if self.must_wait(key):
            self.later(1, 5, self.work_key, key)
        else:
            self.world.controls["XII.entry.terminus_key"].set(key)

    def must_wait(self, key):
        """Nothing locks the key: it is for the attendant to look first."""
        if key == "on":  # lifting it would put the entry to red in a driver's face
            return self.world.timeline.signals["XII.entry.aspect"].value == "white"
        platform_m = self.track.places_m[-2]  # no rail watches it
        return any(
            train.motion.value != "away" and train.head_m > platform_m + 0.01
            for train in self.trains
        )

    def passed(self, train):
        self.journeys[train] += train.passed.value == "XII.entry"
        if train.passed.value.endswith("entry") and self.random.random() < 0.7:
            self.later(1, 12, train.halt)
            self.later(15, 60, train.go)

    def dispatch(self):
        now_s = self.world.timeline.now_us / 1e6
        running = [train for train in self.trains if train.motion.value != "away"]
        self.most_on_the_line = max(self.most_on_the_line, len(running))
        assert all(now_s - self.entered_s[train] < LONGEST_JOURNEY_S for train in running)
        spare = [train for train in self.trains if train not in running]
        if spare and all(train.head_m > 150 for train in running):
            train = min(spare, key=self.journeys.get)
            train.enter(self.random.uniform(30, 85), self.random.uniform(7, 16))
            self.entered_s[train] = now_s
            key = self.world.controls["I.exit.departure_key"]
            self.later(1, 2, key.set, "on")
            self.later(2.2, 3, key.set, "off")


def test_no_two_trains_in_a_section_no_deadlock_and_no_false_alarm(tmp_path):
    world = world_of(write(tmp_path / "metro.toml", LAYOUT))
    world.start(SimRig())
    troubles = []

    def watch(happening):
        alarm = happening.subject.endswith(("crowded", "alarm", "fault")) and happening.text == "on"
        if alarm or happening.kind in ("refused", "halted", "restart"):
            troubles.append(str(happening))

    world.timeline.history_watchers.append(watch)
    service = Service(world)
    while world.timeline.now_us < HOURS * 3.6e9 and not troubles:
        service.dispatch()
        world.run(10e6)
    assert not troubles
    assert service.most_on_the_line == 8
    assert min(service.journeys.values()) >= max(1, int(HOURS))
    print(f"\n{sum(service.journeys.values())} journeys in {HOURS:g} hours")
