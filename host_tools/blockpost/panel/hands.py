"""Turns the visitors' orders into movements of handles, staffs and trains."""

import re
import time
from collections import defaultdict
from collections.abc import Callable, Iterator

from blockpost_firmware.instruments.declare import BETWEEN, STOP, TRACK, Input
from blockpost_firmware.rhythm import LONGEST_PAUSE_MS

from ..layout.code_books import read_code
from ..layout.model import InstrumentPlan
from ..live import LiveWorld
from ..world.controls import Control
from ..world.mechanisms.movements import Hand, Movement, Pause
from ..world.mechanisms.trains import AWAY
from .kiosk import Kiosk
from .reasons import Reasons
from .stage import Order, Seat
from .traffic import runs_by_itself

SILENCE_S = 3.0  # after which a browser is taken to have vanished
_MOST_WAITING = 12  # movements of one hand
_SETTLE_US = 60_000
_PRESS_US = 70_000  # beyond qualify_time, so that the quickest click counts
_BEAT_US = 300_000
_GAP_IN_BEATS = 3
_SHORT_CODE = re.compile(r"[1-5](-[1-5])?")  # the guide's codes may not be in the layout's book
_RAIL_US = 300_000
_HALF_WAVE_US = 42_000  # a hand generator at 12 Hz
_MOST_TRAINS = 6
_TRAIN_LENGTH_M = 60.0
_TRAIN_SPEED_M_S = 30.0
# Staffs, trains, lamps and relays work the inputs that start so, and no finger does.
_MECHANISM_INPUTS = ("lift", "drum", "slot_", "slide", "star_wheel", "rail_", "lamp_", "relay_")
_LINEMANS_INPUTS = ("lineman_key", "transfer_key", "gauge")
_STAFF_CONTACTS = ("drum", "slot_1", "star_wheel")


