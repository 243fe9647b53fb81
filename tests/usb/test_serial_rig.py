"""`run --rig serial`, through pyserial, on a bench that needs no image."""

import re
from xml.etree import ElementTree

import pytest

from blockpost.usb.clock import SharedClock
from blockpost.usb.connection import Connection
from support import ROOT, blockpost, write

DRAW = "set B.to_A.plunger on\nwithdraw A.to_B\nset B.to_A.plunger off\n"


def run(steps, *more):
    scenario = write("s.scenario", f"layout my.toml\n{steps}")
    return blockpost("run", scenario, "--rig", "serial", *more)


@pytest.mark.parametrize("name", ["tyer", "webb_thompson", "nord_sud"])
def test_a_demonstration_runs_on_boards(name, bench_of):
    bench_of(name)
    scenario = ROOT / "boards" / "layouts" / f"{name}.scenario"
    outcome = blockpost("run", scenario, "--rig", "serial", "--layout", "my.toml")
    assert (outcome.status, outcome.err) == (0, ""), outcome.out
    assert "1 passed on serial" in outcome.out


def test_the_line_is_real_and_its_fault_is_counted(bench_of):
    bench_of(pty=True).do("line AB cut")
    outcome = run("tap A.to_B.plunger\nexpect B.to_A.bell strokes 1")
    assert outcome.status == 1
    assert "actual:   strokes 0" in outcome.out
    assert "A: faults 1, coil rests 0; B: faults 0" in outcome.out


@pytest.mark.parametrize(("limit", "status"), [("25 ms", 1), ("150 ms", 0)])
def test_timing_is_judged_by_the_boards_clocks(limit, status, bench_of):
    """The needle needs 30 ms of current. Board B's clock stands seconds from board A's."""
    bench_of().do("power B off\nwait 7 s\npower B on")
    steps = "set B.to_A.commutator line_clear\nset B.to_A.plunger on now\n"
    outcome = run(f"{steps}expect A.to_B.upper_needle line_clear within {limit}")
    assert outcome.status == status, outcome.out


def test_a_run_starts_at_rest_and_leaves_the_real_state_alone(bench_of):
    bench = bench_of("two_staff_boxes.toml")
    bench.do(f"{DRAW}expect AB.staffs_out 1\nset A.to_B.pointer up_out")
    steps = (
        f"expect A.to_B.staffs 15\n{DRAW}expect A.to_B.staffs 14\ninsert B.to_A\n"
        'set A.to_B.lineman_key on\nexpect A.console says "count":1 within 4 s'
    )
    outcome = run(steps, "s.scenario")
    assert "2 passed" in outcome.out, outcome.out
    bench.do(f"{DRAW}expect AB.staffs_out 1")
    state = blockpost("monitor", "my.toml", "--for", "0 s").out
    assert ("staffs 14" in state, "staffs 15" in state, "FAULT" in state) == (True, True, False)
    assert "broken seal 1." in blockpost("reset", "my.toml", "A.to_B", "--yes").out


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        ("power A off", "cannot switch a board's power"),
        ("line AB cut", "cannot put a fault on a line"),
        ("expect AB.current 0 mA", "cannot measure a line's current"),
        ("expect A.to_B.bell on_time below 1 s", "cannot watch the pins"),
        ("expect A.to_B.upper_needle strokes 0", "cannot watch the pins"),
        ("console A interrupt", "cannot disturb the console"),
        ("option A.to_B.qualify_time 0 ms", "it changes options"),
    ],
)
def test_what_cannot_be_done_is_skipped_and_not_passed(step, reason, bench_of):
    bench_of(pty=True)
    outcome = run(f"{step}\nexpect A.to_B.fault off")
    assert outcome.out.startswith("SKIP")
    assert reason in outcome.out
    assert "passed" not in outcome.out


def test_overrides_need_the_layouts_leave(bench_of):
    bench_of(remote=False, pty=True)
    outcome = run("expect A.to_B.fault off")
    assert outcome.status == 2
    assert "remote = true under [boards.A] and [boards.B]" in outcome.err


def test_boards_with_other_settings_or_firmware_are_refused(bench_of, in_folder, monkeypatch):
    bench_of(pty=True)
    with monkeypatch.context() as patch:
        patch.setattr("blockpost.usb.survey.VERSION", "9.0.0")
        assert "this blockpost is 9.0.0" in run("expect A.to_B.fault off").err
    text = (in_folder / "my.toml").read_text()
    write("my.toml", text.replace('# qualify_time = "30 ms"', 'qualify_time = "40 ms"'))
    outcome = run("expect A.to_B.fault off")
    assert (outcome.status, "has other settings" in outcome.err) == (2, True)
    assert blockpost("ports", "my.toml").status == 1


@pytest.mark.parametrize("pty", [False, True])
@pytest.mark.parametrize(
    ("mishap", "message"),
    [
        ("console B unplug", "has been unplugged, or has restarted"),
        ("power B off\npower B on", "has been unplugged, or has restarted"),
    ],
)
def test_a_board_that_is_lost_in_mid_run_ends_it(mishap, message, pty, bench_of):
    bench = bench_of(pty=pty)
    bench.start_doing(f"expect B.to_A.bell on within 1 h\n{mishap}")
    outcome = run("tap A.to_B.plunger\nexpect A.to_B.fault off for 1 h", "--junit", "j.xml")
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.count("\n") == 1
    assert "Board B" in outcome.err
    assert message in outcome.err
    assert ElementTree.parse("j.xml").getroot().get("errors") == "1"


def test_a_board_that_falls_silent_ends_the_run_and_the_others_test(bench_of, monkeypatch):
    bench = bench_of(pty=True)
    stalled = bench.start_doing("expect B.to_A.bell on within 1 h\nconsole B stall")
    poll = Connection.poll

    def impatient(self):
        if stalled.done() and self.label.startswith("Board B"):
            self._timeout_s = 0.2
        return poll(self)

    monkeypatch.setattr(Connection, "poll", impatient)
    outcome = run("set A.to_B.plunger on\nexpect A.to_B.fault off for 1 h")
    assert outcome.status == 2
    assert re.search("Board B .* has not answered", outcome.err)
    bench.do("expect AB.current 0 mA")


def test_a_host_that_fell_silent_gets_no_pass(bench_of, monkeypatch):
    bench = bench_of(pty=True)
    wait_round = SharedClock.wait_round

    def doze(self, duration_ms):
        if bench.value("B.to_A.commutator_lock") == "locked" and self.now_us > 3e6:
            bench.do("expect B.to_A.fault on within 2 s")
        wait_round(self, duration_ms)

    monkeypatch.setattr(SharedClock, "wait_round", doze)
    outcome = run("set B.to_A.plunger on\nexpect A.to_B.fault off for 5 s")
    assert (outcome.status, "this computer fell silent" in outcome.err) == (2, True)
