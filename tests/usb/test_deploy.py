"""What a deploy decides needs no image. What it does through mpremote needs the chip."""

import os
import socket
import threading
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from blockpost.deploy.changes import digest, plan_changes
from blockpost.deploy.prompt import Prompt
from blockpost.deploy.targets import check_target
from blockpost.problems import UserError
from blockpost.usb.addresses import Address
from blockpost.usb.survey import Sighting
from support import blockpost, write

PACKAGE = "blockpost_firmware"
DRAW = "set B.to_A.plunger on\nwithdraw A.to_B\nset B.to_A.plunger off\n"
OLD = {
    "main.py": b"main",
    "config.json": b"old",
    f"{PACKAGE}/a.mpy": b"old",
    f"{PACKAGE}/a.py": b"would be imported first",
    f"{PACKAGE}/same.mpy": b"same",
    f"{PACKAGE}/gone/b.mpy": b"old",
    "records/to_B.json": b"a staff is out",
    "calibration.json": b"zero",
}
NEW = {
    "main.py": b"main",
    "config.json": b"new",
    f"{PACKAGE}/a.mpy": b"new",
    f"{PACKAGE}/same.mpy": b"same",
    f"{PACKAGE}/line/c.mpy": b"new",
    "new_records/to_B.json": b"at rest",
    "new_records/to_C.json": b"at rest",
}


def digests(files):
    folders = {f"{folder.as_posix()}/": "" for path in files for folder in Path(path).parents[:-1]}
    return folders | {path: digest(content) for path, content in files.items()}


@pytest.mark.parametrize(
    ("old", "had", "afresh", "records"),
    [
        ({}, None, False, ["to_B", "to_C"]),
        (OLD, ["to_B"], False, ["to_C"]),
        (OLD, ["to_B", "to_C"], False, []),  # to_C has lost its record, and must stay locked
        (OLD, None, False, []),
        (OLD, ["to_B"], True, ["to_B", "to_C"]),
    ],
)
def test_only_a_new_instrument_gets_an_at_rest_record(old, had, afresh, records):
    changes = plan_changes(NEW, digests(old), had, afresh)
    assert [Path(p).stem for p in changes.to_copy if p.startswith("new_records")] == records
    assert ("records/to_B.json" in changes.unwanted) == afresh


def test_a_board_that_is_up_to_date_is_not_written_to():
    assert plan_changes(NEW, digests(NEW), [], False).to_copy == {}


def test_the_installer_finishes_after_a_cut_at_any_point(in_folder):
    changes = plan_changes(NEW, digests(OLD), ["to_B"], False)
    staged = {f"{path}.new": content for path, content in changes.to_copy.items()}
    expected = changes.wanted | {p: OLD[p] for p in ("records/to_B.json", "calibration.json")}
    steps = len(changes.unwanted) + len(staged)
    for cut in range(steps):
        board = in_folder / str(cut)
        for path, content in (OLD | staged | {"main.py": changes.installer()}).items():
            (board / path).parent.mkdir(parents=True, exist_ok=True)
            (board / path).write_bytes(content)
        os.chdir(board)
        dots = iter(range(cut))
        with pytest.raises(StopIteration):
            exec(Path("main.py").read_text(), {"print": lambda _, dots=dots: next(dots)})
        assert Path("main.py").read_bytes() == changes.installer()
        exec(Path("main.py").read_text(), {"print": str})
        found = {p.as_posix(): p.read_bytes() for p in Path().rglob("*") if p.is_file()}
        assert found == expected
        assert not Path(PACKAGE, "gone").exists()


@pytest.mark.parametrize(
    ("facts", "message", "replaceable"),
    [
        ({"micropython": "1.22.2"}, "1.22.2, which is too old", False),
        (
            {"machine": "Raspberry Pi Pico W with RP2040"},
            "the layout says Raspberry",
            False,
        ),
        ({"serial": "bb"}, "the serial number aa", False),
        ({"board": "B", "layout": "x"}, "forgets its stored state", True),
        ({"foreign": True}, "another program's main.py", True),
    ],
)
def test_what_is_refused(facts, message, replaceable, own_layout):
    layout = own_layout("tyer")
    plan = layout.boards["A"]
    plan.serial = "aa"
    good = {"serial": "aa", "micropython": "1.23.0", "machine": "Raspberry Pi Pico with RP2040"}
    check_target(layout, plan, Sighting(Address("port"), hello=good), False)
    seen = Sighting(Address("port"), hello=good | facts)
    for replace in (False, True):
        if replace and replaceable:
            check_target(layout, plan, seen, replace)
            continue
        with pytest.raises(UserError, match=message):
            check_target(layout, plan, seen, replace)


