"""blockpost wiring"""

from pathlib import Path

from ..build.folders import built_pins
from ..circuits.kicad import netlist
from ..circuits.library import GENERATED
from ..layout.model import Layout
from ..layout.reader import find_layout, load_layout
from ..wiring import sheets
from ..wiring.assemble import assemble
from ..wiring.folder import write_folder
from ..wiring.overview import draw_overview
from ..wiring.parts_list import parts_csv
from ..wiring.pinout import draw_pinout
from .check import record_and_warn

_INDEX = "index.html"


def write_wiring(name: str, out: Path) -> None:
    path = find_layout(name)
    layout = load_layout(path)
    if earlier := built_pins(layout, out):
        layout = load_layout(path, built=earlier)
    write_folder(out, _files(layout))
    for board in layout.boards:
        print(f"Wrote {out / sheets.board_file(board, 'html')}")
    print(f"Open {out / _INDEX} for the wires between boards, the supplies and the parts lists.")
    record_and_warn(layout, accept_moves=False)


def _files(layout: Layout) -> dict[str, bytes]:
    boards = [assemble(layout, board) for board in layout.boards.values()]
    files = {
        _INDEX: sheets.index_page(layout, boards).encode(),
        "wires.svg": draw_overview(layout).encode(),
        sheets.WHOLE_PARTS_LIST: parts_csv(boards),
    }
    for built in boards:
        name = built.board.name
        files |= {
            sheets.board_file(name, "html"): sheets.board_page(layout, built).encode(),
            sheets.board_file(name, "svg"): draw_pinout(built).encode(),
            sheets.board_file(name, "csv"): parts_csv([built]),
            sheets.board_file(name, "net"): netlist(f"Board {name}", built.parts()).encode(),
        }
        for circuit in {block.circuit.name for block in built.blocks}:
            files[sheets.circuit_file(circuit)] = (GENERATED / f"{circuit}.svg").read_bytes()
    return dict(sorted(files.items()))
