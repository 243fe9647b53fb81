"""blockpost bridge"""

import logging
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from ..bridge.bridge import Bridge, exchange_for
from ..bridge.broker import Broker
from ..bridge.exchange import Exchange
from ..bridge.keyboard import Keyboard
from ..layout.reader import find_layout, load_layout
from ..live import LiveWorld, open_live
from ..problems import UserError
from ..world.timeline import Happening

log = logging.getLogger("blockpost.bridge")

_MOMENT_S = 0.005
_FIRST_CONNECTION_S = 5


class _Stopped(BaseException):
    """Ctrl-C, or the system's request to end."""


def run_bridge(name: str, broker: Broker, rig: str, ports: Sequence[str], wait: bool) -> None:
    layout = load_layout(find_layout(name))
    for warning in layout.warnings:
        print(warning, file=sys.stderr)
    exchange = exchange_for(layout, broker)
    with _logging_to_terminal(), open_live(layout, rig, ports) as live, _stops() as stops:
        live.world.timeline.history_watchers.append(_log_happening)
        bridge = Bridge(live.world, exchange)
        give_up_s = time.monotonic() + _FIRST_CONNECTION_S

        def pass_a_moment() -> None:
            time.sleep(_MOMENT_S)
            live.keep_up()
            bridge.tick()
            if stops:
                raise _Stopped
            _check_first_connection(exchange, broker, not wait and time.monotonic() > give_up_s)

        exchange.start()
        try:
            _work(live, exchange, pass_a_moment)
        except _Stopped:
            log.info("stopping: what the bridge showed is withdrawn")
        finally:
            exchange.close()


def _work(live: LiveWorld, exchange: Exchange, pass_a_moment: Callable[[], None]) -> None:
    while not exchange.is_subscribed:
        pass_a_moment()
    keyboard = None
    if not live.mirrors_boards:
        log.info("the boards are simulated: type scenario steps to work them, Ctrl-C to stop")
        keyboard = Keyboard(live.world, pass_a_moment)
    while True:
        pass_a_moment()
        if keyboard:
            keyboard.do_next_step()


def _check_first_connection(exchange: Exchange, broker: Broker, overdue: bool) -> None:
    failure = exchange.first_failure
    if failure and failure.needs_mending:
        raise UserError(f"cannot use the broker at {broker}: {failure.why}.")
    if overdue and not exchange.has_connected:
        raise UserError(
            f"no broker at {broker}: {failure.why if failure else 'it does not answer'}. "
            "Check the address, the login and --tls, or add --wait to keep trying."
        )


def _log_happening(happening: Happening) -> None:
    if happening.kind != "change":
        log.info("%s %s", happening.subject, happening.text)


@contextmanager
def _stops() -> Iterator[list[int]]:
    """Requests to stop are only noted, so that none falls in the midst of a moment's work."""
    requests: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(number, lambda got, _: requests.append(got)) for number in numbers]
    try:
        yield requests
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


@contextmanager
def _logging_to_terminal() -> Iterator[None]:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%H:%M:%S"))
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
