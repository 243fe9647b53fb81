"""blockpost ports"""

from collections.abc import Sequence

from ..layout.model import BoardPlan, Layout
from ..layout.reader import find_layout, load_layout
from ..rigs.processor import RigError
from ..usb.survey import NONE_FOUND, Sighting, locate, out_of_date, survey, wrong_board

_MATCHES = "matches"


def list_ports(name: str | None, ports: Sequence[str]) -> int:
    layout = None if name is None else load_layout(find_layout(name))
    with survey(layout, ports) as sightings:
        pass
    if not sightings:
        if layout:
            raise RigError(NONE_FOUND)
        print(NONE_FOUND)
        return 0
    verdicts: dict[Sighting, str] = {}
    absent = []
    for plan in layout.boards.values() if layout else ():
        assert layout
        try:
            seen = locate(layout, plan, sightings)
        except RigError:
            verdicts |= {s: "has a namesake" for s in sightings if s.board == plan.name}
            continue
        if seen:
            verdicts[seen] = _verdict(layout, plan, seen)
        else:
            absent.append(plan.name)
    rows: list[tuple[str, ...]] = [
        ("PORT", "SERIAL NUMBER", "BOARD", "FIRMWARE", "LAYOUT", "STATE")
    ]
    rows += [_row(seen, verdicts.get(seen, "not in it" if layout else "")) for seen in sightings]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    for board in absent:
        print(f"Board {board} is missing.")
    if any(s.trouble and (s in verdicts or absent or not layout) for s in sightings) or absent:
        return 2
    return int(any(verdict != _MATCHES for verdict in verdicts.values()))


def _verdict(layout: Layout, plan: BoardPlan, seen: Sighting) -> str:
    if wrong_board(layout, plan, seen):
        return f"is not board {plan.name} of {layout.path.name}"
    if not seen.board:
        return f"not running as board {plan.name}: restart it, or deploy"
    why = out_of_date(layout, plan, seen.hello)
    return f"{why}: deploy it" if why else "halted" if seen.hello["halted"] else _MATCHES


def _row(seen: Sighting, verdict: str) -> tuple[str, ...]:
    hello = seen.hello
    state = verdict or "running"
    if seen.trouble:
        state = seen.trouble.removeprefix(seen.address.port).strip()
    elif seen.prompt:
        state = "; ".join(filter(None, (f"MicroPython {seen.prompt[0]} at its prompt", verdict)))
    elif hello["halted"]:
        state = f"halted: {hello['halted'].splitlines()[-1]}"
    cells = (seen.address.port, seen.serial, seen.board, hello.get("firmware"), hello.get("layout"))
    return tuple(_printable(str(cell or "-")) for cell in (*cells, state))


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in text)
