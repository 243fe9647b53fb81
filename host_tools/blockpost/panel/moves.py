"""The movements that one click can ask for: beating a code, moving a staff, running a train."""

from collections import defaultdict
from collections.abc import Callable

from blockpost_firmware.instruments.declare import STOP
from blockpost_firmware.rhythm import LONGEST_PAUSE_MS

from ..layout.code_books import read_code
from ..layout.model import InstrumentPlan
from ..world.controls import Control
from ..world.mechanisms.movements import Movement, Pause
from ..world.mechanisms.trains import AWAY
from ..world.world import World
from .reasons import Reasons
from .traffic import runs_by_itself

_SETTLE_US = 60_000
_PRESS_US = 70_000  # beyond qualify_time, so that the quickest click counts
_BEAT_US = 300_000
_GAP_IN_BEATS = 3
_RAIL_US = 300_000
_HALF_WAVE_US = 42_000  # a hand generator at 12 Hz
_MOST_TRAINS = 6
_TRAIN_LENGTH_M = 60.0
_TRAIN_SPEED_M_S = 30.0


def move(control: Control, value: str, then_us: int = _SETTLE_US) -> Movement:
    control.set(value)
    yield Pause(then_us)


def press_us(plan: InstrumentPlan) -> int:
    return int(plan.options.get("qualify_time", 0)) * 1000 + _PRESS_US


def generate(contact: Control, is_turned: Callable[[], bool]) -> Movement:
    while is_turned():
        yield from move(contact, "on", _HALF_WAVE_US)
        yield from move(contact, "off", _HALF_WAVE_US)


class Moves:
    def __init__(self, world: World, reasons: Reasons) -> None:
        self._world = world
        self._mechanisms = world.mechanisms
        self._reasons = reasons
        self._code_ends_us: dict[str, int] = defaultdict(int)

    def ring(self, plan: InstrumentPlan, code: str) -> Movement:
        timeline = self._world.timeline
        plunger = self._world.controls[f"{plan.path}.plunger"]
        yield from move(plunger, "off", max(0, self._code_ends_us[plan.path] - timeline.now_us))
        down_us = press_us(plan)
        up_us = max(_SETTLE_US, _BEAT_US - down_us)
        for number, beats in enumerate(read_code(code)):
            yield Pause((_GAP_IN_BEATS - 1) * (down_us + up_us) if number else _SETTLE_US)
            for _ in range(beats):
                yield from move(plunger, "on", down_us)
                yield from move(plunger, "off", up_us)
        self._code_ends_us[plan.path] = timeline.now_us + LONGEST_PAUSE_MS * 1000

    def withdraw(self, plan: InstrumentPlan) -> Movement:
        column = self._mechanisms.columns[plan.path]
        held = column.held
        yield from column.withdrawal()
        if held and column.held == held:
            self._reasons.ask_why(plan.path)

    def insert(self, plan: InstrumentPlan) -> Movement:
        """With no staff of its own section out, the visitor has that of the box's other section."""
        columns = self._mechanisms.columns
        here = [columns[plan.path], *[c for c in columns.values() if c.plan.board == plan.board]]
        out = [column.plan.line for column in here if column.out.value != "0"]
        yield from columns[plan.path].insertion(out[0] if out else plan.line)

    def pass_treadle(self, plan: InstrumentPlan, treadle: Control) -> Movement:
        signal = self._world.timeline.signals.get(f"{plan.path}.signal")
        if treadle.signal.name.endswith(".treadle") and signal and signal.value == STOP:
            self._reasons.remark(plan.path, "the driver waits: the signal is at stop")
            return
        yield from move(treadle, "on", 2 * _RAIL_US)
        treadle.set("off")

    def pass_post(self, plan: InstrumentPlan) -> Movement:
        post = self._mechanisms.posts[plan.path]
        if any(post in t.posts and runs_by_itself(t) for t in self._mechanisms.tracks.values()):
            self._reasons.remark(plan.path, "a train is running by itself: wait until it has gone")
            return
        first, second = post.rails
        for rail, value in ((first, "on"), (second, "on"), (first, "off"), (second, "off")):
            yield from move(rail, value, _RAIL_US)

    def send_train(self, route: str) -> None:
        track = self._mechanisms.tracks[route]
        trains = [track.train(f"{route} {number + 1}") for number in range(_MOST_TRAINS)]
        spare = [train for train in trains if train.motion.value == AWAY]
        if any(t.head_m < 2 * _TRAIN_LENGTH_M for t in trains if t not in spare) or not spare:
            self._reasons.remark(track.posts[0].path, "there is no room for another train yet")
        else:
            spare[0].enter(_TRAIN_LENGTH_M, _TRAIN_SPEED_M_S)
