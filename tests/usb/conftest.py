"""Benches on loopback. No test here looks at this computer's own USB."""

from contextlib import ExitStack
from pathlib import Path

import pytest
from serial.tools import list_ports

from blockpost.bench import Bench
from blockpost.layout.reader import find_layout, load_layout


@pytest.fixture(autouse=True)
def usb(monkeypatch, in_folder):
    """The devices that are on USB: none, until a test adds some."""
    devices = []
    monkeypatch.setattr(list_ports, "comports", lambda: list(devices))
    monkeypatch.delenv("BLOCKPOST_PORTS", raising=False)
    monkeypatch.setenv("BLOCKPOST_TIMEOUT", "60 s")
    return devices


@pytest.fixture
def own_layout(in_folder):
    """Writes my.toml: a built-in layout, or one from this folder, with remote operation."""

    def write(name, remote=True):
        path = find_layout(name, Path(__file__).parent)
        text = path.read_text(encoding="utf-8")
        if remote and "\nremote = true" not in text:
            for board in load_layout(path).boards:
                table = f"\n[boards.{board}]\n"
                text = (text if table in text else text + table).replace(
                    table, f"{table}remote = true\n"
                )
        (in_folder / "my.toml").write_text(text, encoding="utf-8")
        return load_layout(in_folder / "my.toml")

    return write


@pytest.fixture
def bench_of(own_layout, monkeypatch):
    """Starts a bench for my.toml, and names its ports in the environment."""
    with ExitStack() as stack:

        def start(name="tyer", rig="sim", remote=True, fast=True, **options):
            layout = own_layout(name, remote) if isinstance(name, str) else name
            bench = stack.enter_context(Bench(layout, rig, fast=fast, **options))
            monkeypatch.setenv("BLOCKPOST_PORTS", " ".join(bench.ports))
            return bench

        yield start
