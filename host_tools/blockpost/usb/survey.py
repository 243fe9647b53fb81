"""Asks each port what is behind it, and works out which of them is which board."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field

from blockpost_firmware import VERSION
from blockpost_firmware.console import PROTOCOL

from ..build.board_files import board_identity
from ..layout.model import BoardPlan, Layout
from ..problems import quote
from ..rigs.processor import RigError
from .addresses import Address, addresses
from .connection import Connection, Message, SilenceError
from .port import timeout_s

NONE_FOUND = (
    "No boards were found. Use a USB cable that carries data, and a Pico that has MicroPython. "
    "To rehearse without boards, see `blockpost bench --help`."
)


@dataclass(eq=False)
class Sighting:
    address: Address
    connection: Connection | None = None
    hello: Message = field(default_factory=dict)  # empty unless the firmware answered
    prompt: tuple[str, str] | None = None
    trouble: str = ""
    silent: bool = False

    @property
    def serial(self) -> str:
        return self.address.serial or str(self.hello.get("serial", ""))

    @property
    def board(self) -> str:
        return str(self.hello.get("board", ""))

    def __str__(self) -> str:
        if self.trouble:
            return self.trouble
        what = "at MicroPython's prompt, with no firmware running"
        if self.board:
            what = f"board {self.board} of {quote(self.hello['layout'])}"
        elif self.hello.get("halted"):
            what = f"halted: {self.hello['halted']}"
        return f"{self.address.port}{f' ({self.serial})' if self.serial else ''} is {what}."


def look(address: Address) -> Sighting:
    seen = Sighting(address)
    if not address.port:
        seen.trouble = f"No Pico on USB has the serial number {address.serial}."
        return seen
    try:
        seen.connection = connection = Connection(address.port)
        connection.greet()
        seen.prompt = connection.prompt
        if not seen.prompt:
            seen.hello = connection.ask("hello").reply
    except SilenceError:
        seen.silent = True
        seen.trouble = f"{address.port} does not answer: it runs another program, or is stuck."
    except RigError as error:
        dropped = f"{address.port} hung up: it is in use by another program, or has no power."
        seen.trouble = dropped if seen.connection else str(error)
    return seen


@contextmanager
def survey(
    layout: Layout | None, ports: Iterable[str], wanted: Iterable[BoardPlan] | None = None
) -> Iterator[list[Sighting]]:
    """With `wanted`, ports that cannot be one of those boards are not opened."""
    timeout_s()  # a mistake in it is not a port's trouble
    places = addresses(layout, ports)
    if wanted is not None:
        plans = list(wanted)
        named = {place.board for place in places}
        places = [place for place in places if any(_may_be(place, p, named) for p in plans)]
    with ThreadPoolExecutor(len(places) or 1) as pool:
        sightings = list(pool.map(look, places))
    try:
        yield sightings
    finally:
        hang_up(sightings)


def _may_be(place: Address, plan: BoardPlan, named: set[str]) -> bool:
    if place.board or plan.name in named:
        return place.board == plan.name
    return not (plan.serial and place.serial) or plan.serial == place.serial


def hang_up(sightings: list[Sighting]) -> None:
    """Side by side, as pyserial pauses after it closes a socket."""
    connections = [seen.connection for seen in sightings if seen.connection]
    with ThreadPoolExecutor(len(connections) or 1) as pool:
        pool.map(Connection.close, connections)


def locate(layout: Layout, plan: BoardPlan, sightings: list[Sighting]) -> Sighting | None:
    """By the user's word, else by serial number, else by the name that it gives."""
    for seen in sightings:
        if seen.address.board == plan.name:
            return seen
    free = [seen for seen in sightings if not seen.address.board]
    if plan.serial:
        return next((seen for seen in free if seen.serial == plan.serial), None)
    claimed = {other.serial for other in layout.boards.values() if other.serial}
    same = [s for s in free if s.board == plan.name and s.serial not in claimed]
    same = [seen for seen in same if seen.hello["layout"] == layout.name] or same
    if len(same) > 1:
        raise RigError(
            f"{len(same)} boards are called {plan.name}. {' '.join(map(str, same))} "
            f'Unplug the others, or add serial = "NUMBER" under [boards.{plan.name}].'
        )
    return same[0] if same else None


def missing(plans: list[BoardPlan], others: list[Sighting]) -> RigError:
    names = ", ".join(f"{p.name} (serial number {p.serial})" if p.serial else p.name for p in plans)
    lead = f"Board {names} is missing." if len(plans) == 1 else f"Boards {names} are missing."
    return RigError(" ".join([lead, *map(str, others)]) if others else f"{lead} {NONE_FOUND}")


def wrong_board(layout: Layout, plan: BoardPlan, seen: Sighting) -> str:
    """Why this is not that board, if it is not."""
    if plan.serial and seen.serial and plan.serial != seen.serial:
        return f"the layout gives it the serial number {plan.serial}, but {seen}"
    same_layout = plan.serial or seen.hello.get("layout") == layout.name
    if seen.board and not (seen.board == plan.name and same_layout):
        return f"it should be board {plan.name} of {quote(layout.name)}, but {seen}"
    return ""


def out_of_date(layout: Layout, plan: BoardPlan, hello: Message) -> str:
    """How the board differs from what `deploy` would put on it, if it does."""
    identity = board_identity(layout, plan)
    if (hello.get("protocol"), hello.get("firmware")) != (PROTOCOL, VERSION):
        return f"has firmware {hello.get('firmware')}, and this blockpost is {VERSION}"
    if hello.get("build") != identity["build"]:
        return f"has another build of firmware {VERSION}"
    if hello.get("config") != identity["config"]:
        return f"has other settings than {layout.path.name} gives it"
    return ""
