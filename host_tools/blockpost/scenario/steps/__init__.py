"""Every kind of step: a function that reads its words, with its usage for a docstring."""

from collections.abc import Callable

from ..names import Names
from ..step import Step
from ..words import Words
from . import expectations, faults, host, operating

STEPS: dict[str, Callable[[Words, Names], Step]] = {
    "say": operating.say,
    "set": operating.set_input,
    "tap": operating.tap,
    "ring": operating.ring,
    "wait": operating.wait,
    "power": faults.power,
    "line": faults.line,
    "spike": faults.spike,
    "flash": faults.flash,
    "console": host.console,
    "expect": expectations.expect,
}
