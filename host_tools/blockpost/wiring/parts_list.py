"""What to buy, for one board or for all."""

import csv
import io
from typing import NamedTuple

from .assembly import Assembly

_STARTS_A_FORMULA = tuple("=+-@")


class Item(NamedTuple):
    quantity: int
    value: str
    description: str
    where: str
    supply_current_ma: str = ""


def list_parts(boards: list[Assembly]) -> list[Item]:
    places: dict[tuple[str, str], dict[str, list[str]]] = {}
    others = []
    for built in boards:
        name, profile = built.board.name, built.board.profile
        for part in sorted(built.parts(), key=lambda part: part.description):
            by_board = places.setdefault((part.value, part.description), {})
            by_board.setdefault(name, []).append(part.ref)
        if profile.relay_pins:
            others.append(Item(1, profile.title, "Relay board", f"Board {name}"))
        for supply in built.supplies:
            where = f"Board {name}: {supply.purpose}"
            others.append(
                Item(1, f"{supply.volts:g} V", supply.about, where, f"{supply.current_ma:g}")
            )
    return [
        Item(
            sum(map(len, by_board.values())),
            value,
            description,
            "; ".join(f"Board {name}: {' '.join(refs)}" for name, refs in by_board.items()),
        )
        for (value, description), by_board in places.items()
    ] + others


def parts_csv(boards: list[Assembly]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(Item._fields)
    writer.writerows([_as_text(str(cell)) for cell in item] for item in list_parts(boards))
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles Ω


def _as_text(cell: str) -> str:
    return f"'{cell}" if cell.lstrip().startswith(_STARTS_A_FORMULA) else cell
