"""The commands that run scenarios and make the boards' files."""

from pathlib import Path
from typing import Annotated

import typer

from .app import LayoutName, Ports, app


@app.command()
def run(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Scenario files, or folders of them.")
    ],
    rig: Annotated[
        str, typer.Option(metavar="R", help="sim, micropython, chip or serial.")
    ] = "sim",
    junit: Annotated[Path | None, typer.Option(metavar="F", help="Write JUnit XML.")] = None,
    vcd: Annotated[Path | None, typer.Option(metavar="F", help="Write the waveforms.")] = None,
    layout: Annotated[
        str | None,
        typer.Option("--layout", metavar="LAYOUT", help="Use this in place of each file's own."),
    ] = None,
    port: Ports = None,
) -> None:
    """Run scenarios."""
    from ..commands.run import run_files

    raise typer.Exit(run_files(files, rig, junit, vcd, layout, port or []))


@app.command()
def build(
    layout: LayoutName,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets one folder for each board.")],
    uf2: Annotated[
        bool, typer.Option("--uf2", help="Make one drag-and-drop file for each board instead.")
    ] = False,
    image: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="MicroPython for --uf2. Once for each model."),
    ] = None,
) -> None:
    """Make the files that go on each board."""
    from ..commands.build import build_layout

    build_layout(layout, out, uf2, image or [])
