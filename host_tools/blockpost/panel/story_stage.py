"""Plays one story to one browser, on simulated boards of its own."""

import time
from typing import Any

from ..rigs.sim import SimRig
from ..scenario.parser import read_scenario
from ..scenario.runner import run_scenario
from ..scenario.step import Step
from .picture import Picture
from .stage import Order, Seat, Stage
from .stories import Story

FAST = 3.0
_SLICE_US = 20_000
_READING_S_PER_WORD = 0.3
_HEAD_START = 0.5  # this much of a paragraph is read before anything moves
_BEFORE_A_MOVE_S = 0.7
_WAITING_S = 0.1
_LONGEST_CATCH_UP_S = 0.1


class StoryStage(Stage):
    """Its world stands still while the reader catches up, so it runs as under `blockpost run`."""

    def __init__(self, story: Story) -> None:
        super().__init__()
        self._story = story
        self._stalls = dict(story.stalls)
        self._state = "playing"  # or stepping, paused, ended
        self._is_fast = False
        self._commentary = self._telling = self._at = ""
        self._paragraph = 0
        self._unread_s = self._owed_s = 0.0
        self._clock_s = time.monotonic()

    def _run(self) -> None:
        self._scenario = read_scenario(self._story.path)
        result = run_scenario(self._scenario, SimRig(), self._perform)
        if result.outcome != "passed":
            self._commentary = f"The story went wrong. {result.message}"
        self._state, self._telling = "ended", ""
        while True:
            self._serve(_WAITING_S)

    def _perform(self, step: Step) -> None:
        picture = self._picture or self._raise_curtain()
        for line in [line for line in self._stalls if line < step.line]:
            picture.traffic.stall(self._stalls.pop(line))
        if step.commentary:
            self._begin_paragraph(step.commentary)
        elif step.telling:
            self._telling = step.telling
            self._at = ".".join(step.text.split()[1].split(".")[:2])  # if it names an instrument
            self._linger(_BEFORE_A_MOVE_S)
        step.run()

    def _raise_curtain(self) -> Picture:
        picture = Picture(self._scenario.world)
        picture.parts["story"] = self._shown
        self._show(picture)
        self._scenario.world.timeline.after(_SLICE_US, self._keep_pace)
        return picture

    def _begin_paragraph(self, commentary: str) -> None:
        self._linger(self._unread_s, for_reading=True)
        self._commentary, self._telling = commentary, ""
        self._paragraph += 1
        if self._state == "stepping":
            self._state = "paused"
        self._unread_s = _READING_S_PER_WORD * len(commentary.split())
        if self._paragraph < self._paragraphs():
            self._linger(_HEAD_START * self._unread_s, for_reading=True)

    def _keep_pace(self) -> None:
        self._linger(_SLICE_US / 1e6)
        self._scenario.world.timeline.after(_SLICE_US, self._keep_pace)

    def _linger(self, duration_s: float, for_reading: bool = False) -> None:
        """Let this much of the story's time go by. None does while it is paused."""
        self._unread_s = max(0, self._unread_s - duration_s)
        self._owed_s += duration_s
        while self._owed_s > 0 or self._state == "paused":
            if for_reading and self._state == "stepping":
                self._owed_s = 0
                return
            speed = 0 if self._state == "paused" else FAST if self._is_fast else 1
            self._serve(min(_WAITING_S, max(0, self._owed_s) / speed) if speed else _WAITING_S)
            now_s = time.monotonic()
            elapsed_s, self._clock_s = now_s - self._clock_s, now_s
            self._owed_s = max(self._owed_s - elapsed_s * speed, -_LONGEST_CATCH_UP_S * speed)

    def _obey(self, seat: Seat, order: Order) -> None:
        states = {"play": "playing", "pause": "paused", "step": "stepping"}
        if order.action in states and self._state != "ended":
            self._state = states[order.action]
        elif order.action == "fast":
            self._is_fast = order.value == "on"

    def _paragraphs(self) -> int:
        return sum(bool(step.commentary) for step in self._scenario.steps)

    def _shown(self) -> dict[str, Any]:
        return {
            "name": self._story.path.stem,
            "state": self._state,
            "fast": self._is_fast,
            "commentary": self._commentary,
            "telling": self._telling,
            "at": self._at if self._telling else "",
            "paragraph": self._paragraph,
            "paragraphs": self._paragraphs(),
        }

    def _whole(self, picture: Picture, seat: Seat) -> dict[str, Any]:
        """Only the tracks on which something happens are shown."""
        whole = picture.whole(lambda target: [])
        script = " ".join(step.text for step in self._scenario.steps if not step.commentary)
        scene = whole["scene"]
        tracks = [t for t in scene["tracks"] if any(path in script for path in t["instruments"])]
        scene |= {"name": self._story.title, "source": self._story.source, "tracks": tracks}
        return whole
