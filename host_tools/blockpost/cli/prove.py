"""The command that searches a layout for a way to defeat its instruments."""

import math
from pathlib import Path
from typing import Annotated

import typer

from ..prove.allowances import ALLOWANCES
from .app import LayoutName, app


@app.command()
def prove(
    layout: LayoutName,
    allow: Annotated[
        list[str] | None,
        typer.Option(metavar="WHAT", help=f"Lift an assumption: {', '.join(ALLOWANCES)}."),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Gets a scenario for each violation.")
    ] = Path(),
    max_states: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Give up after so many states.")
    ] = None,
    max_seconds: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Give up after so long.")
    ] = None,
) -> None:
    """Explore every reachable state, and check that nothing is freed that should not be."""
    from ..commands.prove import prove_layout

    limits = max_states or math.inf, max_seconds or math.inf
    raise typer.Exit(prove_layout(layout, allow or [], out, *limits))
