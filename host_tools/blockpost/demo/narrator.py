"""Tells each step, what flowed on the wires, and what the instruments show afterwards."""

import time

from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from ..scenario.step import Step
from ..world.line import Line
from ..world.timeline import Happening, Signal
from ..world.world import World
from .faces import faces, label, on_show

_READING_S_PER_WORD = 0.22
_STROKE_S = 0.25
_ACTION_S = 0.6
_PAUSE_BETWEEN_GROUPS_US = 500_000


class Narrator:
    def __init__(self, world: World, console: Console, fast: bool) -> None:
        self._world = world
        self._console = console
        self._fast = fast
        self._happenings: list[Happening] = []
        self._currents: dict[str, list[int]] = {}
        self._alternating: set[str] = set()
        self._drawn: list[str] = []
        self._acted = False
        self._on_show = {
            world.timeline.signals[f"{path}.{name}"]: self._where(path)
            for path, instrument in world.layout.instruments().items()
            for name in on_show(instrument)
        }
        world.timeline.history_watchers.append(self._note)

    def perform(self, step: Step) -> None:
        if step.commentary:
            if self._acted or not self._drawn:
                self.draw_instruments()
            self._acted = False
            self._console.print()
            self._console.print(Text(step.commentary, "bold"))
            self._pause(_READING_S_PER_WORD * len(step.commentary.split()))
        elif step.telling:
            self._acted = True
            self._console.print(Text(f"  > {step.telling}", "cyan"))
        self._happenings.clear()
        before = {signal: signal.value for signal in self._on_show}
        step.run()
        self._tell_currents()
        self._tell_bells()
        self._tell_changes(before)
        self._pause(_ACTION_S if step.telling else 0)

    def draw_instruments(self) -> None:
        shown = [signal.value for signal in self._on_show]
        if shown != self._drawn:
            self._drawn = shown
            self._console.print()
            self._console.print(Padding(faces(self._world), (0, 2), expand=False))

    def _note(self, happening: Happening) -> None:
        self._happenings.append(happening)
        line = self._world.lines.get(happening.subject.removesuffix(".current"))
        if line and line.current.value != "0" and any(end.battery() for end in line.ends):
            self._currents.setdefault(_direction(line), []).append(int(line.current.value))

    def _tell_currents(self) -> None:
        """Alternating current lasts over several steps, and is told once."""
        alternating = set()
        for direction, currents_ma in self._currents.items():
            peak_ma = max(currents_ma, key=abs)
            text = f"{peak_ma:+} mA"
            if -peak_ma in currents_ma:
                alternating.add(direction)
                text = f"{abs(peak_ma)} mA AC"
            if direction not in self._alternating:
                self._detail("line", direction % text, "yellow")
        self._alternating = alternating
        self._currents.clear()

    def _tell_bells(self) -> None:
        strokes: dict[str, list[int]] = {}
        for happening in self._happenings:
            if happening.subject.endswith(".bell") and happening.text == "on":
                strokes.setdefault(happening.subject, []).append(happening.time_us)
        for bell, times_us in strokes.items():
            self._detail("bell", f"at {self._where(bell)}:", "magenta", end="")
            for before_us, time_us in zip([times_us[0], *times_us], times_us, strict=False):
                if time_us - before_us > _PAUSE_BETWEEN_GROUPS_US:
                    self._console.print(" ...", style="magenta", end="")
                    self._pause(2 * _STROKE_S)
                self._console.print(" ding", style="magenta", end="")
                self._pause(_STROKE_S)
            self._console.print()

    def _tell_changes(self, before: dict[Signal, str]) -> None:
        for happening in self._happenings:
            text = happening.text.removeprefix(f"{happening.kind}: ")
            if happening.kind == "code":
                self._detail("means", text, "magenta")
            elif happening.kind in ("fault", "refused", "halted", "staff"):
                self._detail(happening.kind, f"at {self._where(happening.subject)}: {text}", "red")
            elif happening.subject.endswith(".staffs_out"):
                self._detail(
                    "now", f"staffs out of {happening.subject.split('.')[0]}: {text}", "green"
                )
        for signal, old in before.items():
            if signal.value != old:
                port = label(signal.name.rpartition(".")[2])
                where = self._on_show[signal]
                self._detail("now", f"at {where}, {port}: {label(signal.value)}", "green")

    def _where(self, subject: str) -> str:
        board, _, rest = subject.partition(".")
        instrument = self._world.boards[board].plan.instruments.get(rest.partition(".")[0])
        if not instrument:
            return board
        return instrument.box if instrument.line else instrument.path

    def _detail(self, heading: str, text: str, style: str, end: str = "\n") -> None:
        self._console.print(Text(f"      {heading:<8}{text}", style), end=end, soft_wrap=True)

    def _pause(self, seconds: float) -> None:
        if not self._fast:
            time.sleep(seconds)


def _direction(line: Line) -> str:
    first, second = line.ends
    left = "<" if second.battery() else "-"
    right = ">" if first.battery() else "-"
    return f"{first.board.plan.name} {left}--- %s ---{right} {second.board.plan.name}"