class Hands:
    """Each instrument has one, so that its moves keep their order."""

    def __init__(self, live: LiveWorld, reasons: Reasons, kiosk: Kiosk | None) -> None:
        self._live = live
        self._world = world = live.world
        self._reasons = reasons
        self._instruments = {
            path: plan
            for path, plan in world.layout.instruments().items()
            if not kiosk or plan.board in kiosk.boxes
        }
        self._withheld = _MECHANISM_INPUTS + (_LINEMANS_INPUTS if kiosk else ())
        self._hands: dict[str, Hand] = defaultdict(lambda: Hand(world.timeline))
        self._holders: dict[str, Seat] = {}
        self._code_ends_us: dict[str, int] = defaultdict(int)

    def ways(self, target: str) -> list[str]:
        """The orders that a port, an instrument or a route takes."""
        if track := self._world.mechanisms.tracks.get(target):
            rails = [rail.signal.name for post in track.posts for rail in post.rails]
            real = self._live.mirrors_boards
            return ["send_train"] if not real and all(map(self._reaches, rails)) else []
        if target in self._instruments:
            return list(self._instrument_ways(target))
        path, _, name = target.rpartition(".")
        if not self._reaches(target) or name.startswith(self._withheld):
            return []
        port = self._instruments[path].inputs[name].port
        if isinstance(port, Input) and port.kind == TRACK and name.endswith("treadle"):
            return ["pass"]
        return ["hold"] if "on" in self._world.controls[target].signal.values else ["set"]

    def obey(self, seat: Seat, order: Order) -> None:
        """An order that cannot be carried out is dropped: the page offers no such thing."""
        action, target, value = order
        if action == "let_go" and target in self._holders:
            self._let_go(target)
        elif action not in self.ways(target):
            return
        elif action == "send_train":
            self._send_train(target)
        else:
            self._begin(seat, action, target, value)

    def release_abandoned(self) -> None:
        for port, seat in list(self._holders.items()):
            if not seat.is_taken or time.monotonic() - seat.heard_s > SILENCE_S:
                self._let_go(port)

    def _reaches(self, port: str) -> bool:
        return (
            port.rpartition(".")[0] in self._instruments
            and port in self._world.controls
            and self._live.may_operate(port)
        )

    def _instrument_ways(self, path: str) -> Iterator[str]:
        if self._reaches(f"{path}.plunger"):
            yield "ring"
        if path in self._world.mechanisms.posts and self._reaches(f"{path}.rail_1"):
            yield "pass"
        has_column = path in self._world.mechanisms.columns
        if has_column and any(self._reaches(f"{path}.{name}") for name in _STAFF_CONTACTS):
            yield from ("withdraw", "insert")

    def _begin(self, seat: Seat, action: str, target: str, value: str) -> None:
        plan = self._instruments.get(target) or self._instruments[target.rpartition(".")[0]]
        hand = self._hands[plan.path]
        if len(hand.movements) >= _MOST_WAITING:
            return
        if movement := self._movement(seat, plan, Order(action, target, value)):
            self._reasons.remark(plan.path)
            hand.begin(movement)

    def _movement(self, seat: Seat, plan: InstrumentPlan, order: Order) -> Movement | None:
        action, target, value = order
        if target == plan.path:
            if action == "ring":
                is_code = value in plan.code_book or _SHORT_CODE.fullmatch(value)
                return self._ring(plan, value) if is_code else None
            moves: dict[str, Callable[[InstrumentPlan], Movement]] = {
                "withdraw": self._withdraw,
                "insert": self._insert,
                "pass": self._pass_post,
            }
            return moves[action](plan)
        control = self._world.controls[target]
        if action == "pass":
            return self._pass_treadle(plan, control)
        if action == "set":
            is_position = value in control.signal.values and value != BETWEEN
            return _move(control, value, _SETTLE_US) if is_position else None
        was_held, self._holders[target] = target in self._holders, seat
        if was_held:
            return None
        if target.endswith(".generator"):
            self._hands[target].begin(self._generate(control))
            return None
        return _move(control, "on", _press_us(plan))

    def _let_go(self, port: str) -> None:
        del self._holders[port]
        control = self._world.controls[port]
        self._hands[port.rpartition(".")[0]].begin(_move(control, "off", _SETTLE_US))

    def _generate(self, contact: Control) -> Movement:
        while contact.signal.name in self._holders:
            yield from _move(contact, "on", _HALF_WAVE_US)
            yield from _move(contact, "off", _HALF_WAVE_US)

    def _ring(self, plan: InstrumentPlan, code: str) -> Movement:
        timeline = self._world.timeline
        plunger = self._world.controls[f"{plan.path}.plunger"]
        self._holders.pop(plunger.signal.name, None)
        yield from _move(plunger, "off", max(0, self._code_ends_us[plan.path] - timeline.now_us))
        down_us = _press_us(plan)
        up_us = max(_SETTLE_US, _BEAT_US - down_us)
        for number, beats in enumerate(read_code(code)):
            yield Pause((_GAP_IN_BEATS - 1) * (down_us + up_us) if number else _SETTLE_US)
            for _ in range(beats):
                yield from _move(plunger, "on", down_us)
                yield from _move(plunger, "off", up_us)
        self._code_ends_us[plan.path] = timeline.now_us + LONGEST_PAUSE_MS * 1000

    def _withdraw(self, plan: InstrumentPlan) -> Movement:
        column = self._world.mechanisms.columns[plan.path]
        held = column.held
        yield from column.withdrawal()
        if held and column.held == held:
            self._reasons.ask_why(plan.path)

    def _insert(self, plan: InstrumentPlan) -> Movement:
        """With no staff of its own section out, the visitor has that of the box's other section."""
        columns = self._world.mechanisms.columns
        here = [columns[plan.path], *[c for c in columns.values() if c.plan.board == plan.board]]
        out = [column.plan.line for column in here if column.out.value != "0"]
        yield from columns[plan.path].insertion(out[0] if out else plan.line)

    def _pass_treadle(self, plan: InstrumentPlan, treadle: Control) -> Movement:
        signal = self._world.timeline.signals.get(f"{plan.path}.signal")
        if treadle.signal.name.endswith(".treadle") and signal and signal.value == STOP:
            self._reasons.remark(plan.path, "the driver waits: the signal is at stop")
            return
        yield from _move(treadle, "on", 2 * _RAIL_US)
        treadle.set("off")

    def _pass_post(self, plan: InstrumentPlan) -> Movement:
        post = self._world.mechanisms.posts[plan.path]
        if any(
            post in t.posts and runs_by_itself(t) for t in self._world.mechanisms.tracks.values()
        ):
            self._reasons.remark(plan.path, "a train is running by itself: wait until it has gone")
            return
        first, second = post.rails
        for rail, value in ((first, "on"), (second, "on"), (first, "off"), (second, "off")):
            yield from _move(rail, value, _RAIL_US)

    def _send_train(self, route: str) -> None:
        track = self._world.mechanisms.tracks[route]
        trains = [track.train(f"{route} {number + 1}") for number in range(_MOST_TRAINS)]
        spare = [train for train in trains if train.motion.value == AWAY]
        if any(t.head_m < 2 * _TRAIN_LENGTH_M for t in trains if t not in spare) or not spare:
            self._reasons.remark(track.posts[0].path, "there is no room for another train yet")
        else:
            spare[0].enter(_TRAIN_LENGTH_M, _TRAIN_SPEED_M_S)


def _press_us(plan: InstrumentPlan) -> int:
    return int(plan.options.get("qualify_time", 0)) * 1000 + _PRESS_US


def _move(control: Control, value: str, then_us: int) -> Movement:
    control.set(value)
    yield Pause(then_us)
