"""The commands that work with boards on USB, and the bench to rehearse them on."""

from pathlib import Path
from typing import Annotated

import typer

from .app import LayoutName, Ports, app

BoardNames = Annotated[
    list[str] | None,
    typer.Option("--board", metavar="NAME", help="Only this board. It may be given again."),
]


@app.command()
def ports(
    layout: Annotated[
        str | None, typer.Argument(metavar="[LAYOUT]", help="Compare the boards with this layout.")
    ] = None,
    port: Ports = None,
) -> None:
    """List the boards on USB."""
    from ..commands.ports import list_ports

    raise typer.Exit(list_ports(layout, port or []))


@app.command()
def deploy(
    layout: LayoutName,
    board: BoardNames = None,
    port: Ports = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Take over a Pico that has another job.")
    ] = False,
) -> None:
    """Put the firmware and the layout on the boards. Their stored state is kept."""
    from ..commands.deploy import deploy_layout

    deploy_layout(layout, board or [], port or [], replace)


@app.command()
def bench(
    layout: LayoutName,
    rig: Annotated[str, typer.Option(metavar="R", help="sim, micropython or chip.")] = "sim",
    blank: Annotated[
        bool, typer.Option("--blank", help="Chips that hold only MicroPython, for a deploy.")
    ] = False,
    pty: Annotated[
        bool, typer.Option("--pty", help="Pseudo-terminals in place of sockets.")
    ] = False,
    fast: Annotated[bool, typer.Option("--fast", help="Hurry through a test's waits.")] = False,
) -> None:
    """Serve emulated boards on ports of this computer, to rehearse the commands for real ones."""
    from ..commands.bench import serve_bench

    serve_bench(layout, rig, blank, pty, fast)


@app.command()
def selftest(
    layout: LayoutName,
    only: Annotated[
        list[str] | None, typer.Option(metavar="PART", help="outputs, inputs or lines.")
    ] = None,
    board: BoardNames = None,
    wait: Annotated[str, typer.Option(metavar="T", help="How long a handle may take.")] = "30 s",
    port: Ports = None,
) -> None:
    """Walk through each output, input and line, and name what is miswired."""
    from ..commands.selftest import run_selftest

    raise typer.Exit(run_selftest(layout, only or [], board or [], wait, port or []))


@app.command()
def calibrate(
    layout: LayoutName,
    lines: Annotated[
        list[str] | None, typer.Argument(metavar="[LINE]...", help="Only these lines.")
    ] = None,
    port: Ports = None,
) -> None:
    """Measure each line from both ends, and store the result on its boards."""
    from ..commands.calibrate import calibrate_lines

    raise typer.Exit(calibrate_lines(layout, lines or [], port or []))


@app.command()
def monitor(
    layout: LayoutName,
    duration: Annotated[
        str | None, typer.Option("--for", metavar="T", help='End after this time, such as "10 s".')
    ] = None,
    port: Ports = None,
) -> None:
    """Show all the boards live. It moves nothing."""
    from ..commands.monitor import monitor_boards

    monitor_boards(layout, duration, port or [])


@app.command()
def reset(
    layout: LayoutName,
    instruments: Annotated[
        list[str], typer.Argument(metavar="INSTRUMENT...", help="Such as A.to_B.")
    ],
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
    port: Ports = None,
) -> None:
    """Give an instrument the lineman's reset."""
    from ..commands.reset import reset_instruments

    raise typer.Exit(reset_instruments(layout, instruments, yes, port or []))


@app.command()
def register(
    layout: LayoutName,
    csv: Annotated[Path, typer.Option(metavar="F", help="The register to add to.")] = Path(
        "register.csv"
    ),
    html: Annotated[
        Path | None, typer.Option(metavar="F", help="The page to print; else beside the CSV file.")
    ] = None,
    follow: Annotated[bool, typer.Option("--follow", help="Go on until Ctrl-C.")] = False,
    board: BoardNames = None,
    port: Ports = None,
) -> None:
    """Write the train register, as CSV and as a page to print."""
    from ..commands.register import write_register

    write_register(layout, csv, html, follow, board or [], port or [])