def test_an_old_micropython_is_refused_by_its_banner_alone(own_layout):
    own_layout("tyer")
    banner = b"MicroPython v1.19.1 on 2022-06-18; Raspberry Pi Pico with RP2040\r\n>>> "

    def answer_once():
        with server, server.accept()[0] as host:
            while host.recv(100):
                host.sendall(banner)

    server = socket.create_server(("127.0.0.1", 0))
    port = f"socket://127.0.0.1:{server.getsockname()[1]}"
    threading.Thread(target=answer_once, daemon=True).start()
    outcome = blockpost("deploy", "my.toml", "--board", "A", "--port", port)
    assert (outcome.status, "1.19.1, which is too old" in outcome.err) == (2, True)


def test_a_simulated_board_is_not_stopped(bench_of):
    bench = bench_of(pty=True)
    assert "--rig chip" in blockpost("deploy", "my.toml").err
    bench.do("tap A.to_B.plunger\nexpect B.to_A.bell strokes 1")


@pytest.mark.chip
def test_a_new_chip_gets_its_firmware_once_nothing_is_in_doubt(bench_of, monkeypatch):
    bench = bench_of("tyer", "chip", blank=True)
    a, b = (port.split("=")[1] for port in bench.ports)
    monkeypatch.delenv("BLOCKPOST_PORTS")
    assert "Say which is which" in blockpost("deploy", "my.toml", "--port", a, "--port", b).err
    bench.do("power A off\npower B off")
    chip = bench.world.boards["A"].processor
    chip.write_files({"main.py": b"mine = 1", "notes.txt": b"mine"})
    bench.do("power A on")
    assert "another program's" in blockpost("deploy", "my.toml", "--board", "A", "--port", a).err
    outcome = blockpost("deploy", "my.toml", "--board", "A", "--port", a, "--replace")
    assert (outcome.status, "fault" in outcome.out) == (0, False), outcome.out + outcome.err
    bench.do("expect A.to_B.commutator_lock free\npower A off")
    files = chip.read_files()
    assert (files["main_before_blockpost.py"], files["notes.txt"]) == (b"mine = 1", b"mine")


@pytest.mark.chip
def test_interrupted_deploys_leave_a_whole_version_and_the_staff_out(bench_of, monkeypatch):
    bench = bench_of("two_staff_boxes.toml", "chip", pty=True)
    bench.do(f"{DRAW}expect AB.staffs_out 1\npower B off")
    old = Path("my.toml").read_text()
    write("old.toml", old)
    write("my.toml", old.replace('line = "AB" }', 'line = "AB", qualify_time = "40 ms" }', 1))
    monkeypatch.setenv("BLOCKPOST_PORTS", bench.ports[0])
    real = SimpleNamespace(run=Prompt.run, write=Prompt.write)

    def cut_before(method, words):
        def act(self, first, *more):
            if words in first:
                bench.do("power A off")
            return getattr(real, method)(self, first, *more)

        with monkeypatch.context() as patch:
            patch.setattr(Prompt, method, act)
            outcome = blockpost("deploy", "my.toml", "--board", "A")
        assert (outcome.status, "unplugged" in outcome.err) == (2, True), outcome.err
        bench.do("power A on")

    with monkeypatch.context() as patch:
        patch.setattr(Prompt, "write", Mock(side_effect=KeyboardInterrupt))
        assert blockpost("deploy", "my.toml", "--board", "A").status != 0
    # Left alone, it goes back to work, and so finds that B is off.
    bench.do("wait 10 s\nexpect A.to_B.fault off\ntap A.to_B.plunger\nexpect A.to_B.fault on")
    cut_before("write", "config.spare.json")
    assert "matches" in blockpost("ports", "old.toml").out
    cut_before("run", "exec(open(")
    assert "matches" in blockpost("ports", "my.toml").out
    assert blockpost("deploy", "my.toml", "--board", "A").status == 0
    bench.do(f"power B on\n{DRAW}expect AB.staffs_out 1\ninsert A.to_B\nexpect AB.staffs_out 0")
    bench.do(f"{DRAW}expect AB.staffs_out 1")
