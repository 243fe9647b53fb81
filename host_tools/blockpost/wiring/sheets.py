"""The printable pages: one for each board, and one that leads to them."""

from collections.abc import Iterator
from urllib.parse import quote

from ..layout.hardware import physical_pin
from ..layout.model import Layout
from .assembly import RAILS, Assembly, Block, Supply
from .markup import Markup, table, tag
from .overview import draw_overview
from .parts_list import list_parts
from .pinout import draw_pinout

WHOLE_PARTS_LIST = "parts.csv"
_WARNING = (
    "These circuits have been simulated, and not yet built. "
    "They are not for a railway that carries people."
)
_STYLE = Markup("""
body { font: 10.5pt/1.35 sans-serif; max-width: 190mm; margin: 1em auto; padding: 0 1em; }
table { border-collapse: collapse; width: 100%; font-size: 9pt; }
th, td { border: 1px solid #999; padding: 2px 5px; text-align: left; vertical-align: top; }
td { overflow-wrap: break-word; }
th { background: #eee; }
tr, figure, svg { break-inside: avoid; }
h2, h2 + p { break-after: avoid; }
#terminals td:first-child { white-space: nowrap; }
figure { margin: 1em 0; }
svg, img { max-width: 100%; height: auto; }
img { max-height: 250mm; }
.warning { border: 2px solid black; padding: 0.4em 0.7em; }
@page { margin: 12mm; }
""")


def board_file(name: str, ending: str) -> str:
    return f"board-{name}.{ending}"


def circuit_file(name: str) -> str:
    return f"circuit-{name}.svg"


def index_page(layout: Layout, boards: list[Assembly]) -> str:
    kinds = {"html": "sheet", "svg": "pins", "csv": "parts list", "net": "KiCad netlist"}
    rows = [
        [name, *(_link(board_file(name, ending), words) for ending, words in kinds.items())]
        for name in layout.boards
    ]
    supplies = [
        [built.board.name, *_supply_row(each)] for built in boards for each in built.supplies
    ]
    return _page(
        layout.name,
        tag("h2", "Boards"),
        table(["Board", "Print", "Picture", "Buy", "Lay out"], rows),
        tag("p", _link(WHOLE_PARTS_LIST, "The parts for all boards")),
        tag("h2", "Supplies"),
        table(["Board", "For", "Voltage", "Up to", "Kind"], supplies),
        tag("h2", "Wires between boards"),
        draw_overview(layout),
    )


def board_page(layout: Layout, built: Assembly) -> str:
    board = built.board
    terminals = [
        [_physical(built, each.pin), each.pin, each.name, each.goes_to, each.then]
        for each in built.hookups
    ]
    circuits = {block.circuit.name: block.circuit.title for block in built.blocks}
    return _page(
        f"{layout.name}: board {board.name}",
        tag("p", f"{board.model.title}. Profile: {board.profile.title}."),
        *(tag("p", note, class_="warning") for note in built.notes),
        draw_pinout(built),
        tag("h2", "Supplies"),
        table(["For", "Voltage", "Up to", "Kind"], map(_supply_row, built.supplies)),
        tag("h2", "Terminals"),
        tag("p", "J is a screw terminal. Its pin 1 has the signal, or a load's +."),
        table(
            ["Physical pin", "Pin", "Terminal", "Goes to", "And from there"],
            terminals,
            id="terminals",
        ),
        tag("h2", "Blocks"),
        tag(
            "p",
            "Each block is one copy of a circuit below; in block 3, its R1 is R301. Join every "
            "GND, 3V3, 5V and POWER to the others of its name. The Pico has 3V3 on pin "
            f"{physical_pin('3V3')}, VSYS on pin {physical_pin('VSYS')} and GND on pin "
            f"{physical_pin('GND')}, among others.",
        ),
        table(["Block", "Circuit", "For", "Joins"], map(_block_row, built.blocks)),
        tag("h2", "Parts"),
        table(["Quantity", "Value", "Description", "Where"], _part_rows(built)),
        tag("h2", "Circuits"),
        *(
            tag("figure", tag("img", src=circuit_file(n), alt=title))
            for n, title in circuits.items()
        ),
    )


def _physical(built: Assembly, pin: str) -> str:
    """The leg of the Pico, or of a shift register."""
    if number := physical_pin(pin):
        return str(number)
    chips = [part for part in built.parts() if part.kind.startswith("74HC")]
    return next(
        f"{chip.ref} pin {chip.pins[leg]}"
        for chip in chips
        for leg, net in chip.nets.items()
        if net == pin
    )


def _supply_row(supply: Supply) -> list[str]:
    return [
        supply.purpose,
        f"{supply.volts:g} V",
        f"{supply.current_ma:g}\N{NO-BREAK SPACE}mA",
        supply.about,
    ]


def _block_row(block: Block) -> list[object]:
    def shown(net: str) -> str:
        number, _, port = net.partition("/")
        return f"{port} of block {number}" if port else net

    joins = [
        f"{port} to {shown(net)}"
        for port, net in block.nets.items()
        if net in RAILS or net.startswith(("GP", "IN", "OUT")) or "/" in net
    ]
    circuit = _link(circuit_file(block.circuit.name), block.circuit.title)
    return [block.number, circuit, block.purpose, ", ".join(joins)]


def _part_rows(built: Assembly) -> Iterator[list[object]]:
    for item in list_parts([built]):
        if not item.supply_current_ma:
            yield [item.quantity, item.value, item.description, item.where.partition(": ")[2]]


def _link(file: str, words: str) -> Markup:
    return tag("a", words, href=quote(file))


def _page(title: str, *content: Markup) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width"),
        tag("title", title),
        tag("style", _STYLE),
    )
    body = tag("body", tag("h1", title), tag("p", _WARNING, class_="warning"), *content)
    return "<!DOCTYPE html>\n" + tag("html", head, body, lang="en")
