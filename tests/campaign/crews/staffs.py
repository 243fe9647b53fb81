"""Signallers for the train staffs. They draw one whenever the lock lets them."""

from .crew import Crew

_NEXT_STAFF_MS = 1000  # the least that a hand needs between two staffs


class StaffCrew(Crew):
    @property
    def section(self):
        return self.plan.line

    def staff_is_out(self):
        return self.stage[f"{self.plan.line}.staffs_out"] != "0"

    def has_staffs(self):
        return self.stage.world.mechanisms.columns[self.plan.path].held > 0

    def far(self, port):
        return self.stage[f"{self.plan.far_end.path}.{port}"]

    def is_first_end(self):
        return self.plan.path < self.plan.far_end.path

    def clear_line(self):
        yield from super().clear_line()
        yield 200 if self.is_first_end() else 1000
        if self.staff_is_out():
            yield from self.insert()

    def insert(self):
        raise NotImplementedError


class WebbThompsonCrew(StaffCrew):
    HANDLES = ("pointer",)
    BUTTONS = ("plunger", "interrupter")

    def work(self):
        if self.staff_is_out() and self.stage.chance(0.2):
            yield from self.insert()
        elif self.stage.chance(0.9 if self.far("plunger") == "on" else 0.2):
            yield from self._draw()
        else:
            yield from self.press("plunger", self.stage.between(100, 2500))

    def let_go(self):
        super().let_go()
        self._lift(False)

    def reset(self):
        """One end is put in phase with the other, whose plunger is held meanwhile."""
        if self.is_first_end():
            yield from super().reset()
            yield from self.press("plunger", 4000)
        else:
            yield 3500
            yield from super().reset()

    def insert(self):
        if self._slots("off") or not self.plan.options["slots"]:
            self._turn(going_out=False)
        yield _NEXT_STAFF_MS

    def _draw(self):
        self._lift(True)
        while self.has_staffs() and (yield from self.sees("lock", "free", 800)):
            self._turn(going_out=True)
            yield _NEXT_STAFF_MS
        self._lift(False)

    def _lift(self, lifted):
        if "lift" in self.plan.inputs:
            self.set("lift", "on" if lifted else "off")
        else:
            self.set("switch", "on_staff" if lifted else "on_bell")

    def _slots(self, value):
        return [name for name in self.plan.inputs if name[:5] == "slot_" and self[name] == value]

    def _turn(self, going_out):
        contact = "drum"
        if self.plan.options["slots"]:
            contact = self.stage.pick(self._slots("on" if going_out else "off"))
        self.set(contact, "off" if self[contact] == "on" else "on")


class MartinCrew(StaffCrew):
    BUTTONS = ("plunger", "consent_key", "block_key", "crank", "slide")

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self._wheel_goes_to = self["star_wheel"]
        self._owes_block = False

    def work(self):
        stage = self.stage
        if self["lock"] == "free" and self.has_staffs():
            yield from self._draw()
        elif self.staff_is_out() and self.far("slide") == "off" and stage.chance(0.3):
            yield from self.insert()
        elif self.far("crank") == "off" or stage.chance(self.carelessness):
            unblocked = "unblocked" in (self["field"], self.far("field"))
            blocks = stage.chance(0.7 if unblocked or self._owes_block else 0.2)
            self._owes_block &= not blocks
            yield from self._crank("block_key" if blocks else "consent_key")

    def let_go(self):
        if self["star_wheel"] == "between":
            self.set("star_wheel", self._wheel_goes_to)
        super().let_go()

    def insert(self):
        if self.far("star_wheel") != "between":  # else the far box is putting it in
            self._owes_block = True
            yield from self._turn_wheel()

    def _draw(self):
        self.set("slide", "on")
        yield self.pause()
        if not self.stage.chance(self.carelessness):
            yield from self._turn_wheel()
        self.set("slide", "off")
        yield _NEXT_STAFF_MS

    def _turn_wheel(self):
        self._wheel_goes_to = "odd" if self["star_wheel"] == "even" else "even"
        self.set("star_wheel", "between")
        yield self.pause()
        self.set("star_wheel", self._wheel_goes_to)
        yield self.pause()

    def _crank(self, key):
        self.set(key, "on")
        hurried = self.stage.chance(self.carelessness)
        yield from self.press("crank", self.stage.between(100, 1500) if hurried else 2000)
        self.set(key, "off")
