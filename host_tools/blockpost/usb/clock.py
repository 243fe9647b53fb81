"""One time for all the boards, read from their own clocks in rounds of questions."""

import math
from collections import deque
from statistics import median_low

from .boards import Boards
from .connection import Request

TICKS = 1 << 30
LONGEST_ROUND_MS = 200
_FIRST_ROUNDS = 5
_COMPARE_US = 5_000_000
_KEPT_ROUNDS = 31  # a few answers are late, behind a flash write; crystals drift only slowly


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + TICKS // 2) % TICKS - TICKS // 2


class _BoardClock:
    def __init__(self, ticks_ms: int) -> None:
        self.ticks_ms = ticks_ms
        self.counted_ms = 0
        self.leads_ms: deque[int] = deque(maxlen=_KEPT_ROUNDS)  # over the first board
        self.lead_ms = 0

    def count(self, ticks_ms: int) -> int:
        return self.counted_ms + ticks_diff(ticks_ms, self.ticks_ms)

    def ticks_at(self, time_ms: int) -> int:
        return (self.ticks_ms + time_ms + self.lead_ms - self.counted_ms) % TICKS


class SharedClock:
    def __init__(self, boards: Boards) -> None:
        self._boards = boards
        self._clocks = {n: _BoardClock(r.reply["ms"]) for n, r in boards.ask_all("ping").items()}
        self._round: dict[str, Request] = {}
        #: Every board has reported all that happened before this time.
        self.now_us = 0
        for _ in range(_FIRST_ROUNDS):
            self._compare()

    @property
    def in_round(self) -> bool:
        return bool(self._round)

    def time_us(self, board: str, ticks_ms: int) -> int:
        clock = self._clocks[board]
        return 1000 * (clock.count(ticks_ms) - clock.lead_ms)

    def begin_ping(self) -> None:
        self._begin(dict.fromkeys(self._clocks, "ping"), compares=True)

    def end_round(self) -> bool:
        """False if a board has still to answer."""
        if not all(request.reply for request in self._round.values()):
            return False
        first = next(iter(self._clocks.values()))
        for name, clock in self._clocks.items():
            ticks_ms = self._boards.connections[name].granted(self._round[name]).reply["ms"]
            clock.counted_ms, clock.ticks_ms = clock.count(ticks_ms), ticks_ms
            if self._compares:
                clock.leads_ms.append(clock.counted_ms - first.counted_ms)
                clock.lead_ms = median_low(clock.leads_ms)
        now_us = min(self.time_us(name, clock.ticks_ms) for name, clock in self._clocks.items())
        self.now_us = max(self.now_us, now_us)
        self._round = {}
        return True

    def wait_round(self, duration_ms: float) -> None:
        """The boards themselves count the time, so this computer's speed does not matter."""
        if self._round:
            self._boards.wait(self.end_round)
            return
        if duration_ms >= LONGEST_ROUND_MS and self.now_us > self._compared_us + _COMPARE_US:
            self._compare()
            return
        self._wait_until(self.now_us // 1000 + math.ceil(min(duration_ms, LONGEST_ROUND_MS)))

    def sleep(self, duration_ms: float) -> None:
        self.wait_round(0)
        end_us = self.now_us + duration_ms * 1000
        while self.now_us < end_us:
            self.wait_round((end_us - self.now_us) / 1000)

    def _compare(self) -> None:
        """A time that is past is answered at once, which shows how the clocks stand."""
        self._wait_until(self.now_us // 1000, compares=True)
        self._compared_us = self.now_us

    def _wait_until(self, time_ms: int, compares: bool = False) -> None:
        commands = {name: f"wait {c.ticks_at(time_ms)}" for name, c in self._clocks.items()}
        self._begin(commands, compares)
        self._boards.wait(self.end_round)

    def _begin(self, commands: dict[str, str], compares: bool) -> None:
        self._compares = compares
        self._round = {name: self._boards.connections[name].send(c) for name, c in commands.items()}
