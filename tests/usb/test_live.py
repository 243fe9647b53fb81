"""The world that mirrors boards at their real work."""

import time

import pytest

from blockpost.live import open_live
from blockpost.problems import UserError
from blockpost.register.recorder import Recorder
from support import blockpost


def await_value(live, name, value):
    end_s = time.monotonic() + 60
    while live.world.timeline.signals[name].value != value:
        assert time.monotonic() < end_s, f"{name} never became {value}"
        live.keep_up()
        time.sleep(0.005)


def test_it_follows_real_handles_and_hands_back_those_that_it_moved(bench_of):
    bench = bench_of("two_staff_boxes.toml", pty=True)
    bench.do("set B.to_A.plunger on\nwithdraw A.to_B\nset B.to_A.plunger off")
    with open_live(bench.world.layout, "serial") as live:
        world = live.world
        recorder = Recorder(world)
        assert world.timeline.signals["AB.staffs_out"].value == "1"
        assert world.mechanisms.columns["A.to_B"].held == 14
        world.controls["A.to_B.plunger"].set("on")
        await_value(live, "B.to_A.galvanoscope", "negative")
        world.controls["A.to_B.plunger"].set("off")
        await_value(live, "B.to_A.galvanoscope", "zero")
        bench.start_doing("insert B.to_A\nset A.to_B.plunger on")
        await_value(live, "A.to_B.plunger", "on")
        await_value(live, "B.to_A.staffs", "16")
        assert world.timeline.signals["AB.staffs_out"].value == "0"
        entries = [(row.board, row.text) for row in recorder.rows if row.kind != "bell"]
        assert entries == [("A", "worked from a computer"), ("B", "staffs in the instrument: 16")]


def test_without_leave_it_moves_nothing_and_a_lost_board_ends_it(bench_of):
    bench = bench_of(remote=False, pty=True)
    with open_live(bench.world.layout, "serial") as live:
        assert not live.may_operate("A.to_B.plunger")
        live.world.controls["A.to_B.plunger"].set("on")
        live.world.run(200_000)
        assert live.world.timeline.signals["A.to_B.plunger"].value == "off"
        assert bench.world.devices["B.to_A.bell"].strokes == 0
        bench.start_doing("power B off")
        with pytest.raises(UserError, match="Board B"):
            await_value(live, "A.to_B.bell", "on")


def test_monitor_shows_the_state_and_its_faults(bench_of, monkeypatch):
    bench_of(remote=False, pty=True).do("line AB cut\ntap A.to_B.plunger")
    plain = blockpost("monitor", "my.toml", "--for", "0 s").out.splitlines()
    assert plain[0].startswith("A.to_B: bell off, upper_needle line_blocked")
    assert "FAULT: no current to B" in plain[0]
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    drawn = blockpost("monitor", "my.toml", "--for", "100 ms").out
    assert ("Handles" in drawn, "FAULT: no current to B" in drawn) == (True, True)
