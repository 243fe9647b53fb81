"""blockpost reset"""

import sys
from collections.abc import Sequence

from blockpost_firmware.instruments.base import LINEMAN_KEY

from ..layout.reader import find_layout, load_layout
from ..problems import UserError
from ..scenario.names import find
from ..usb.boards import connect
from ..usb.clock import SharedClock

_STORING_MS = 1000  # a record may wait for a quiet moment
_WARNING = (
    "The lineman's reset takes every restriction off {}, and is counted like a broken seal. "
    "The line must be clear, and every staff must be in."
)


def reset_instruments(name: str, paths: Sequence[str], sure: bool, ports: Sequence[str]) -> int:
    layout = load_layout(find_layout(name))
    found = [find(path, layout.instruments(), "instrument") for path in paths]
    instruments = {instrument.path: instrument for instrument in found}
    plans = [plan for plan in layout.boards.values() if plan.name in {i.board for i in found}]
    faulty = False
    with connect(layout, ports, plans) as boards:
        boards.require_remote("A reset", " Or hold the instrument's lineman_key for 3 s.")
        boards.require_up_to_date()
        if not (sure or _agrees(_WARNING.format(", ".join(instruments)))):
            raise UserError("Nothing was reset. To reset without being asked, add --yes.")
        for instrument in instruments.values():
            boards.ask(instrument.board, f"reset {instrument.name}")
        SharedClock(boards).sleep(_STORING_MS)
        for board, state in boards.ask_all("state").items():
            for line in state.lines:
                if (path := f"{board}.{line.get('instrument')}") in instruments:
                    print(f"{path} is reset: broken seal {line['seals'].get(LINEMAN_KEY.name)}.")
                    for fault in line["faults"]:
                        faulty = True
                        print(f"    It still shows a fault: {fault}")
    return int(faulty)


def _agrees(warning: str) -> bool:
    print(f"{warning}\nReset? [y/N] ", end="", flush=True)
    return sys.stdin.readline().strip().casefold() in ("y", "yes")
