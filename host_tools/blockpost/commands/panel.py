"""blockpost panel"""

import asyncio
import importlib.util
import re
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..layout.reader import find_layout, load_layout
from ..panel.access import Access
from ..panel.kiosk import make_kiosk
from ..panel.live_stage import LiveStage
from ..problems import BadValueError, MissingExtraError, UserError, choose
from ..quantities import TIME
from ..rigs.choice import is_serial

_USUAL_IDLE = "2 min"
_SHORTEST_IDLE_MS = 1000
_LONGEST_IDLE_MS = 86_400_000
_EVERY_ADDRESS = ("0.0.0.0", "::")


@dataclass
class Address:
    host: str
    port: int | None
    token: str | None


def show_panel(stage: LiveStage, address: Address, open_browser: bool) -> None:
    if not importlib.util.find_spec("aiohttp"):
        raise MissingExtraError("The panel", "panel")
    if address.token is not None and not re.fullmatch(r"[\w-]{12,100}", address.token, re.ASCII):
        raise UserError("A token has 12 to 100 letters, digits, - and _, with no accents.")
    if not address.host.strip():
        raise UserError("--host needs an address, such as 127.0.0.1.")
    with suppress(KeyboardInterrupt, asyncio.CancelledError):
        asyncio.run(_serve(stage, address, open_browser))


def make_stage(
    layout_name: str, rig_name: str, ports: Sequence[str], box: str | None, idle: str | None
) -> LiveStage:
    layout = load_layout(find_layout(layout_name))
    for warning in layout.warnings:
        print(warning, file=sys.stderr)
    real = is_serial(rig_name, ports)
    if box is None:
        if idle is not None:
            raise UserError("--idle is for a kiosk. Add --kiosk BOX.")
        return LiveStage(layout, rig_name, ports)
    box = choose(box, layout.boards, "box")
    try:
        idle_ms = TIME.read(idle or _USUAL_IDLE, _SHORTEST_IDLE_MS, _LONGEST_IDLE_MS)
    except BadValueError as bad:
        raise UserError(f"--idle: {bad}") from None
    layout, kiosk = make_kiosk(layout, box, idle_ms / 1000, real)
    return LiveStage(layout, rig_name, ports, kiosk)


async def _serve(stage: LiveStage, address: Address, open_browser: bool) -> None:
    from ..panel.server import serving

    task = asyncio.current_task()
    assert task
    with suppress(NotImplementedError):  # Windows
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
    access = Access(address.host, address.token)
    async with serving(stage, access, address.host, address.port) as port:
        everywhere = address.host in _EVERY_ADDRESS
        url = _url(socket.gethostname() if everywhere else address.host, port)
        key = f"#token={access.token}" if access.token else ""
        print(f"The panel is at {url}")
        if key:
            print(f"Anyone who can reach it can watch. To operate, open {url}{key}")
        print("Ctrl-C stops it.", flush=True)
        if open_browser:
            here = _url("localhost", port) if everywhere else url
            # A browser that runs in the terminal would never return.
            threading.Thread(target=webbrowser.open, args=[here + key], daemon=True).start()
        await asyncio.wrap_future(stage.ended)


def _url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
