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


def on_show(instrument: InstrumentPlan) -> list[str]:
    """The outputs and readings that a signaller can see."""
    names = [
        name
        for name, wiring in instrument.outputs.items()
        if (isinstance(wiring.port, Output) and wiring.port.kind == INDICATOR)
        or name.endswith("lock")
        or name.startswith(("bell_", "disc_"))
    ]
    return names + [port.name for port in instrument.readings if port.name == "staffs"]


def _face(world: World, instrument: InstrumentPlan) -> Panel:
    handles = [name for name, wiring in instrument.inputs.items() if "normal" in wiring.port.values]
    handles += [name for name in instrument.inputs if name == "commutator"]
    indicators = [name for name in on_show(instrument) if not name.endswith("_lock")]
    rows = Table.grid(padding=(0, 1))
    for name in indicators + handles:
        value = world.timeline.signals[f"{instrument.path}.{name}"].value
        needle = _NEEDLES.get(value, "") if name in indicators else ""
        rows.add_row(
            label(name), Text(needle), Text(f"{label(value):<13}", _COLOURS.get(value, ""))
        )
    title = f"Station {instrument.board}, {instrument.name}"
    if instrument.far_box:
        title = f"Box {instrument.box}, facing {instrument.far_box}"
    return Panel(rows, title=Text(title), expand=False)
