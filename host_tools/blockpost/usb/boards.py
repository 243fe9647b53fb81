"""A layout's boards, found, checked and connected."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from blockpost_firmware.console import PROTOCOL

from ..layout.model import BoardPlan, Layout
from ..problems import choose
from ..rigs.processor import RigError
from .connection import GLANCE_S, Connection, Message, Request
from .survey import Sighting, locate, missing, out_of_date, survey, wrong_board

_KEEP_ALIVE_S = 0.3
_IDLE_GLANCE_S = 0.05


class Boards:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.connections: dict[str, Connection] = {}
        self.hellos: dict[str, Message] = {}
        self.failure: RigError | None = None  # once a board is lost, none is waited for

    def poll(self) -> bool:
        """True if something came. It also keeps overrides from lapsing."""
        if self.failure:
            raise self.failure
        came = False
        for connection in self.connections.values():
            if not connection.pending and time.monotonic() > connection.spoken_s + _KEEP_ALIVE_S:
                connection.send("ping")
            try:
                came |= connection.poll()
            except RigError as error:
                self.failure = error
                raise
        return came

    def wait(self, done: Callable[[], object]) -> None:
        while not done():
            if not self.poll():
                time.sleep(GLANCE_S)

    def idle(self, duration_s: float) -> None:
        end_s = time.monotonic() + duration_s
        while time.monotonic() < end_s:
            if not self.poll():
                time.sleep(_IDLE_GLANCE_S)

    def ask(self, board: str, command: str) -> Request:
        request = self.connections[board].send(command)
        self.wait(lambda: request.reply)
        return self.connections[board].granted(request)

    def ask_all(self, command: str) -> dict[str, Request]:
        requests = {name: each.send(command) for name, each in self.connections.items()}
        self.wait(lambda: all(request.reply for request in requests.values()))
        return {name: self.connections[name].granted(each) for name, each in requests.items()}

    def differences(self) -> str:
        """How the first board that does not run exactly this layout and firmware differs."""
        for name, hello in self.hellos.items():
            if why := out_of_date(self.layout, self.layout.boards[name], hello):
                return f"{self.connections[name].label} {why}"
        return ""

    def require_up_to_date(self) -> None:
        if why := self.differences():
            raise RigError(f"{why}. Name the layout that it runs, or use `blockpost deploy`.")

    def require_working(self) -> None:
        for name, hello in self.hellos.items():
            if hello["halted"]:
                raise RigError(f"{self.connections[name].label} has halted: {hello['halted']}")

    def require_remote(self, purpose: str, other_way: str = "") -> None:
        self.require_working()
        if names := [name for name, hello in self.hellos.items() if not hello["remote"]]:
            tables = " and ".join(f"[boards.{name}]" for name in names)
            where = "a layout file of your own" if self.layout.built_in else self.layout.path
            raise RigError(
                f"{purpose} needs leave to work the boards from here. "
                f"Put remote = true under {tables} in {where}, and deploy that.{other_way}"
            )


def chosen_boards(layout: Layout, names: Sequence[str]) -> list[BoardPlan]:
    wanted = {choose(name, layout.boards, "board") for name in names}
    return [plan for plan in layout.boards.values() if plan.name in wanted or not names]


@contextmanager
def connect(
    layout: Layout, ports: Iterable[str], plans: Sequence[BoardPlan] = ()
) -> Iterator[Boards]:
    plans = plans or list(layout.boards.values())
    with survey(layout, ports, plans) as sightings:
        found = {plan.name: locate(layout, plan, sightings) for plan in plans}
        others = [seen for seen in sightings if seen not in found.values()]
        if absent := [plan for plan in plans if not found[plan.name]]:
            raise missing(absent, others)
        boards = Boards(layout)
        for name, seen in found.items():
            assert seen
            boards.connections[name] = _checked(layout, layout.boards[name], seen)
            boards.hellos[name] = seen.hello
        yield boards


def _checked(layout: Layout, plan: BoardPlan, seen: Sighting) -> Connection:
    if seen.prompt:
        raise RigError(f"Board {plan.name}: {seen} Restart it, or use `blockpost deploy`.")
    if seen.trouble or not seen.connection:
        raise RigError(f"Board {plan.name}: {seen}")
    if why := wrong_board(layout, plan, seen):
        advice = "Name the layout file that it runs" if seen.board == plan.name else "Check ports"
        raise RigError(f"This is the wrong board for {plan.name}: {why} {advice}.")
    seen.connection.label = f"Board {plan.name} ({seen.address.port})"
    if seen.hello.get("protocol") != PROTOCOL:
        why = out_of_date(layout, plan, seen.hello)
        raise RigError(f"{seen.connection.label} {why}. Use `blockpost deploy`.")
    return seen.connection
