"""Finds the things that a step names, in any letter case."""

from collections.abc import Mapping
from typing import TypeVar

from ..layout.model import InstrumentPlan
from ..problems import BadValueError, choose, quote, suggest
from ..world.board import Board
from ..world.controls import Control
from ..world.devices import Device
from ..world.line import Line
from ..world.mechanisms.cables import Cable
from ..world.mechanisms.posts import SignalPost
from ..world.mechanisms.staffs import Column
from ..world.timeline import Signal
from ..world.world import World
from .words import Words

T = TypeVar("T")


def find(name: str, things: Mapping[str, T], what: str) -> T:
    if name in things:
        return things[name]
    # Suggest from among the things of the same instrument or board, if that part is right.
    owner = name.casefold()
    while owner:
        owner = owner.rpartition(".")[0]
        near = [each for each in things if each.casefold().startswith(f"{owner}.")]
        if near:
            return things[choose(name, near, what)]
    return things[choose(name, things, what)]


class Names:
    def __init__(self, world: World) -> None:
        self.world = world
        self._instruments = world.layout.instruments()

    def board(self, words: Words) -> Board:
        return find(words.take("the board"), self.world.boards, "board")

    def line(self, words: Words) -> Line | Cable:
        lines: dict[str, Line | Cable] = {**self.world.lines, **self.world.mechanisms.cables}
        return find(words.take("the line"), lines, "line")

    def instrument(self, words: Words) -> InstrumentPlan:
        return find(words.take("the instrument"), self._instruments, "instrument")

    def column(self, words: Words) -> Column:
        instrument = self.instrument(words)
        if instrument.path not in self.world.mechanisms.columns:
            raise BadValueError(f"{instrument.path} has no staffs", "Name a staff instrument.")
        return self.world.mechanisms.columns[instrument.path]

    def post(self, words: Words) -> SignalPost:
        return find(words.take("the post"), self.world.mechanisms.posts, "post")

    def signal(self, name: str) -> Signal:
        return find(name, self.world.timeline.signals, "port")

    def control(self, name: str) -> Control:
        self._refuse_if_unwired(name, inputs_only=True)
        if name not in self.world.controls:
            known = {each.casefold() for each in self.world.timeline.signals}
            if name.casefold() in known - {each.casefold() for each in self.world.controls}:
                raise BadValueError(f"{quote(name)} is not an input", "Only `expect` can name it.")
        return find(name, self.world.controls, "input")

    def switch(self, name: str) -> Control:
        control = self.control(name)
        if "on" not in control.signal.values:
            raise BadValueError(
                f"{control.signal.name} has no on and off",
                f"Use `set`. {suggest('', control.signal.values)}",
            )
        return control

    def device(self, name: str) -> Device:
        self._refuse_if_unwired(name, inputs_only=False)
        return find(name, self.world.devices, "output")

    def _refuse_if_unwired(self, name: str, inputs_only: bool) -> None:
        owner, _, port = name.casefold().rpartition(".")
        for path, instrument in self._instruments.items():
            if path.casefold() != owner:
                continue
            wiring = (instrument.inputs | ({} if inputs_only else instrument.outputs)).get(port)
            if wiring and not wiring.terminals:
                automatic = port in instrument.inputs and not wiring.port.optional
                if automatic and instrument.options.get("unattended"):
                    raise BadValueError(
                        f"{path}.{port} is worked by the automatic signaller",
                        "Only `expect` can name it.",
                    )
                raise BadValueError(
                    f"{path}.{port} is not wired in this layout",
                    f'Add {port} = "auto" to the pins of that instrument.',
                )
