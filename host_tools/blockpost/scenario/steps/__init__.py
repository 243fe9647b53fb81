"""Every kind of step: a function that reads its words, with its usage for a docstring."""

from collections.abc import Callable

from ..names import Names
from ..step import Step
from ..words import Words
from . import expectations, faults, host, lines, operating, staffs, trains

STEPS: dict[str, Callable[[Words, Names], Step]] = {
    "say": operating.say,
    "set": operating.set_input,
    "tap": operating.tap,
    "ring": operating.ring,
    "wait": operating.wait,
    "pass": trains.pass_train,
    "feed": trains.feed_track,
    "train": trains.train,
    "withdraw": staffs.withdraw,
    "insert": staffs.insert,
    "transfer": staffs.transfer,
    "generate": staffs.generate,
    "power": faults.power,
    "line": lines.line,
    "lamp": faults.lamp,
    "relay": faults.relay,
    "spike": faults.spike,
    "flash": faults.flash,
    "console": host.console,
    "expect": expectations.expect,
}

BEYOND_USB = {
    "feed": "take the bridge's place",
    "generate": "time a generator's waves",
    "power": "switch a board's power",
    "line": "put a fault on a line",
    "spike": "put a spike on a wire",
    "flash": "tamper with a board's flash",
}
