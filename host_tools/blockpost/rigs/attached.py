"""The `serial` rig: boards on USB, with their inputs overridden from the console."""

from collections.abc import Iterable
from contextlib import ExitStack
from functools import partial

from blockpost_firmware.rhythm import LONGEST_PAUSE_MS

from ..scenario.parser import Scenario
from ..usb.boards import Boards, connect
from ..usb.holding import holding
from ..usb.mirror import Mirror
from ..world.world import World
from .processor import CannotRun, ScenarioRig

_SETTLE_MS = 300


class SerialRig(ScenarioRig):
    name = "serial"
    clock = "on the boards"

    def __init__(self, ports: Iterable[str] = ()) -> None:
        self._ports = list(ports)
        self._stack = ExitStack()

    def begin(self, scenario: Scenario) -> None:
        world = scenario.world
        self._boards = boards = self._stack.enter_context(connect(world.layout, self._ports))
        for step in scenario.steps:
            self.admit(step.text, step.beyond_usb)
        if scenario.alters_layout and boards.differences():
            raise CannotRun("it changes options or fits inputs, and the boards run without them")
        boards.require_up_to_date()
        boards.require_remote("The serial rig")
        self._stack.enter_context(holding(boards))
        _TrialMirror(world, boards).bring_to_rest()
        self._counters = boards.ask_all("stats")

    def admit(self, text: str, beyond_usb: str) -> None:
        if beyond_usb:
            raise CannotRun(f"the serial rig cannot {beyond_usb}: {text}")

    def finish(self) -> str:
        found = []
        for name, after in self._boards.ask_all("stats").items():
            before = self._counters[name].reply
            faults, rests = (after.reply[key] - before[key] for key in ("faults", "rests"))
            found.append(f"{name}: faults {faults}, coil rests {rests}")
        return "; ".join(found)

    def release(self) -> None:
        self._stack.close()


class _TrialMirror(Mirror):
    """The world has the say over every input but those that another board's wire works."""

    def __init__(self, world: World, boards: Boards) -> None:
        super().__init__(world, boards)
        for path, control in world.controls.items():
            control.moved_by = control.signal.set
            control.signal.watchers.insert(0, partial(self._pass_on, path))

    def bring_to_rest(self) -> None:
        world = self._world
        for board in world.boards.values():
            for path in board.controls:
                if path in world.controls:
                    self._pass_on(path)
                else:
                    self._move(path, "unset")
        self._boards.wait(lambda: not self._orders)
        self._moves.clear()
        # A bell code or a treadle from before must have run its course.
        holds_ms = [i.options.get("hold_time", 0) for i in world.layout.instruments().values()]
        self.run(max(LONGEST_PAUSE_MS, *holds_ms) * 1000)
        self._boards.ask_all("trial")
        self.read_state()
        self.run(_SETTLE_MS * 1000)
        for device in world.devices.values():
            device.strokes = 0
        for board in world.boards.values():
            board.console.unread.clear()
        world.timeline.history.clear()

    def _pass_on(self, path: str) -> None:
        self._move(path, "set", self._world.controls[path].signal.value)
