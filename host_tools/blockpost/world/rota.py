"""Knows which boards need a step, so that a quiet board costs nothing however many there are."""

import heapq
from functools import partial

from ..rigs.processor import NEVER
from .board import Board


class Rota:
    def __init__(self, boards: list[Board]) -> None:
        self._boards = boards
        self._awake = set(range(len(boards)))
        self._asleep: list[tuple[int, int]] = []  # until when, and who; some are out of date
        for number, board in enumerate(boards):
            board.on_stir = partial(self._awake.add, number)

    def awake(self, now_us: int) -> list[Board]:
        """Among them is every board that is due, in the layout's order."""
        while self._asleep and self._asleep[0][0] <= now_us:
            self._awake.add(heapq.heappop(self._asleep)[1])
        return [self._boards[number] for number in sorted(self._awake)]

    def next_step_us(self, next_scan_us: int) -> int:
        boards, asleep = self._boards, self._asleep
        earliest_us = NEVER
        for number in list(self._awake):
            quiet_until_us = boards[number].processor.quiet_until_us
            if next_scan_us <= boards[number].stirred_until_us:
                earliest_us = min(earliest_us, next_scan_us)
            elif quiet_until_us <= next_scan_us or boards[number].is_stirred():
                earliest_us = min(earliest_us, quiet_until_us)
            else:
                self._awake.remove(number)
                heapq.heappush(asleep, (quiet_until_us, number))
        while asleep and (
            asleep[0][1] in self._awake
            or asleep[0][0] != boards[asleep[0][1]].processor.quiet_until_us
        ):
            heapq.heappop(asleep)
        return min(earliest_us, asleep[0][0]) if asleep else earliest_us
