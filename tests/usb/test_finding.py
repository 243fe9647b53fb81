"""Which ports are opened, and what is said when a board cannot be had."""

import errno
import os
import socket
import time
from contextlib import closing
from pathlib import Path

import pytest
import serial
from serial.tools.list_ports_common import ListPortInfo

from blockpost.layout.reader import load_layout
from support import blockpost, write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these need pseudo-terminals")

SCENARIO = "layout my.toml\nexpect A.to_B.fault off"
COMMANDS = [
    ("deploy", "my.toml"),
    ("selftest", "my.toml"),
    ("calibrate", "my.toml"),
    ("monitor", "my.toml"),
    ("register", "my.toml"),
    ("reset", "my.toml", "A.to_B", "--yes"),
    ("run", "s.scenario", "--rig", "serial"),
    ("ports", "my.toml"),
]


def device(port, number="", vid=0x2E8A, pid=0x0005):
    info = ListPortInfo(port, skip_link_detection=True)
    info.vid, info.pid, info.serial_number = vid, pid, number
    return info


@pytest.fixture
def on_usb(bench_of, usb, monkeypatch):
    """A bench whose ports show up as Picos on USB, the other way round."""

    def start(layout="tyer"):
        bench = bench_of(layout, pty=True)
        monkeypatch.delenv("BLOCKPOST_PORTS")
        for name, port in (each.split("=") for each in reversed(bench.ports)):
            usb.append(device(port, bench.world.boards[name].processor.serial.upper()))
        return bench

    return start


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_with_no_boards_each_command_says_so(command, own_layout, in_folder):
    own_layout("tyer")
    write("s.scenario", SCENARIO)
    outcome = blockpost(*command)
    assert (outcome.status, "No boards were found" in outcome.err) == (2, True)
    assert sorted(path.name for path in in_folder.iterdir()) == ["my.toml", "s.scenario"]


def test_an_empty_list_of_ports_is_no_error():
    outcome = blockpost("ports")
    assert (outcome.status, outcome.out.startswith("No boards were found")) == (0, True)


def test_boards_are_found_by_asking_them(on_usb, usb):
    on_usb()
    outcome = blockpost("ports", "my.toml")
    assert outcome.status == 0
    row = next(line for line in outcome.out.splitlines() if line.startswith(usb[0].device))
    assert row.split()[1:4] == [usb[0].serial_number.lower(), "B", "0.2.0"]
    assert row.endswith("matches")
    assert (
        blockpost("register", "my.toml", "--port", usb[0].serial_number, "--board", "b").status == 0
    )
    usb.pop()
    assert "Board A is missing" in blockpost("monitor", "my.toml").err


def test_a_serial_number_in_the_layout_settles_which_board_it_is(on_usb, usb, own_layout):
    text = own_layout("tyer").path.read_text()
    text = text.replace("[boards.A]\n", '[boards.A]\nserial = "00000000000000aa"\n')
    on_usb(load_layout(write("my.toml", text)))
    assert blockpost("ports", "my.toml").status == 0
    write("my.toml", text.replace("00aa", "00bb"))
    assert "A (serial number 00000000000000bb) is missing" in blockpost("deploy", "my.toml").err


def test_the_wrong_board_is_refused(bench_of):
    a, b = (port.split("=")[1] for port in bench_of(pty=True).ports)
    outcome = blockpost("monitor", "my.toml", "--port", f"A={b}", "--port", f"B={a}")
    assert (outcome.status, "wrong board for A" in outcome.err) == (2, True)


def test_another_makers_device_is_never_opened(on_usb, usb, tmp_path, monkeypatch):
    on_usb()
    modem, probe = tmp_path / "modem", tmp_path / "probe"
    (tmp_path / "link").symlink_to(modem)
    usb += [device(str(modem), vid=0x2341, pid=0x0043), device(str(probe), pid=0x000C)]
    opened = []
    real_open = serial.Serial.open
    monkeypatch.setattr(serial.Serial, "open", lambda s: opened.append(s.port) or real_open(s))
    assert blockpost("ports", "my.toml").status == 0
    outcome = blockpost("deploy", "my.toml", "--board", "A", "--port", f"A={tmp_path / 'link'}")
    assert (outcome.status, "left alone" in outcome.err) == (2, True)
    assert sorted(opened) == sorted(each.device for each in usb[:2])


@pytest.mark.parametrize("pty", [False, True])
def test_a_busy_port(pty, bench_of):
    port = bench_of(pty=pty).ports[0].split("=")[1]
    with closing(serial.serial_for_url(port, exclusive=True)):
        outcome = blockpost("monitor", "my.toml")
    assert (outcome.status, "in use by another program" in outcome.err) == (2, True)


def test_a_forbidden_port_names_the_group_to_join(own_layout, tmp_path, monkeypatch):
    own_layout("tyer")
    port = str(tmp_path / "ttyACM0")
    real_open = os.open

    def refuse(path, *more, **options):
        if path == port:
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return real_open(path, *more, **options)

    monkeypatch.setattr(os, "open", refuse)
    outcome = blockpost("register", "my.toml", "--board", "A", "--port", port)
    assert (outcome.status, "usermod -aG dialout" in outcome.err) == (2, True)


def test_a_silent_port_is_given_up_within_5_s(own_layout, monkeypatch):
    own_layout("tyer")
    monkeypatch.delenv("BLOCKPOST_TIMEOUT")
    monotonic = time.monotonic
    asked_s = []
    # Each look at the clock moves it on, so the test takes the same course on any computer.
    monkeypatch.setattr(time, "monotonic", lambda: asked_s.append(0) or len(asked_s) * 0.01)
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = f"A=socket://127.0.0.1:{server.getsockname()[1]}"
        outcome = blockpost("register", "my.toml", "--board", "A", "--port", port)
    monkeypatch.setattr(time, "monotonic", monotonic)
    assert (outcome.status, "does not answer" in outcome.err) == (2, True)
    assert 3 < len(asked_s) * 0.01 < 5


@pytest.mark.parametrize(
    ("ports", "message"),
    [
        (["A=no_such_port"], "is not there"),
        (["A=my.toml"], "cannot be opened as a serial port"),
        (["A=nonsense://x"], "cannot be opened as a serial port"),
        (["A=socket://127.0.0.1"], "cannot be opened as a serial port"),
        (["A=0123456789abcdef"], "No Pico on USB has the serial number"),
        (["A="], "names no port"),
        (["Z=x"], 'unknown board "Z"'),
        (["A=x", "a=y"], "is given twice"),
    ],
)
def test_a_mistaken_port(ports, message, own_layout):
    before = own_layout("tyer").path.read_bytes()
    options = [word for port in ports for word in ("--port", port)]
    outcome = blockpost("register", "my.toml", "--board", "A", *options)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err
    assert Path("my.toml").read_bytes() == before
