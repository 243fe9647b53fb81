"""The command that shows the instruments in a browser."""

from typing import Annotated

import typer

from .app import LayoutName, app


@app.command()
def panel(
    layout: LayoutName,
    rig: Annotated[
        str, typer.Option(metavar="R", help="sim, micropython, chip or serial.")
    ] = "sim",
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help="8750 if it is free; 0 for any port."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen: 0.0.0.0 lets tablets in.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            envvar="BLOCKPOST_PANEL_TOKEN",
            help="Needed to operate. Beyond loopback, one is made if you give none.",
        ),
    ] = None,
    kiosk: Annotated[
        str | None, typer.Option(metavar="BOX", help="Make an exhibit of this one box.")
    ] = None,
    idle: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="A kiosk left alone so long starts afresh: 2 min."),
    ] = None,
    board: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[BOARD=]PORT", help="On serial: look only here, once for each board."
        ),
    ] = None,
) -> None:
    """Work the instruments in a browser."""
    from ..commands.panel import Address, make_stage, show_panel

    stage = make_stage(layout, rig, board or (), kiosk, idle)
    show_panel(stage, Address(host, port, token), not no_browser)
