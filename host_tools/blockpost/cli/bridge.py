"""The command that joins a layout to other programs."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from ..problems import MissingExtraError
from .app import LayoutName, Ports, app


@app.command()
def bridge(
    layout: LayoutName,
    broker: Annotated[str, typer.Option(metavar="HOST:PORT", help="The MQTT broker.")],
    rig: Annotated[
        str, typer.Option(metavar="R", help="sim, micropython, chip, or serial for real boards.")
    ] = "sim",
    port: Ports = None,
    user: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Log in, with the password in BLOCKPOST_MQTT_PASSWORD."),
    ] = None,
    tls: Annotated[bool, typer.Option("--tls", help="Encrypt, and check the broker.")] = False,
    ca_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Use TLS, and trust only this certificate.")
    ] = None,
    wait: Annotated[
        bool, typer.Option("--wait", help="If the broker is not there yet, wait for it.")
    ] = False,
) -> None:
    """Join a layout to JMRI or model-railway-signals, over MQTT."""
    if not (find_spec("paho") and find_spec("paho.mqtt")):
        raise MissingExtraError("The bridge", "bridge")
    from ..bridge.broker import read_broker
    from ..commands.bridge import run_bridge

    run_bridge(layout, read_broker(broker, user, tls, ca_file), rig, port or (), wait)
