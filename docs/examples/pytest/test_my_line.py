"""Copy this folder, and run `pytest` in it. Add `--blockpost-rig serial` for boards on USB."""

import pytest


@pytest.fixture
def line(blockpost):
    return blockpost("my_line.toml")


@pytest.mark.parametrize("code", ["3-1", "2"])
def test_the_far_box_hears_each_code(line, code):
    line.ring("A.to_B", code)
    assert line.value("B.to_A.heard") == code


def test_line_clear_needs_the_plunger(line):
    line.set("B.to_A.commutator", "line_clear")
    line.expect("A.to_B.upper_needle", "line_blocked", for_="1 s")
    line.tap("B.to_A.plunger")
    line.expect("A.to_B.upper_needle", "line_clear", within="200 ms")


def test_a_cut_line_is_reported(line):
    """On real boards this is skipped, as no computer can cut their wire."""
    line.steps("""
        line AB cut
        tap A.to_B.plunger
        expect A.to_B.fault on
    """)
