"""calibrate, selftest and reset."""

import io
import re

import pytest

from blockpost.build.board_files import data_files
from blockpost.commissioning import walk
from blockpost.layout.reader import load_layout
from blockpost.world import line as line_model
from support import blockpost


def figure(name, text):
    return int(re.search(rf"{name} +(\d+) ohm", text)[1])


def test_calibrate_finds_resistance_and_leakage_and_stores_them(bench_of):
    bench = bench_of(pty=True)
    bench.do("line AB resistance 50 ohm\nline AB leakage 2 kohm")
    outcome = blockpost("calibrate", "my.toml")
    assert outcome.status == 0
    assert figure("resistance", outcome.out) == pytest.approx(50, abs=2)
    assert figure("leakage", outcome.out) == pytest.approx(2000, rel=0.1)
    bench.do("line AB whole\npower A off\npower A on")
    again = blockpost("calibrate", "my.toml", "ab").out
    assert figure("last time", again) == figure("resistance", outcome.out)
    assert "none found" in again


def test_calibrate_waits_for_an_interface_of_relays(bench_of):
    bench_of("../scenarios/layouts/tyer_relays.toml", pty=True)
    outcome = blockpost("calibrate", "my.toml")
    assert outcome.status == 0, outcome.out + outcome.err
    declared = figure("the layout says", outcome.out)
    assert figure("resistance", outcome.out) == pytest.approx(declared, abs=2)


def test_the_stored_zero_mends_a_meter_that_is_out(bench_of, monkeypatch):
    monkeypatch.setattr(line_model, "_ADC_MID_SCALE", line_model._ADC_MID_SCALE + 140)
    bench = bench_of(pty=True)
    tap = "tap A.to_B.plunger\nexpect A.to_B.fault "
    bench.do(f"{tap}on")
    assert blockpost("calibrate", "my.toml").status == 0
    bench.do(f"power A off\npower A on\n{tap}off for 1 s")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("cut", "the line or its return is cut"),
        ("short", "shorted"),
        ("reversed", "positive arrives as negative"),
        ("battery 60 %", "out of its band"),
    ],
)
def test_calibrate_names_a_fault_and_stores_nothing(fault, message, bench_of):
    bench = bench_of(pty=True)
    bench.do(f"line AB {fault}")
    outcome = blockpost("calibrate", "my.toml")
    assert (outcome.status, message in outcome.out) == (1, True), outcome.out
    bench.do("power A off")
    assert "calibration.json" not in bench.world.boards["A"].processor.read_files()


@pytest.fixture
def someone_at(monkeypatch):
    """Does as the self-test says, and tells what the instruments really did."""

    def attend(bench):
        moved = []
        bench.world.timeline.signal_watchers.append(lambda s: moved.append((s.name, s.value)))

        def tell(self, text):
            if step := re.fullmatch(r"Work (\S+), and hold it\.", text):
                bench.start_doing(f"set {step[1]} on now")
            elif step := re.fullmatch(r"Put (\S+) at (\w+)\.", text):
                bench.start_doing(f"set {step[1]} {step[2]} now")
            elif step := re.fullmatch(r"Put (\S+) back\.", text):
                rest = bench.world.controls[step[1]].signal.values[0]
                bench.start_doing(f"set {step[1]} {rest} now")
            elif text.startswith("Watch"):
                moved.clear()

        def ask(self, question):
            if asked := re.match(r"Does (\S+) show (\w+)", question):
                return "yn"[bench.value(asked[1]) != asked[2]]
            if asked := re.match(r"Did (\S+) (?:go (\w+)|strike)", question):
                return "yn"[(asked[1], asked[2] or "on") not in moved]
            return [name for name, value in moved if name in bench.world.devices][-1]

        monkeypatch.setattr(walk.Tester, "tell", tell)
        monkeypatch.setattr(walk.Tester, "ask", ask)

    return attend


def test_selftest_passes_good_wiring_and_breaks_no_seal(bench_of, someone_at):
    bench = bench_of("two_staff_boxes.toml", pty=True)
    someone_at(bench)
    outcome = blockpost("selftest", "my.toml")
    assert outcome.status == 0, outcome.out
    assert int(re.search(r"(\d+) good, 0 wrong", outcome.out)[1]) == 25
    assert "broken seal 1." in blockpost("reset", "my.toml", "A.to_B", "--yes").out


def test_selftest_names_what_is_miswired(own_layout, bench_of, someone_at, monkeypatch):
    right = own_layout("tyer")
    pins = right.boards["A"].pins()
    wired = load_layout(right.path)
    terminals = {terminal.name: terminal for terminal in wired.boards["A"].port_terminals()}
    for one, other in (("to_B.bell", "to_B.fault"), ("to_B.plunger", "to_B.lineman_key")):
        terminals[one].pin, terminals[other].pin = pins[other], pins[one]
    terminals["to_B.commutator.line_clear"].pin = "GP28"
    files = {name: data_files(right, plan) for name, plan in right.boards.items()}
    monkeypatch.setattr("blockpost.world.world.data_files", lambda _, plan: files[plan.name])
    someone_at(bench_of(wired, pty=True))
    outcome = blockpost("selftest", "my.toml", "--board", "A", "--wait", "3 s")
    assert outcome.status == 1
    bell, plunger, key = (pins[f"to_B.{name}"] for name in ("bell", "plunger", "lineman_key"))
    assert f"{bell} should work to_B.bell, and works to_B.fault" in outcome.out
    assert f"to_B.plunger works {key} (to_B.lineman_key). It belongs on {plunger}" in outcome.out
    assert "nothing came from to_B.commutator.line_clear" in outcome.out


def test_selftest_reads_a_real_relay_back(bench_of, someone_at):
    bench = bench_of("nord_sud", pty=True)
    someone_at(bench)
    assert "0 wrong" in blockpost("selftest", "my.toml", "--board", "I").out
    bench.do("relay I.exit stuck")
    outcome = blockpost("selftest", "my.toml", "--board", "I", "--only", "inputs")
    assert "1 wrong\n  I: nothing came from exit.relay_proof" in outcome.out


def test_selftest_tries_the_circuits_between_stations(bench_of):
    bench_of("nord_sud", pty=True).do("line I-II cut watch")
    outcome = blockpost("selftest", "my.toml", "--only", "lines", "--board", "I", "--board", "II")
    assert outcome.status == 1
    assert "4 good, 1 wrong\n  II: nothing came from entry.rear_watch" in outcome.out


def test_reset_asks_first_and_frees_an_instrument_that_lost_its_record(bench_of, monkeypatch):
    bench = bench_of(pty=True)
    bench.do("flash A erase to_B\npower A on")
    monkeypatch.setattr("sys.stdin", io.StringIO("\ny\n"))
    assert blockpost("reset", "my.toml", "A.to_B").status == 2
    assert bench.value("A.to_B.commutator_lock") == "locked"
    assert blockpost("reset", "my.toml", "A.to_B").status == 0
    assert bench.value("A.to_B.commutator_lock") == "free"
