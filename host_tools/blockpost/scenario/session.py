"""A running layout that Python code works step by step."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NoReturn

from ..layout.model import Layout
from ..rigs.processor import CannotRun, ScenarioRig
from ..world.world import World
from .names import Names
from .parser import Scenario, parse_steps
from .runner import last_events
from .step import ExpectationError
from .steps import STEPS
from .steps.expectations import unseen_on_usb


class Session:
    """Each kind of step is a method that takes the step's words: `ring("A.to_B", "3-1")`."""

    def __init__(self, layout: Layout, rig: ScenarioRig, skip: Callable[[str], NoReturn]) -> None:
        self._world = World(layout)
        self._rig = rig
        self._skip = skip
        try:
            rig.begin(Scenario(Path(), self._world, []))
        except BaseException:
            rig.release()
            raise

    def __getattr__(self, name: str) -> Callable[..., None]:
        keyword = name.removesuffix("_")  # pass_, as `pass` belongs to Python
        if keyword not in STEPS:
            raise AttributeError(f"there is no step {name}; the steps are {', '.join(STEPS)}")
        return partial(self._step, keyword)

    def steps(self, text: str) -> None:
        """Run lines as a scenario file has them."""
        __tracebackhide__ = True
        for step in parse_steps(self._world, text):
            try:
                self._rig.admit(step.text, step.beyond_usb)
                step.run()
            except CannotRun as reason:
                self._skip(str(reason))
            except ExpectationError as error:
                raise AssertionError(f"{step.text}\n{error}\n{last_events(self._world)}") from None

    def value(self, port: str) -> str:
        """As it stands now, in the words that `expect` uses."""
        signal = Names(self._world).signal(port)
        try:
            self._rig.admit(port, unseen_on_usb(signal))
        except CannotRun as reason:
            self._skip(str(reason))
        return signal.value

    def close(self) -> str:
        """Returns what attached boards have counted."""
        try:
            return self._rig.finish()
        finally:
            self._rig.release()

    def _step(self, keyword: str, *words: object, **options: object) -> None:
        __tracebackhide__ = True
        pairs = [f"{name.removesuffix('_')} {value}" for name, value in options.items()]
        self.steps(" ".join([keyword, *map(str, words), *pairs]))
