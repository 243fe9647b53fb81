"""Signallers and drivers for Tyer's, Firth and Leake's and Cardani's block."""

from ..rules import exit_treadle
from .crew import Crew

_AXLES_MS = ((60, 90), (60, 340), (60, 90), (60, 0))  # two bogies: on the treadle, and off it
_RUNNING_US = 4_000_000
_NEXT = {"line_blocked": "line_clear", "line_clear": "train_on_line"}


class TyerCrew(Crew):
    HANDLES = ("commutator",)

    def work(self):
        if self["commutator_lock"] == "free" and self.stage.chance(0.5):
            yield from self.turn()
        yield from self.beat()

    def turn(self):
        self.set("commutator", _NEXT.get(self["commutator"], "line_blocked"))
        yield self.pause()


class TrainCrew(Crew):
    """Its drivers take every clear signal, whatever is in the section."""

    @property
    def incoming(self):
        return self.rules.sections[self.plan.far_end.path]

    def actors(self):
        terminus = [] if self.plan.far_end.options["onward"] else [self._arrivals()]
        return [*super().actors(), self._departures(), *terminus]

    def let_go(self):
        super().let_go()
        self.set("treadle", "off")
        self.stage.set(exit_treadle(self.plan), "off")

    def has_train(self):
        """Trains come from the section in rear, or where there is none, from a yard."""
        for rear in self.stage.world.layout.boards[self.plan.board].instruments.values():
            if rear.options.get("onward") == self.plan.name:
                return self._has_arrived(rear)
        return True

    def _has_arrived(self, at):
        if "home_signal" in at.outputs and self.stage[f"{at.path}.home_signal"] != "clear":
            return False
        section = self.rules.sections[at.far_end.path]
        now_us = self.stage.world.timeline.now_us
        return section.occupied and now_us > section.entered_us + _RUNNING_US

    def _departures(self):
        if self.rules.sections[self.plan.path].occupied:  # the crew has come on in mid-work
            yield from self._wait_for_stop()
        while True:
            yield self.stage.between(200, 1500)
            if self["signal"] == "clear" and self.has_train():
                yield from self._run_over(f"{self.plan.path}.treadle")
                yield from self._wait_for_stop()

    def _wait_for_stop(self):
        """Firth and Leake's signal stays off behind its train, until the lever goes back."""
        while not (yield from self.sees("signal", "stop", 1000)):
            pass
        yield 2500

    def _arrivals(self):
        while True:
            yield self.stage.between(200, 3000)
            if self._has_arrived(self.plan.far_end):
                yield from self._run_over(exit_treadle(self.plan))

    def _run_over(self, treadle):
        for on_ms, off_ms in _AXLES_MS:
            yield from self.stage.press(treadle, on_ms)
            yield off_ms


class FirthLeakeCrew(TrainCrew, TyerCrew):
    HANDLES = ("commutator", "lever", "catch", "side_button")

    def work(self):
        if self["indicator"] == "lock_off" and (self["lever"] != "normal" or self.has_train()):
            yield from self._move_lever("reverse" if self["lever"] == "normal" else "normal")
        if self.stage.chance(0.6):
            return
        # The far lever is released only by a Line clear that follows a positive beat.
        yield from self.beat()
        awaited = self["commutator"] == "line_clear" and not self.incoming.occupied
        if self["fault"] == "off" and not awaited:
            self.set("side_button", "on")
            if (yield from self.sees("commutator_lock", "free", 200)):
                yield from self.turn()
            self.set("side_button", "off")

    def _move_lever(self, to):
        self.set("catch", "on")
        if (yield from self.sees("lever_lock", "free", 1000)):
            self.set("lever", "between")
            yield self.pause()
            self.set("lever", to)
        self.set("catch", "off")


class CardaniCrew(TrainCrew):
    HANDLES = ("crank", "lever", "home_lever")

    def work(self):
        if self["signal"] == "stop":
            yield from self._pull("lever", self["needle"] == "clear")
        crank = self["crank"]
        if crank == "normal" and self._may_accept():
            self.set("crank", "consent")
        elif crank == "consent" and self.incoming.occupied:
            self.set("crank", "blocked")
        elif crank == "blocked" and self["crank_lock"] == "free":
            self.set("home_lever", "normal")
            self.set("crank", "normal")
        elif crank == "blocked" and self["home_signal"] == "stop":
            yield from self._pull("home_lever", True)
        yield self.pause()
        if self.stage.chance(0.5):
            yield from self.beat()

    def _may_accept(self):
        far = self.plan.far_end.path
        if self.stage[f"{far}.needle"] == "middle":
            return False  # the last train has not been blocked behind
        both_ways = self.plan.options["single_line"]
        return self.stage.chance(0.5) and not (both_ways and self.stage[f"{far}.crank"] != "normal")

    def _pull(self, lever, wanted):
        self.set(lever, "normal")
        if wanted:
            yield self.pause()
            self.set(lever, "reverse")
