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

_GROUPS = {
    "Without a board": ("demo", "panel", "new", "check", "run", "prove", "setup", "bench"),
    "Building": ("wiring", "build", "ports", "deploy", "selftest", "calibrate"),
    "In service": ("monitor", "register", "reset", "bridge"),
}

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


def group_commands() -> None:
    """For --help, in the order in which a newcomer needs them."""
    by_name = {
        command.name or command.callback.__name__: command
        for command in app.registered_commands
        if command.callback
    }
    app.registered_commands.clear()
    for title, names in _GROUPS.items():
        for name in names:
            by_name[name].rich_help_panel = title
            app.registered_commands.append(by_name.pop(name))
    app.registered_commands.extend(by_name.values())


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
