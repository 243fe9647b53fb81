"""The commands for a first look, and for writing a layout."""

from pathlib import Path
from typing import Annotated

import typer

from .app import LayoutName, app


@app.command()
def demo(
    layout: LayoutName = "tyer",
    fast: Annotated[bool, typer.Option("--fast", help="Drop the pauses.")] = False,
) -> None:
    """Work a train through a layout, with commentary."""
    from ..commands.demo import show_demonstration

    raise typer.Exit(show_demonstration(layout, fast))


@app.command()
def setup(
    image: Annotated[
        str | None,
        typer.Option(metavar="FILE|download", help="Also keep the Pico image, for the chip rig."),
    ] = None,
) -> None:
    """Put the emulators in your cache."""
    from ..cache.emulators import install_emulators
    from ..cache.image import install_image

    if image is not None:
        print(f"The Pico image is in {install_image(image)}")
    print(f"The emulators are in {install_emulators()}")


@app.command()
def new(
    kind: Annotated[str, typer.Argument(metavar="TYPE", help="A type of instrument: tyer, say.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The layout file to write.")],
) -> None:
    """Write a commented layout file to start from."""
    from ..commands.new import write_new_layout

    write_new_layout(kind, file)


@app.command()
def check(layout: LayoutName) -> None:
    """Validate a layout, and print each board's pins."""
    from ..commands.check import check_layout

    check_layout(layout)
