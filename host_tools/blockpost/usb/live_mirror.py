"""Boards at their real work: the world follows their handles, and may override some."""

from functools import partial

from blockpost_firmware.console import NORMAL

from ..world.world import World
from .boards import Boards
from .connection import Message, Request
from .mirror import Mirror

_READ_BACK = ("lamp_proof", "relay_proof")  # the real lamps and relay work these


class LiveMirror(Mirror):
    def __init__(self, world: World, boards: Boards) -> None:
        super().__init__(world, boards)
        self._real: dict[str, str] = {}  # where the overridden handles really stood
        self._returning: set[str] = set()
        for line in world.lines.values():
            del self._timeline.signals[line.current.name]  # no board reports it
        for path, control in world.controls.items():
            control.moved_by = partial(self._operate, path)
        self.read_state()
        for path in world.mechanisms.columns:
            self._count_staffs(path)

    def may_operate(self, path: str) -> bool:
        remote = path in self._world.controls and self._boards.hellos[path.split(".")[0]]["remote"]
        return bool(remote) and not path.endswith(_READ_BACK)

    def _operate(self, path: str, value: str) -> None:
        """Moved back to where the real handle stands, it is the real handle's again."""
        signal = self._world.controls[path].signal
        if not self.may_operate(path) or value == signal.value:
            return
        if self._real.setdefault(path, signal.value) == value:
            self._returning.add(path)
            self._move(path, "unset")
        else:
            self._returning.discard(path)
            self._move(path, "set", value)
        signal.set(value)

    def _apply(self, board: str, message: Message) -> None:
        path = f"{board}.{message.get('port')}"
        if message.get("command") == "unset" and path in self._returning:
            self._returning.remove(path)
            del self._real[path]
        super()._apply(board, message)
        is_event = "reply" not in message
        if is_event and (message["event"] == "dropped" or message.get("mode") == NORMAL):
            self._read_again(board)

    def _refused(self, board: str, request: Request) -> None:
        self._timeline.note(board, f"refused: {request.reply['reason']}", "refused")
        self._read_again(board)

    def _read_again(self, board: str) -> None:
        """After a lapse or lost events, the real handles have the say."""
        for path in [path for path in self._real if path.startswith(f"{board}.")]:
            del self._real[path]
            self._returning.discard(path)
            self._boards.connections[board].send(f"unset {path.partition('.')[2]}")
        self._boards.connections[board].send("state")

    def _report(self, path: str, value: str) -> None:
        super()._report(path, value)
        if path in self._world.controls and path not in self._real:
            self._world.controls[path].signal.set(value)
        if path.endswith(".staffs"):
            self._count_staffs(path.removesuffix(".staffs"))

    def _count_staffs(self, instrument: str) -> None:
        columns = self._world.mechanisms.columns
        out = columns[instrument].out
        ends = [column for column in columns.values() if column.out is out]
        for end in ends:
            end.held = int(self._timeline.signals[f"{end.plan.path}.staffs"].value)
        out.set(str(max(0, sum(end.plan.options["staffs"] - end.held for end in ends))))
