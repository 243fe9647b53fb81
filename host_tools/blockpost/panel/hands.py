"""Which orders the visitors may give, and who is holding what."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator

from blockpost_firmware.instruments.declare import BETWEEN, TRACK, Input

from ..layout.model import InstrumentPlan
from ..live import LiveWorld
from ..world.controls import Control
from ..world.mechanisms.movements import Hand, Movement
from .kiosk import Kiosk
from .moves import Moves, generate, move, press_us
from .reasons import Reasons
from .stage import Order, Seat

SILENCE_S = 3.0  # after which a browser is taken to have vanished
_MOST_WAITING = 12  # movements of one hand
_SHORT_CODE = re.compile(r"[1-5](-[1-5])?")  # the guide's codes may not be in the layout's book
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
        self._moves = Moves(world, reasons)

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
            self._moves.send_train(target)
        else:
            self._begin(seat, action, target, value)

    def release_abandoned(self, everyone_has_left: bool) -> None:
        for port, seat in list(self._holders.items()):
            if (
                everyone_has_left
                or not seat.is_taken
                or time.monotonic() - seat.heard_s > SILENCE_S
            ):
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
        if action == "ring":
            return self._ring(plan, value)
        if target == plan.path:
            moves = self._moves
            whole = {"withdraw": moves.withdraw, "insert": moves.insert, "pass": moves.pass_post}
            return whole[action](plan)
        control = self._world.controls[target]
        if action == "set":
            is_position = value in control.signal.values and value != BETWEEN
            return move(control, value) if is_position else None
        if self._is_held_by_another(target):
            return None
        if action == "pass":
            return self._moves.pass_treadle(plan, control)
        return self._hold(seat, plan, control)

    def _ring(self, plan: InstrumentPlan, code: str) -> Movement | None:
        plunger = f"{plan.path}.plunger"
        is_code = code in plan.code_book or _SHORT_CODE.fullmatch(code)
        if not is_code or self._is_held_by_another(plunger):
            return None
        self._holders.pop(plunger, None)
        return self._moves.ring(plan, code)

    def _hold(self, seat: Seat, plan: InstrumentPlan, control: Control) -> Movement | None:
        port = control.signal.name
        was_held, self._holders[port] = port in self._holders, seat
        if not port.endswith(".generator"):
            return None if was_held else move(control, "on", press_us(plan))
        if not self._hands[port].movements:  # the other hand is free for a key
            self._hands[port].begin(generate(control, lambda: port in self._holders))
        return None

    def _is_held_by_another(self, port: str) -> bool:
        """Somebody is pressing the real one, and letting go here would override that hand."""
        is_ours = port in self._holders or self._hands[port.rpartition(".")[0]].movements
        return self._world.controls[port].signal.value == "on" and not is_ours

    def _let_go(self, port: str) -> None:
        del self._holders[port]
        control = self._world.controls[port]
        self._hands[port.rpartition(".")[0]].begin(move(control, "off"))
