"""The whole bench: keeps every processor and the world outside its pins in step."""

from collections.abc import Callable, Iterable

from ..build.board_files import board_files, data_files
from ..layout.model import Layout
from ..rigs.processor import NEVER, Rig
from .board import SCAN_US, Board
from .line import Line
from .mechanisms import Mechanisms
from .rota import Rota
from .timeline import Timeline

_LONGEST_BOOT_US = 20_000_000
_UNWATCHED_BOOT_US = 2_000_000
_SETTLE_US = 150_000  # for the needles' first pulses
_ALERT_US = 20_000  # after a change, the answer is timed finely


Run = Callable[[float, Callable[[], bool] | None], bool]


class StartError(Exception):
    """A board did not come up."""


class World:
    def __init__(self, layout: Layout) -> None:
        """It can be asked for names at once; `start` brings it to life."""
        self.layout = layout
        self.timeline = timeline = Timeline()
        self.boards = {name: Board(timeline, plan) for name, plan in layout.boards.items()}
        self.lines = {
            name: Line(timeline, plan, self.boards)
            for name, plan in layout.lines.items()
            if not plan.internal
        }
        self.controls = {n: c for board in self.boards.values() for n, c in board.controls.items()}
        self.devices = {n: d for board in self.boards.values() for n, d in board.devices.items()}
        self.mechanisms = Mechanisms(layout, self)
        #: For each remote track input, the word that a scenario repeats in the bridge's place.
        self.kept_feeds: dict[str, str] = {}
        #: False if the consoles belong to other programs, so that nothing may be typed there.
        self.watches_consoles = True
        self._run_elsewhere: Run | None = None

    def hand_over(self, run: Run) -> None:
        """Attached boards keep the time from now on."""
        self._run_elsewhere = run

    def start(self, rig: Rig) -> None:
        self.fit_processors(rig)
        self.power_on(self.boards.values())

    def fit_processors(self, rig: Rig) -> None:
        self._rig = rig
        files_of = board_files if rig.needs_compiled_firmware else data_files
        for board in self.boards.values():
            board.fit_processor(rig, files_of(self.layout, board.plan))

    def power_on(self, boards: Iterable[Board]) -> None:
        """Returns once they run. A board that has halted runs too, and says why."""
        starting = [board for board in boards if not board.powered]
        answered = {}
        for board in starting:
            board.power_on()
            if board.console.host == "reading" and self.watches_consoles:
                answered[board] = board.console.states_answered
                board.type(b"state\r")

        def silent() -> list[str]:
            return [
                b.plan.name for b, count in answered.items() if b.console.states_answered == count
            ]

        if not self.run(_LONGEST_BOOT_US, until=lambda: not silent()):
            raise StartError(f"board {', '.join(silent())} did not start")
        if starting:
            self.run(_SETTLE_US if len(answered) == len(starting) else _UNWATCHED_BOOT_US)

    def run(self, duration_us: float, until: Callable[[], bool] | None = None) -> bool:
        """Let time pass, and stop early when `until` is true. Returns whether it became so."""
        if self._run_elsewhere:
            return self._run_elsewhere(duration_us, until)
        timeline = self.timeline
        end_us = timeline.now_us + round(duration_us)
        step = self._skip_ahead if self._rig.idle_step_us == NEVER else self._keep_lockstep
        rota = Rota([board for board in self.boards.values() if board.powered])
        while not (until and until()):
            if timeline.now_us >= end_us:
                return False
            if step(rota, end_us, until):
                break
        return True

    def _step(self, boards: list[Board], until_us: int) -> None:
        now_us = self.timeline.now_us
        due = [b for b in boards if b.processor.quiet_until_us <= now_us or b.is_stirred()]
        for board in due:
            board.begin_step(until_us)
        for board in due:
            board.end_step()

    def _keep_lockstep(self, rota: Rota, end_us: int, _until: object) -> bool:
        timeline = self.timeline
        boards = rota.awake(timeline.now_us)
        busy = any(timeline.now_us < board.stirred_until_us + _ALERT_US for board in boards)
        step_us = self._rig.busy_step_us if busy else self._rig.idle_step_us
        timeline.advance_to(timeline.now_us)
        until_us = min(end_us, timeline.now_us + step_us, timeline.next_due_us())
        self._step(boards, until_us)
        timeline.advance_to(until_us)
        return False

    def _skip_ahead(self, rota: Rota, end_us: int, until: Callable[[], bool] | None) -> bool:
        """True if `until` came true at this instant, so that no time has passed."""
        timeline = self.timeline
        now_us = timeline.now_us
        timeline.advance_to(now_us)
        self._step(rota.awake(now_us), now_us)
        timeline.advance_to(now_us)
        if until and until():
            return True
        next_scan_us = (now_us // SCAN_US + 1) * SCAN_US
        timeline.advance_to(min(end_us, timeline.next_due_us(), rota.next_step_us(next_scan_us)))
        return False
