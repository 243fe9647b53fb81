"""Reads a Nord-Sud route: a list of stations, which stands for their boards, posts and cables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from blockpost_firmware.instruments import nord_sud_ports as ports
from blockpost_firmware.instruments.nord_sud import NordSud

from ..problems import BadValueError, choose
from ..quantities import read_count
from .model import CablePlan, InstrumentPlan, Layout, RoutePlan, WirePlan
from .options import Options, read_options
from .toml_table import Table, read_name

POST_TYPE = "nord_sud"
MOST_STATIONS = 100
_NUMERALS = ((100, "C"), (90, "XC"), (50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"))
_NUMERALS_BELOW_FIVE = ("", "I", "II", "III", "IV")


@dataclass
class Post:
    """What a route says of one of its posts. The post's own table may say more."""

    station: str
    name: str
    options: Options
    pins: Table

    @property
    def key(self) -> str:
        return f"{self.station}.{self.name}".casefold()


def read_routes(tables: Table) -> dict[str, list[Post]]:
    routes = {}
    taken: set[str] = set()
    for name, table in tables.named_tables():
        table.get("type", lambda v: choose(str(v), [POST_TYPE], "type of route"), POST_TYPE)
        stations: list[str] = table.get("stations", partial(_read_stations, taken), [])
        if "stations" not in table:
            table.place.missing('"stations" is missing', 'Write stations = ["I", "II", "III"].')
        taken |= {station.casefold() for station in stations}
        options, pins = read_options(NordSud, table, {}), table.table("pins")
        routes[name] = list(_posts(stations, options, pins))
        for post in routes[name]:
            for port in ports.inputs(post.options) + ports.outputs(post.options):
                pins.raw(port.name)
        if stations:
            pins.finish("port")
        table.finish()
    return routes


def join_routes(routes: dict[str, list[Post]], layout: Layout) -> None:
    instruments = {path.casefold(): each for path, each in layout.instruments().items()}
    for name, posts in routes.items():
        if not posts or any(post.key not in instruments for post in posts):
            continue  # its mistake has been noted
        plans = [instruments[post.key] for post in posts]
        layout.routes[name] = RoutePlan(name, plans)
        for rear, ahead in pairwise(plans):
            if rear.board != ahead.board:
                wires = _wires(rear, ahead, "rear_") | _wires(ahead, rear, "ahead_")
                cable = CablePlan(f"{rear.board}-{ahead.board}", wires)
                layout.cables[cable.name] = cable


def _wires(source: InstrumentPlan, target: InstrumentPlan, prefix: str) -> dict[str, WirePlan]:
    return {
        name: WirePlan(source, name, target, prefix + name)
        for name in ports.circuits_out(source.options)
    }


def _read_stations(taken: set[str], value: object) -> list[str]:
    if not isinstance(value, list):
        value = [_numeral(number + 1) for number in range(read_count(value, 2, MOST_STATIONS))]
    if not 2 <= len(value) <= MOST_STATIONS:
        raise BadValueError(f"a route has 2 to {MOST_STATIONS} stations", "Add or remove some.")
    stations = [read_name(each) for each in value]
    seen = set(taken)
    for station in stations:
        if station.casefold() in seen:
            raise BadValueError(
                f"station {station} is named twice",
                "Give each its own name. A route is one track, in one direction.",
            )
        seen.add(station.casefold())
    return stations


def _numeral(number: int) -> str:
    for size, letters in _NUMERALS:
        if number >= size:
            return letters + _numeral(number - size)
    return _NUMERALS_BELOW_FIVE[number]


def _posts(stations: list[str], options: Options, pins: Table) -> Iterator[Post]:
    for index, station in enumerate(stations):
        is_first, is_last = index == 0, index == len(stations) - 1
        if not is_first:
            place: Options = {"post": ports.LAST}
            if not is_last:
                place = {"post": ports.ENTRY, "ahead": ports.EXIT}
            yield Post(station, ports.ENTRY, options | place, pins)
        if not is_last:
            place = {"post": ports.FIRST} if is_first else {"post": ports.EXIT, "rear": ports.ENTRY}
            place["before_terminus"] = index == len(stations) - 2
            yield Post(station, ports.EXIT, options | place, pins)
