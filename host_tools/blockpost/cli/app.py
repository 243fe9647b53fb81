"""The application to which each module of this package adds its commands."""

from typing import Annotated

import typer

from blockpost_firmware import VERSION

app = typer.Typer(
    help="Historic railway block instruments on the Raspberry Pi Pico. Start with: blockpost demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

LayoutName = Annotated[
    str, typer.Argument(metavar="LAYOUT", help="A layout file, or a built-in name such as tyer.")
]
Ports = Annotated[
    list[str] | None,
    typer.Option(
        "--port",
        metavar="[BOARD=]PORT",
        help="Look only here: a port, serial number or pyserial URL. Once for each board.",
    ),
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"blockpost {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass
