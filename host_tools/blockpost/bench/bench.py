"""Runs the emulated boards in a thread of their own, at the pace of the wall's clock."""

import queue
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from blockpost_firmware.console import LONGEST_WAIT_MS

from ..layout.model import Layout
from ..problems import UserError
from ..rigs.choice import open_rig
from ..scenario.names import Names
from ..scenario.parser import parse_steps
from ..world.timeline import Happening
from ..world.world import World
from .cable import Cable
from .ports import SocketPort, TerminalPort

_SERVE_US = 2000
_SERVE_SELDOM_US = 10_000
_TURN_US = 10_000
_PATIENCE_S = 1.0
_GLANCE_S = 0.0005
_BLANK_BOOT_US = 300_000


class _Closed(BaseException):
    """Unwinds a step that is still running."""


class Bench:
    """`blank` boards hold only MicroPython. `fast` ones hurry through a test's waits."""

    def __init__(
        self,
        layout: Layout,
        rig_name: str = "sim",
        *,
        blank: bool = False,
        pty: bool = False,
        fast: bool = False,
    ) -> None:
        self._rig = open_rig(rig_name)
        if blank and self._rig.name != "chip":
            raise UserError("Only the chip rig has MicroPython's prompt. Add --rig chip.")
        if why := self._rig.why_unfit(layout):
            raise UserError(f"{why[0].upper()}{why[1:]}.")
        self.world = World(layout)  # for the bench's own thread, once that runs
        self._blank, self._pty, self._fast = blank, pty, fast
        self._cables: dict[str, Cable] = {}
        self._jobs: queue.SimpleQueue[tuple[Callable[[], object], Future[None]]]
        self._jobs = queue.SimpleQueue()
        self._closing = self._working = False
        self._thread = threading.Thread(target=self._live, name="bench", daemon=True)
        self._started: Future[None] = Future()
        #: It is done when the bench has stopped, and holds the error if one stopped it.
        self.stopped: Future[None] = Future()
        self._paced = (time.monotonic(), 0)

    @property
    def ports(self) -> list[str]:
        """As --port takes them."""
        return [f"{name}={cable.port.address}" for name, cable in self._cables.items()]

    def __enter__(self) -> Self:
        self._thread.start()
        self._started.result()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing = True
        self._thread.join()
        self.stopped.result()

    def start_doing(self, text: str) -> Future[None]:
        """Carry out scenario steps on the bench's handles, lines and power."""

        def work() -> None:
            for step in parse_steps(self.world, text):
                step.run()

        done: Future[None] = Future()
        self._jobs.put((work, done))
        if self.stopped.done():
            self._drop_jobs()
        return done

    def do(self, text: str) -> None:
        self.start_doing(text).result()

    def value(self, name: str) -> str:
        return Names(self.world).signal(name).value

    def _live(self) -> None:
        try:
            with ExitStack() as stack:
                stack.callback(self._rig.release)
                self._set_up(stack)
                self._started.set_result(None)
                while True:
                    self._take_turn()
        except _Closed:
            self.stopped.set_result(None)
        except Exception as error:
            (self.stopped if self._started.done() else self._started).set_exception(error)
        self._drop_jobs()

    def _drop_jobs(self) -> None:
        while not self._jobs.empty():
            self._jobs.get()[1].cancel()

    def _set_up(self, stack: ExitStack) -> None:
        world = self.world
        world.fit_processors(self._rig)
        if self._blank:
            for board in world.boards.values():
                board.processor.write_files({})
                board.power_on()
            world.run(_BLANK_BOOT_US)
        else:
            world.power_on(world.boards.values())
        if self._pty:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="blockpost-")))
        for name, board in world.boards.items():
            port = TerminalPort(folder / name) if self._pty else SocketPort()
            stack.callback(port.close)
            self._cables[name] = Cable(board, port, self._attend_soon)
        world.watches_consoles = False
        world.timeline.history_watchers.append(self._notice)
        world.timeline.after(0, self._serve)

    def _take_turn(self) -> None:
        if self._jobs.empty():
            self.world.run(_TURN_US)
            return
        work, done = self._jobs.get()
        self._working = True
        try:
            work()
            done.set_result(None)
        except Exception as error:
            done.set_exception(error)
        finally:
            self._working = False
            done.cancel()

    def _notice(self, happening: Happening) -> None:
        if happening.kind in ("restart", "power"):
            self._cables[happening.subject].pull()

    def _serve(self) -> None:
        """It recurs in the world's own time, so the ports are served during every step too."""
        self._attend()
        talking = any(c.port.is_open and not c.is_timed for c in self._cables.values())
        self.world.timeline.after(_SERVE_US if talking else _SERVE_SELDOM_US, self._serve)

    def _attend_soon(self) -> None:
        self.world.timeline.after(0, self._attend)

    def _attend(self) -> None:
        in_use = self._carry()
        if in_use and all(cable.awaits_host for cable in in_use):
            self._await_host(in_use)
        lately_us = self.world.timeline.now_us - 1000 * LONGEST_WAIT_MS
        waited_for = any(
            c.is_timed and not c.awaits_host and c.asked_us > lately_us for c in in_use
        )
        if not (self._fast and (waited_for or (self._working and not in_use))):
            self._keep_pace()

    def _carry(self) -> list[Cable]:
        if self._closing:
            raise _Closed
        for cable in self._cables.values():
            cable.carry(self.world.timeline.now_us)
        return [cable for cable in self._cables.values() if cable.port.is_open]

    def _await_host(self, in_use: list[Cable]) -> None:
        """Time stands still for a test that is about to go on, however busy the computer is."""
        end_s = time.monotonic() + _PATIENCE_S
        while all(c.is_timed for c in in_use) and any(c.awaits_host for c in in_use):
            if time.monotonic() > end_s:
                in_use[0].is_timed = in_use[0].awaits_host = False
            time.sleep(_GLANCE_S)
            self._carry()

    def _keep_pace(self) -> None:
        """A bench that has fallen behind does not hurry to catch up."""
        then_s, then_us = self._paced
        now_us = self.world.timeline.now_us
        due_s = then_s + min(now_us - then_us, _SERVE_SELDOM_US) / 1e6
        now_s = time.monotonic()
        if due_s > now_s:
            time.sleep(due_s - now_s)
        self._paced = (max(due_s, now_s - _TURN_US / 1e6), now_us)
