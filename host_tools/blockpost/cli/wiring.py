"""The command for those who build the hardware."""

from pathlib import Path
from typing import Annotated

import typer

from .app import LayoutName, app


@app.command()
def wiring(
    layout: LayoutName,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
) -> None:
    """Write wiring sheets, schematics, parts lists and KiCad netlists."""
    from ..commands.wiring import write_wiring

    write_wiring(layout, out)
