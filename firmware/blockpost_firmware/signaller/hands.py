"""What a signaller can do: move a handle, beat a code, wait. Each yields the ms that it takes."""

from binascii import crc32

from ..rhythm import LONGEST_PAUSE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

    from ..wired_instrument import WiredInstrument

    Work = Generator[int, None, None]

LOOK_MS = 200
_MOVE_MS = 400
_PRESS_MS = 150
_BEAT_MS = 330
_GROUP_MS = 1000  # from the last beat of one group to the first of the next


class Hands:
    def __init__(self, wired: "WiredInstrument", seed: str) -> None:
        self._wired = wired
        self.instrument: Any = wired.instrument
        self._chance = crc32(seed.encode()) & 0xFFFF

    def up_to(self, longest_ms: int) -> int:
        """An uneven delay, so that two signallers do not speak at once for ever."""
        self._chance = (self._chance * 75 + 74) % 65537
        return self._chance % longest_ms

    def move(self, name: str, value: "Any", then_ms: int = _MOVE_MS) -> "Work":
        """Through the same input as a contact, so every lock holds."""
        if getattr(self.instrument, name) != value:
            self._wired.take_input(name, value)
        yield then_ms

    def press(self, name: str, for_ms: int = _MOVE_MS) -> "Work":
        yield from self.move(name, True, for_ms)
        yield from self.move(name, False)

    def wait_for(self, happened: "Callable[[], Any]", longest_ms: int) -> "Work":
        for _ in range(longest_ms // LOOK_MS):
            if happened():
                return
            yield LOOK_MS

    def beat(self, code: str) -> "Work":
        """Ends in time for another group of the same code to follow."""
        for group in code.split("-"):
            for _ in range(int(group)):
                yield from self.move("plunger", True, _PRESS_MS)
                yield from self.move("plunger", False, _BEAT_MS - _PRESS_MS)
            yield _GROUP_MS - _BEAT_MS

    def end_code(self) -> "Work":
        yield LONGEST_PAUSE_MS + LOOK_MS - _GROUP_MS
