"""From chips that hold only MicroPython to a tested installation: `make rehearsal`."""

from pathlib import Path

import pytest

from support import ROOT, blockpost, write

pytestmark = pytest.mark.chip

DRAW = "set B.to_A.plunger on\nwithdraw A.to_B\nset B.to_A.plunger off\n"


def succeed(*arguments):
    outcome = blockpost(*arguments)
    print(outcome.out)
    assert outcome.status == 0, outcome.out + outcome.err
    return outcome.out


def commission(scenario):
    assert succeed("deploy", "my.toml").count("runs firmware") == 2
    assert succeed("ports", "my.toml").count("matches") == 2
    assert "Stored at both ends" in succeed("calibrate", "my.toml")
    assert "1 passed" in succeed("run", scenario, "--rig", "serial", "--layout", "my.toml")
    succeed("register", "my.toml")
    return Path("register.csv").read_text(encoding="utf-8")


def test_tyer(bench_of):
    bench_of("tyer", "chip", blank=True, pty=True)
    register = commission(ROOT / "boards" / "layouts" / "tyer.scenario")
    assert "2-1: Train out of section" in register
    assert "upper needle: line clear" in register


def test_a_staff_layout(bench_of):
    bench = bench_of("two_staff_boxes.toml", "chip", blank=True)
    steps = (
        f"layout my.toml\nring A.to_B 3-4\n{DRAW}expect AB.staffs_out 1\nexpect A.to_B.staffs 14"
    )
    register = commission(write("staff.scenario", steps))
    assert "B,to_A,bell,3-4: " in register
    assert "staffs in the instrument: 14" in register
    bench.do(f"{DRAW}expect AB.staffs_out 1")
    succeed("deploy", "my.toml")
    bench.do(f"{DRAW}set A.to_B.plunger on\nwithdraw B.to_A\nset A.to_B.plunger off")
    bench.do("expect AB.staffs_out 1\ninsert B.to_A\nexpect AB.staffs_out 0")
    bench.do(f"{DRAW}expect AB.staffs_out 1")
