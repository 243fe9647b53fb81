"""`blockpost panel` at the command line."""

import importlib.util
import signal
import socket
import urllib.request

import pytest

from panel.running import PATIENCE_S, command
from support import blockpost


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["tier"], 'Did you mean "tyer"'),
        (["tyer", "--rig", "cereal"], "unknown rig"),
        (["tyer", "--kiosk", "Z"], "The choices are: A, B"),
        (["tyer", "--idle", "5 s"], "Add --kiosk BOX"),
        (["tyer", "--kiosk", "A", "--idle", "5"], "--idle:"),
        (["tyer", "--token", "short"], "12 to 100"),
        (["tyer", "--host", " "], "--host needs an address"),
        (["tyer", "--port", "70000"], "65535"),
    ],
)
def test_a_mistake_is_explained(arguments, words):
    outcome = blockpost("panel", "--no-browser", "--port", 0, *arguments)
    assert outcome.status == 2
    assert words in outcome.err


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = blockpost("panel", "tyer", "--no-browser", "--port", taken.getsockname()[1])
    assert outcome.status == 2
    assert "Choose another --port" in outcome.err


def test_a_missing_extra_is_named(monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda n: None if n == "aiohttp" else find(n))
    outcome = blockpost("panel", "tyer", "--no-browser")
    assert outcome.status == 2
    assert "[panel]" in outcome.err


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_it_listens_on_loopback_and_stops_quietly(ending):
    with command("tyer", "--port", 0) as (process, url):
        assert url.startswith("http://127.0.0.1:")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert b"main.js" in direct.open(url).read()
        process.send_signal(ending)
        assert process.wait(PATIENCE_S) == 0
        assert not process.stderr.read()
