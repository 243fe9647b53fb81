"""The Nord-Sud's staff: one who starts the trains, and one at the terminus."""

from .crew import Crew

_KEYS = {"first": ("departure_key",), "last": ("terminus_key",)}
_MOST_TRAINS = 6


class NordSudCrew(Crew):
    @property
    def BUTTONS(self):  # noqa: N802
        return _KEYS.get(self.plan.options["post"], ())

    def actors(self):
        return super().actors() if self.BUTTONS else []

    def work(self):
        if self.plan.options["post"] == "last":
            if self["bell_1"] == "on" or self["bell_2"] == "on":
                self.set("terminus_key", "on" if self["bell_1"] == "on" else "off")
            return
        if self["rail_1"] == self["rail_2"] == "off" and self._has_room():
            self._start_train()
        if self["aspect"] == "double_red":
            yield from self.press("departure_key", self.pause())

    def clear_line(self):
        if self.plan.options["post"] == "first":
            for name in self._trains():
                self.stage.do(f"train {name} lift")
        yield from super().clear_line()

    def _trains(self):
        (track,) = self.stage.world.mechanisms.tracks.values()
        return track.trains

    def _has_room(self):
        on_line = [train for train in self._trains().values() if train.motion.value != "away"]
        return all(train.head_m > train.length_m + 30 for train in on_line)

    def _start_train(self):
        stage = self.stage
        trains = self._trains()
        for name in (f"T{number + 1}" for number in range(_MOST_TRAINS)):
            if name not in trains or trains[name].motion.value == "away":
                length_m, speed = stage.between(10, 90), stage.between(8, 30)
                stage.do(f"train {name} enter length {length_m:.0f} m speed {speed:.0f} m/s")
                return
