"""One step of a scenario, ready to run."""

from collections.abc import Callable
from dataclasses import dataclass

LONGEST_SCENARIO_DAYS = 30
LONGEST_SCENARIO_MS = LONGEST_SCENARIO_DAYS * 86_400_000


class ExpectationError(Exception):
    def __init__(self, expected: str, actual: str) -> None:
        super().__init__(f"expected: {expected}\nactual:   {actual}")


@dataclass
class Step:
    run: Callable[[], object]
    takes_ms: float = 0  # at the most
    is_expectation: bool = False
    commentary: str = ""
    telling: str = ""  # what the signaller does, for a demonstration
    beyond_usb: str = ""  # what it does that cannot be done to attached boards
    line: int = 0
    text: str = ""
