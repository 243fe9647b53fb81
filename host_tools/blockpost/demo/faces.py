"""Draws the instruments as a signaller sees them."""

from rich.columns import Columns
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from blockpost_firmware.instruments.declare import INDICATOR, Output

from ..layout.model import InstrumentPlan
from ..world.world import World

_COLOURS = {
    "line_clear": "green",
    "train_on_line": "red",
    "clear": "green",
    "stop": "red",
    "occupied": "red",
    "green": "green",
    "red": "red",
    "double_red": "red",
}
_NEEDLES = {"line_blocked": "|", "line_clear": "/", "train_on_line": "\\"}


def label(name: str) -> str:
    return name.replace("_", " ")


def faces(world: World) -> Columns:
    return Columns([_face(world, each) for each in world.layout.instruments().values()])


def _face(world: World, instrument: InstrumentPlan) -> Panel:
    shown = [name for name, wiring in instrument.inputs.items() if "normal" in wiring.port.values]
    shown += [name for name in instrument.inputs if name == "commutator"]
    indicators = [
        name
        for name, wiring in instrument.outputs.items()
        if isinstance(wiring.port, Output) and wiring.port.kind == INDICATOR
    ]
    rows = Table.grid(padding=(0, 1))
    for name in indicators + shown:
        value = world.timeline.signals[f"{instrument.path}.{name}"].value
        needle = _NEEDLES.get(value, "") if name in indicators else ""
        rows.add_row(
            label(name), Text(needle), Text(f"{label(value):<13}", _COLOURS.get(value, ""))
        )
    facing = f"facing {instrument.far_box}" if instrument.far_box else instrument.name
    return Panel(rows, title=Text(f"Box {instrument.board}, {facing}"), expand=False)
