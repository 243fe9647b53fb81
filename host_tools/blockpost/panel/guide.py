"""Guided mode: follows the visitors through a scenario, and gives the next step."""

from typing import Any

from ..world.timeline import Happening
from ..world.world import World
from .cues import Cue
from .register import heard_code


class Guide:
    def __init__(self, world: World, cues: list[Cue]) -> None:
        self._timeline = world.timeline
        self._cues = cues
        self._index = 0
        #: The last code and where it was heard, if no step was waiting for it.
        self._early_code: tuple[str, str] | None = None
        self._since_us = world.timeline.now_us
        world.timeline.history_watchers.append(self._note)

    def skip(self) -> None:
        """From the last step, go round again."""
        self._index = (self._index + 1) % len(self._cues)
        self._since_us = self._timeline.now_us

    def shown(self) -> dict[str, Any]:
        self._catch_up()
        cue = self._cues[self._index]
        return {
            "commentary": cue.commentary,
            "instruction": cue.instruction,
            "control": cue.control,
            "code": cue.value if cue.kind == "code" and cue.control else "",
            "step": self._index + 1,
            "steps": len(self._cues),
        }

    def _catch_up(self) -> None:
        while True:
            cue = self._cues[self._index]
            waited_s = (self._timeline.now_us - self._since_us) / 1e6
            if not (self._is_met_already(cue) or 0 < cue.patience_s <= waited_s):
                return
            self.skip()

    def _note(self, happening: Happening) -> None:
        is_met = _meets(happening, self._cues[self._index])
        if happening.kind == "code":
            self._early_code = None if is_met else (happening.subject, heard_code(happening))
        if is_met:
            self.skip()
        self._catch_up()

    def _is_met_already(self, cue: Cue) -> bool:
        if cue.kind == "code" and not cue.control and self._early_code == (cue.subject, cue.value):
            self._early_code = None
            return True
        return cue.kind == "value" and self._timeline.signals[cue.subject].value == cue.value


def _meets(happening: Happening, cue: Cue) -> bool:
    if cue.kind == "staff":  # whether or not it moved
        refused = happening.subject == cue.subject and happening.kind in ("refused", "staff")
        return refused or happening.subject == f"{cue.subject}.staffs"
    if (happening.subject, happening.kind) != (cue.subject, cue.kind):
        return False
    if cue.kind == "code":
        return heard_code(happening) == cue.value
    return happening.text == cue.value
