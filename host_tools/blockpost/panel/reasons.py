"""Why an instrument has refused a move, in the firmware's own words."""

from collections import defaultdict, deque
from functools import partial
from typing import Any

from ..world.timeline import Happening
from ..world.world import World
from .register import detail
from .scene import is_unattended

_RELEASES = ("free", "lock_off", "clear")  # after one, what was said may no longer hold
_REMARK_US = 12_000_000
_REPLY_US = 3_000_000


class Reasons:
    def __init__(self, world: World) -> None:
        self._world = world
        self._instruments = world.layout.instruments()
        self._faults: dict[str, list[str]] = defaultdict(list)
        self._remarks: dict[str, tuple[int, list[str]]] = {}
        #: For each board, when it was asked and about what. It answers in that order.
        self._asked: dict[str, deque[tuple[int, str]]] = defaultdict(deque)
        world.timeline.history_watchers.append(self._note)
        for name, board in world.boards.items():
            board.console.watchers.append(partial(self._take_reply, name))
        for path in self._instruments:
            if self._has_fault(path):
                self.ask_why(path)

    def ask_why(self, path: str) -> None:
        plan = self._instruments[path]
        asked = self._asked[plan.board]
        if all(path != earlier for _, earlier in asked):
            asked.append((self._world.timeline.now_us, path))
            self._world.boards[plan.board].type(f"why {plan.name}\r".encode())

    def remark(self, path: str, *texts: str) -> None:
        """Shown for a while. With no texts, it takes the last remark away."""
        self._remarks[path] = (self._world.timeline.now_us + _REMARK_US, list(texts))

    def shown(self) -> dict[str, Any]:
        self._give_up_waiting()
        shown = {}
        for path in self._instruments:
            faults = list(self._faults[path]) if self._has_fault(path) else []
            until_us, remarks = self._remarks.get(path, (0, []))
            remarks = remarks if self._world.timeline.now_us < until_us else []
            if faults or remarks:
                shown[path] = {"faults": faults, "remarks": [r for r in remarks if r not in faults]}
        return shown

    def _has_fault(self, path: str) -> bool:
        return self._world.timeline.signals[f"{path}.fault"].value == "on"

    def _take_reply(self, board: str, message: dict[str, Any]) -> None:
        if message.get("command") == "why" and self._asked[board]:
            reasons = message.get("reasons") or ["nothing is held here"]
            self.remark(self._asked[board].popleft()[1], *reasons)

    def _give_up_waiting(self) -> None:
        for board, asked in self._asked.items():
            while asked and self._world.timeline.now_us > asked[0][0] + _REPLY_US:
                self.remark(asked.popleft()[1], f"board {board} gave no answer")

    def _note(self, happening: Happening) -> None:
        path, text = happening.subject, detail(happening)
        if happening.kind == "halted":
            for plan in self._world.layout.boards[path].instruments.values():
                self._faults[plan.path] = [f"halted: {text}"]
        elif path.endswith(".fault") and text == "off":
            self._faults.pop(path.removesuffix(".fault"), None)
        elif happening.kind == "change" and text in _RELEASES:
            self._remarks.pop(path.rpartition(".")[0], None)
        elif path not in self._instruments:
            return
        elif happening.kind == "fault" and text not in self._faults[path]:
            self._faults[path].append(text)
        elif happening.kind == "cleared" and text in self._faults[path]:
            self._faults[path].remove(text)
        elif happening.kind in ("refused", "staff"):
            self.remark(path, text)
            plan = self._instruments[path]
            if is_unattended(plan) and plan.far_end:  # the visitor may not see that instrument
                self.remark(plan.far_end.path, f"box {plan.box}: {text}")
