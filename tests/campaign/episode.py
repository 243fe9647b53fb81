"""One seed's worth of the campaign: rough working, the lineman's reset, and calm working."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from blockpost.layout.reader import find_layout, load_layout
from blockpost.rigs.choice import open_rig
from blockpost.scenario.parser import parse_scenario
from support import SCENARIOS

from . import faults
from .crews.block import CardaniCrew, FirthLeakeCrew, TyerCrew
from .crews.nord_sud import NordSudCrew
from .crews.staffs import MartinCrew, WebbThompsonCrew
from .rules import Rules, Violation, require
from .stage import Stage

_CREWS = {
    "tyer": TyerCrew,
    "firth_leake": FirthLeakeCrew,
    "cardani": CardaniCrew,
    "webb_thompson": WebbThompsonCrew,
    "martin": MartinCrew,
    "nord_sud": NordSudCrew,
}
_LAYOUTS = Path(__file__).with_name("layouts")
#: The layout of each bench.
BENCHES = {
    "tyer": "tyer",
    "tyer_assorted": SCENARIOS / "layouts" / "tyer_assorted.toml",
    "firth_leake": "firth_leake",
    "cardani": "cardani",
    "cardani_single": "cardani_single",
    "webb_thompson": "webb_thompson",
    "staff_patterns": _LAYOUTS / "staff_patterns.toml",
    "martin": "martin",
    "nord_sud": "nord_sud",
    "two_stations": _LAYOUTS / "two_stations.toml",
    "relays": _LAYOUTS / "relays.toml",
    "mixed": SCENARIOS / "layouts" / "mixed.toml",
}

_CALM_MS = 400_000  # at the most
_EVENTS_SHOWN = 40


@dataclass
class Outcome:
    tally: Counter
    scenario: str  # all that was done, for `blockpost run`
    history: list  # the last events
    violation: str = ""


def hire_crews(stage, rules):
    return [
        _CREWS[plan.type_name](stage, rules, plan)
        for path, plan in stage.world.layout.instruments().items()
        if "plunger" not in plan.inputs or f"{path}.plunger" in stage.world.controls  # attended
    ]


def set_to_work(stage, crews, carelessness):
    for crew in crews:
        crew.carelessness = carelessness
        stage.hire(*crew.actors())


class Episode:
    def __init__(self, bench, seed, extra=()):
        """`extra` are steps that come first, such as an option or a lasting fault."""
        options = [line for line in extra if line.startswith("option")]
        self._head = [f"layout {BENCHES[bench]}", *options]
        self._first_steps = [line for line in extra if line not in options]
        self._seed = f"{bench} {seed}"
        self._a_board = next(iter(load_layout(find_layout(str(BENCHES[bench]))).boards))
        self._world = parse_scenario(SCENARIOS / "episode.scenario", self._text([])).world

    def run(self, rough_s=120, idle_hours=0, rig="sim"):
        world = self._world
        opened = open_rig(rig)
        world.start(opened)
        self._stage = stage = Stage(world, self._seed)
        self._rules = Rules(world)
        self._crews = hire_crews(stage, self._rules)
        violation = ""
        try:
            for line in self._first_steps:
                stage.do(line)
            self._work_roughly(rough_s)
            if idle_hours:
                stage.play(idle_hours * 3_600_000)
                stage.tally["idle_ms"] = idle_hours * 3_600_000
                self._work_roughly(rough_s)
            self._call_lineman()
            self._work_calmly()
        except Violation as error:
            violation = str(error)
        finally:
            opened.release()
        stage.tally.update(episodes=1, all_ms=stage.now_ms, trains=self._rules.trains.total())
        history = list(world.timeline.history)[-_EVENTS_SHOWN:]
        return Outcome(stage.tally, self._text(stage.script()), history, violation)

    def _text(self, steps):
        # A scenario must expect something. Whoever keeps this one says what.
        return "\n".join([*self._head, *steps, f"expect {self._a_board}.flash idle within 2 s", ""])

    def _work_roughly(self, rough_s):
        """Each time with another mix: with every fault at once, few trains would run."""
        stage = self._stage
        set_to_work(stage, self._crews, carelessness=stage.pick((0, 0.05, 0.2, 0.4)))
        for kind in faults.kinds_for(self._world):
            if stage.chance(0.6):
                stage.hire(faults.keep_striking(stage, kind, stage.pick((1000, 5000, 20_000))))
        stage.play(rough_s * (3000 if self._world.layout.routes else 1000))  # its trains are slow
        stage.dismiss()
        for crew in self._crews:
            crew.let_go()
        faults.mend_all(stage)

    def _call_lineman(self):
        stage = self._stage
        stage.play(1000)
        self._rules.suspended = True
        stage.hire(*[crew.clear_line() for crew in self._crews])
        stage.play(3000)
        stage.hire(*[crew.reset() for crew in self._crews])
        stage.play(8000)
        self._rules.resume()

    def _work_calmly(self):
        """No fault may leave an instrument beyond the lineman's help."""
        trains = self._rules.trains
        before = trains.copy()

        def waiting():
            return [c.section for c in self._crews if trains[c.section] == before[c.section]]

        set_to_work(self._stage, self._crews, carelessness=0)
        self._stage.play(_CALM_MS, until=lambda: not waiting())
        require(not waiting(), f"after the lineman's reset, no train passes {waiting()}")
