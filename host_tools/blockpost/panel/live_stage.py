"""The stage of the layout that the panel was started with. All browsers share it."""

import time
from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from ..layout.model import Layout
from ..live import LiveWorld, open_live
from ..problems import UserError
from ..world.world import StartError
from .cues import read_cues
from .guide import Guide
from .hands import Hands
from .kiosk import Kiosk
from .picture import Picture
from .scripts import guide_script
from .stage import Order, Seat, Stage

_TICK_S = 0.008
_DOZING_S = 0.25
_RETRY_S = 2.0


class LiveStage(Stage):
    _live_world: LiveWorld
    _hands: Hands

    def __init__(
        self, layout: Layout, rig_name: str, ports: Sequence[str], kiosk: Kiosk | None = None
    ) -> None:
        super().__init__()
        self.kiosk = kiosk
        #: Done when the boards first run. If they cannot, it is `ended` that says why.
        self.started: Future[None] = Future()
        self._layout = layout
        self._rig_name = rig_name
        self._ports = ports
        self._script = guide_script(layout)
        self._guide: Guide | None = None
        self._touched_s: float | None = None
        self._starts_afresh = False

    def _run(self) -> None:
        while True:
            try:
                with open_live(self._layout, self._rig_name, self._ports) as live:
                    self._work(live)
            except (UserError, StartError) as error:
                if not self.started.done():
                    raise UserError(str(error)) from error
                self._wait_for_boards(str(error))

    def _work(self, live: LiveWorld) -> None:
        """Returns when it is time to start afresh, which for real boards is never."""
        picture = Picture(live.world)
        self._live_world, self._hands = live, Hands(live, picture.reasons, self.kiosk)
        if cues := read_cues(live.world, self._script):
            self._guide = Guide(live.world, cues)
            picture.parts["guide"] = self._guide.shown
        self._touched_s, self._starts_afresh = None, False
        self._show(picture)
        if not self.started.done():
            self.started.set_result(None)
        while live.mirrors_boards or not (self._starts_afresh or self._is_left_alone()):
            if self._touched_s is None and self.kiosk and self.kiosk.waits_for_visitor:
                self._serve(_DOZING_S)
                continue
            live.keep_up()
            self._hands.release_abandoned(self._is_left_alone())
            self._serve(_TICK_S)

    def _wait_for_boards(self, trouble: str) -> None:
        self._picture = None
        until_s = time.monotonic() + _RETRY_S
        while time.monotonic() < until_s:
            self._serve(_RETRY_S / 4)
            self._send(self._seats, {"trouble": trouble})

    def _is_left_alone(self) -> bool:
        if not self.kiosk or self._touched_s is None:
            return False
        return time.monotonic() - self._touched_s > self.kiosk.idle_s

    def _obey(self, seat: Seat, order: Order) -> None:
        if not self._picture:
            return
        if order.action == "why" and order.target in self._layout.instruments():
            self._picture.reasons.ask_why(order.target)
        if not seat.may_operate:
            return
        self._touched_s = time.monotonic()
        if order.action == "start_afresh":
            self._starts_afresh = True
        elif order.action == "skip" and self._guide:
            self._guide.skip()
        else:
            self._live_world.keep_up()  # so that beats keep their rhythm
            self._hands.obey(seat, order)

    def _whole(self, picture: Picture, seat: Seat) -> dict[str, Any]:
        whole = picture.whole(self._hands.ways if seat.may_operate else lambda target: [])
        whole["scene"]["real"] = self._live_world.mirrors_boards
        return whole
