"""blockpost bench"""

import signal
import sys
import threading
from concurrent.futures import CancelledError
from contextlib import suppress

from ..bench import Bench
from ..layout.reader import find_layout, load_layout
from ..problems import UserError
from ..scenario.step import ExpectationError
from ..typed_lines import typed_lines
from ..usb.addresses import PORTS_VARIABLE
from ..usb.port import TIMEOUT_VARIABLE

_CHIP_TIMEOUT = "20 s"  # it is much slower than a Pico
_LOOK_S = 0.5  # on Windows, Ctrl-C does not end a wait


def serve_bench(name: str, rig_name: str, blank: bool, pty: bool, fast: bool) -> None:
    layout = load_layout(find_layout(name))
    with Bench(layout, rig_name, blank=blank, pty=pty, fast=fast) as bench:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        settings = {PORTS_VARIABLE: " ".join(bench.ports)}
        if rig_name.casefold() == "chip":
            settings[TIMEOUT_VARIABLE] = _CHIP_TIMEOUT
        lead = "$env:" if sys.platform == "win32" else "export "
        print("The bench is running. In another terminal, give this line and then any command:")
        print("; ".join(f'{lead}{name}="{value}"' for name, value in settings.items()))
        print("Here, type scenario steps to work its handles. Ctrl-C ends it.", flush=True)
        bench.world.timeline.history_watchers.append(lambda news: print(news, flush=True))
        threading.Thread(target=_obey, args=(bench,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            while not bench.stopped.done():
                with suppress(TimeoutError):
                    bench.stopped.result(_LOOK_S)


def _obey(bench: Bench) -> None:
    with suppress(CancelledError):
        for line in typed_lines():
            try:
                bench.do(line)
            except (UserError, ExpectationError) as error:
                print(error, file=sys.stderr, flush=True)
