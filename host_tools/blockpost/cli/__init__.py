"""The `blockpost` command. Status 0 is good, 1 a failed check, and 2 bad input or a missing rig.

Each command imports its work only when it runs, so that the quick ones stay quick.
"""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from blockpost_firmware import VERSION

from .problems import UserError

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


@app.command()
def demo(
    layout: LayoutName = "tyer",
    fast: Annotated[bool, typer.Option("--fast", help="Drop the pauses.")] = False,
) -> None:
    """Work a train through a layout, with commentary."""
    from .commands.demo import show_demonstration

    raise typer.Exit(show_demonstration(layout, fast))


@app.command()
def setup(
    image: Annotated[
        str | None,
        typer.Option(metavar="FILE|download", help="Also keep the Pico image, for the chip rig."),
    ] = None,
) -> None:
    """Put the emulators in your cache."""
    from .cache.emulators import install_emulators
    from .cache.image import install_image

    if image is not None:
        print(f"The Pico image is in {install_image(image)}")
    print(f"The emulators are in {install_emulators()}")


@app.command()
def new(
    kind: Annotated[str, typer.Argument(metavar="TYPE", help="A type of instrument: tyer, say.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The layout file to write.")],
) -> None:
    """Write a commented layout file to start from."""
    from .commands.new import write_new_layout

    write_new_layout(kind, file)


@app.command()
def check(layout: LayoutName) -> None:
    """Validate a layout, and print each board's pins."""
    from .commands.check import check_layout

    check_layout(layout)


@app.command()
def run(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Scenario files, or folders of them.")
    ],
    rig: Annotated[str, typer.Option(metavar="R", help="sim, micropython or chip.")] = "sim",
    junit: Annotated[Path | None, typer.Option(metavar="F", help="Write JUnit XML.")] = None,
    vcd: Annotated[Path | None, typer.Option(metavar="F", help="Write the waveforms.")] = None,
) -> None:
    """Run scenarios."""
    from .commands.run import run_files

    raise typer.Exit(run_files(files, rig, junit, vcd))


@app.command()
def build(
    layout: LayoutName,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets one folder for each board.")],
) -> None:
    """Make the files that go on each board."""
    from .commands.build import build_layout

    build_layout(layout, out)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old terminal may lack a name's letters
    try:
        app(prog_name="blockpost")
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"{error.filename or 'blockpost'}: {error.strerror or error}", file=sys.stderr)
        sys.exit(2)
