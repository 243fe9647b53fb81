"""Makes a world follow attached boards: their reports move its signals, their clocks its time."""

import time
from collections.abc import Callable
from functools import partial

from ..world.console import is_present_value
from ..world.world import World
from .boards import Boards
from .clock import SharedClock
from .connection import Message, Request

_WATCHFUL_ROUNDS_MS = (4, 40)  # just after an event, and long after
_QUIET_ROUND_S = 0.1
_LATE_US = 50_000


class Mirror:
    """Outputs only. Its two kinds differ in who has the say over the inputs."""

    def __init__(self, world: World, boards: Boards) -> None:
        self._world = world
        self._timeline = world.timeline
        self._boards = boards
        self._clock = SharedClock(boards)
        self._latest_us = dict.fromkeys(boards.connections, 0)
        self._moves: list[tuple[str, Request]] = []
        self._orders: set[Request] = set()  # the moves that have not been answered
        self._has_news = False
        self._pinged_s = 0.0
        for name, connection in boards.connections.items():
            connection.listeners.append(partial(self._hear, name))
            world.boards[name].attach(partial(self._type, name))
        world.hand_over(self.run)

    def run(self, duration_us: float, until: Callable[[], bool] | None = None) -> bool:
        """Like `World.run`. The time counts from when the boards took the inputs just moved."""
        timeline = self._timeline
        if duration_us and self._moves:
            self._await_moves()
        end_us = timeline.now_us + round(duration_us)
        while not (until and until()):
            if timeline.now_us >= end_us:
                return False
            if timeline.now_us >= self._clock.now_us:
                self._await_round(min(end_us, timeline.next_due_us()), watchful=bool(until))
            timeline.advance_to(min(end_us, self._known_us(), timeline.next_due_us()))
            self._moves.clear()  # those that a train made meanwhile hold nothing up
        return True

    def catch_up(self) -> None:
        """Never waits."""
        self._boards.poll()
        clock = self._clock
        if clock.in_round:
            clock.end_round()
        self._timeline.advance_to(self._known_us())
        self._moves.clear()
        unseen = self._has_news or max(self._latest_us.values()) > clock.now_us
        if not clock.in_round and (unseen or time.monotonic() > self._pinged_s + _QUIET_ROUND_S):
            self._has_news, self._pinged_s = False, time.monotonic()
            clock.begin_ping()
        self._boards.poll()

    def read_state(self) -> None:
        self._boards.ask_all("state")
        self._run_until(max(self._latest_us.values()))

    def _move(self, path: str, command: str, value: str = "") -> None:
        board, port = path.split(".", 1)
        request = self._boards.connections[board].send(f"{command} {port} {value}".strip())
        self._moves.append((board, request))
        self._orders.add(request)
        self._has_news = True

    def _await_moves(self) -> None:
        moves, self._moves = self._moves, []
        self._clock.wait_round(0)
        self._boards.wait(lambda: all(request.reply for _, request in moves))
        for board, request in moves:
            taken_us = self._clock.time_us(board, request.reply.get("ms", 0))
            late_us = taken_us - self._timeline.now_us if "ms" in request.reply else 0
            if late_us > _LATE_US:
                text = f"took `{request.command}` {late_us / 1000:.0f} ms late"
                self._timeline.note(board, text, "late")
            self._run_until(self._timeline.now_us + late_us)

    def _run_until(self, time_us: int) -> None:
        while self._clock.now_us < time_us:
            self._await_round(time_us, watchful=False)
        self._timeline.advance_to(max(time_us, self._timeline.now_us))

    def _await_round(self, end_us: int, watchful: bool) -> None:
        left_ms = (end_us - self._clock.now_us) / 1000
        if watchful:
            shortest_ms, longest_ms = _WATCHFUL_ROUNDS_MS
            quiet_ms = (self._clock.now_us - max(self._latest_us.values())) / 1000
            left_ms = min(left_ms, longest_ms, max(shortest_ms, quiet_ms))
        self._clock.wait_round(left_ms)

    def _known_us(self) -> int:
        return max(self._clock.now_us, self._timeline.now_us)

    def _type(self, board: str, data: bytes) -> None:
        for line in data.decode(errors="replace").splitlines():
            if line.strip() and line.isprintable():
                self._boards.connections[board].send(line)
                self._has_news = True

    def _hear(self, board: str, message: Message, request: Request | None) -> None:
        if request and message.get("command") in ("ping", "wait"):
            return
        if request and request in self._orders:
            self._orders.remove(request)
            if message["reply"] == "error":
                self._refused(board, request)
        if not request and "ms" in message:
            time_us = self._clock.time_us(board, message["ms"])
            self._latest_us[board] = max(self._latest_us[board], time_us)
        self._has_news = True
        self._timeline.at(self._latest_us[board], self._apply, board, message)

    def _apply(self, board: str, message: Message) -> None:
        self._world.boards[board].console.take(message)
        if is_present_value(message):
            self._report(f"{board}.{message['port']}", message["value"])

    def _report(self, path: str, value: str) -> None:
        if path in self._world.devices:
            self._world.devices[path].report(value)

    def _refused(self, board: str, request: Request) -> None:
        self._boards.connections[board].granted(request)
