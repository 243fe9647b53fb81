"""The train register: what a signaller would have written down."""

import itertools
import time
from collections import deque
from typing import Any

from blockpost_firmware.instruments.declare import TRACK, Input

from ..demo.faces import label
from ..layout.model import InstrumentPlan
from ..world.timeline import Happening
from ..world.world import World

_KEPT_ENTRIES = 60
_CHANGES = {
    ("lower_needle", "line_clear"): "Line clear given to {far}",
    ("lower_needle", "train_on_line"): "Train on line from {far}",
    ("lower_needle", "line_blocked"): "Section from {far} given back",
    ("sent_needle", "clear"): "Consent given to {far}",
    ("field", "unblocked"): "Field unblocked by {far}",
    ("field", "blocked"): "Field blocked",
    ("treadle", "on"): "Train left for {far}",
    ("arrival_treadle", "on"): "Train arrived from {far}",
    ("rail_2", "on"): "Train passed the {name} signal",
    ("overrun_alarm", "on"): "Overrun alarm at the {name} signal",
    ("stuck_alarm", "on"): "The block relay has stuck",
}


def detail(happening: Happening) -> str:
    """A console event's own words."""
    return happening.text.removeprefix(f"{happening.kind}: ")


def heard_code(happening: Happening) -> str:
    return detail(happening).partition(":")[0].partition(",")[0]


class Sightings:
    """Tells a new train on a treadle or a rail from one more axle of the last."""

    def __init__(self) -> None:
        self._last_us: dict[str, int] = {}

    def is_another_axle(self, plan: InstrumentPlan, port: str, happening: Happening) -> bool:
        wiring = plan.inputs.get(port)
        if not (wiring and isinstance(wiring.port, Input) and wiring.port.kind == TRACK):
            return False
        last_us = self._last_us.get(happening.subject)
        self._last_us[happening.subject] = happening.time_us
        hold_us = int(plan.options.get("hold_time", 0)) * 1000
        return last_us is not None and happening.time_us - last_us < hold_us


class Register:
    def __init__(self, world: World) -> None:
        self._instruments = world.layout.instruments()
        self._entries: deque[dict[str, Any]] = deque(maxlen=_KEPT_ENTRIES)
        self._numbers = itertools.count(1)
        self._sightings = Sightings()
        self._staffs = {
            path: world.timeline.signals[f"{path}.staffs"].value
            for path in world.mechanisms.columns
        }
        world.timeline.history_watchers.append(self._note)

    def shown(self) -> list[dict[str, Any]]:
        return list(self._entries)

    def _note(self, happening: Happening) -> None:
        path, _, port = happening.subject.rpartition(".")
        if happening.kind == "change" and path in self._instruments:
            self._note_change(self._instruments[path], port, happening)
        elif plan := self._instruments.get(happening.subject):
            self._note_event(plan, happening)

    def _note_change(self, plan: InstrumentPlan, port: str, happening: Happening) -> None:
        if self._sightings.is_another_axle(plan, port, happening):
            return
        if port == "staffs" and plan.path in self._staffs:
            before, self._staffs[plan.path] = self._staffs[plan.path], happening.text
            moved = "drawn" if int(happening.text) < int(before) else "put in"
            self._write(plan, "move", f"Staff {plan.line} {moved}")
        elif text := _CHANGES.get((port, happening.text)):
            kind = "warning" if port.endswith("_alarm") else "move"
            self._write(plan, kind, text.format(far=plan.far_box, name=plan.name))

    def _note_event(self, plan: InstrumentPlan, happening: Happening) -> None:
        text = detail(happening)
        if happening.kind == "code":
            code, _, meaning = text.partition(": ")
            held = " (last beat held)" if "," in code else ""
            self._write(plan, "code", meaning + held, heard_code(happening))
        elif happening.kind == "seal":
            key, _, count = text.partition(", ")
            self._write(plan, "warning", f"Seal broken: {label(key)}, use no. {count}")
        elif happening.kind in ("fault", "refused"):
            self._write(plan, "warning", text)

    def _write(self, plan: InstrumentPlan, kind: str, text: str, code: str = "") -> None:
        self._entries.append(
            {
                "number": next(self._numbers),
                "time": time.strftime("%H:%M:%S"),
                "instrument": plan.path,
                "kind": kind,
                "code": code,
                "text": text,
            }
        )
