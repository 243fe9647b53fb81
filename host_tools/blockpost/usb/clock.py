"""One time for all the boards, read from their own clocks in rounds of questions."""

from collections import deque
from statistics import median

from .boards import Boards
from .connection import Request

TICKS = 1 << 30
LONGEST_ROUND_MS = 200
_FIRST_ROUNDS = 5
_KEPT_ROUNDS = 31  # a few answers are late, behind a flash write; crystals drift only slowly


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + TICKS // 2) % TICKS - TICKS // 2


class _BoardClock:
    def __init__(self, ticks_ms: int) -> None:
        self.ticks_ms = ticks_ms
        self.counted_ms = 0
        self.leads_ms: deque[int] = deque(maxlen=_KEPT_ROUNDS)  # over the first board
        self.lead_ms = 0.0

    def count(self, ticks_ms: int) -> int:
        return self.counted_ms + ticks_diff(ticks_ms, self.ticks_ms)


class SharedClock:
    def __init__(self, boards: Boards) -> None:
        self._boards = boards
        self._clocks = {n: _BoardClock(r.reply["ms"]) for n, r in boards.ask_all("ping").items()}
        self._round: dict[str, Request] = {}
        #: Every board has reported all that happened before this time.
        self.now_us = 0
        for _ in range(_FIRST_ROUNDS):
            self.wait_round(0)

    @property
    def in_round(self) -> bool:
        return bool(self._round)

    def time_us(self, board: str, ticks_ms: int) -> int:
        clock = self._clocks[board]
        return round(1000 * (clock.count(ticks_ms) - clock.lead_ms))

    def begin_round(self, command: str) -> None:
        self._round = {name: each.send(command) for name, each in self._boards.connections.items()}

    def end_round(self) -> bool:
        """False if a board has still to answer."""
        if not all(request.reply for request in self._round.values()):
            return False
        first = next(iter(self._clocks.values()))
        for name, clock in self._clocks.items():
            ticks_ms = self._boards.connections[name].granted(self._round[name]).reply["ms"]
            clock.counted_ms, clock.ticks_ms = clock.count(ticks_ms), ticks_ms
            clock.leads_ms.append(clock.counted_ms - first.counted_ms)
            clock.lead_ms = median(clock.leads_ms)
        now_us = min(self.time_us(name, clock.ticks_ms) for name, clock in self._clocks.items())
        self.now_us = max(self.now_us, now_us)
        self._round = {}
        return True

    def wait_round(self, duration_ms: float) -> None:
        """The boards themselves count the time, so this computer's speed does not matter."""
        if not self._round:
            self.begin_round(f"wait {max(0, min(LONGEST_ROUND_MS, round(duration_ms)))}")
        self._boards.wait(self.end_round)

    def sleep(self, duration_ms: float) -> None:
        self.wait_round(0)
        end_us = self.now_us + duration_ms * 1000
        while self.now_us < end_us:
            self.wait_round((end_us - self.now_us) / 1000)
