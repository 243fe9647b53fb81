"""Lets a person work simulated boards while the bridge runs, by typing scenario steps."""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Queue
from typing import Any, cast

from ..problems import FileError, quote
from ..scenario.parser import parse_steps
from ..scenario.step import ExpectationError
from ..world.world import World

log = logging.getLogger(__name__)

_LONGEST_LINE = 2000
_MOST_WAITING = 100


class _PacedWorld:
    """To a step it is the world, but its time passes with the clock on the wall."""

    def __init__(self, world: World, pass_a_moment: Callable[[], None]) -> None:
        self._world = world
        self._pass_a_moment = pass_a_moment

    def __getattr__(self, name: str) -> Any:
        return getattr(self._world, name)

    def run(self, duration_us: float, until: Callable[[], bool] | None = None) -> bool:
        timeline = self._world.timeline
        end_us = timeline.now_us + duration_us
        while not (until and until()):
            if timeline.now_us >= end_us:
                return False
            self._pass_a_moment()
        return True


class Keyboard:
    def __init__(self, world: World, pass_a_moment: Callable[[], None]) -> None:
        self._world = cast(World, _PacedWorld(world, pass_a_moment))
        self._lines: Queue[bytes] = Queue(_MOST_WAITING)
        if sys.platform != "win32":
            signal.signal(signal.SIGTTIN, signal.SIG_IGN)  # or a job in the background would stop
        threading.Thread(target=self._read, daemon=True).start()

    def do_next_step(self) -> None:
        """Returns when it is over, or at once if nothing has been typed."""
        if self._lines.empty():
            return
        text = self._lines.get().decode(errors="replace").strip()
        try:
            for step in parse_steps(self._world, text):
                step.run()
                log.info("done: %s", quote(text))
        except FileError as error:
            for problem in error.problems:
                log.warning("failed: %s: %s. %s", quote(text), problem.cause, problem.suggestion)
        except ExpectationError as error:
            log.warning("failed: %s: %s", quote(text), " ".join(str(error).split()))

    def _read(self) -> None:
        # Unbuffered: Python cannot end while a thread waits inside a buffered reader.
        with suppress(OSError), os.fdopen(0, "rb", buffering=0, closefd=False) as typed:
            while line := typed.readline(_LONGEST_LINE):
                self._lines.put(line)
