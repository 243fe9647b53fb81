import json
from pathlib import Path

import pytest

from blockpost import bundled
from blockpost.layout.pin_record import record_path
from blockpost.layout.reader import find_layout, load_layout
from support import GARDEN, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")

SECOND_TRACK = """
[boards.A.instruments.relief]
type = "tyer"
line = "relief"
[boards.B.instruments.relief]
type = "tyer"
line = "relief"
[lines.relief]
"""


def pins(board="A"):
    return load_layout(Path("garden.toml")).boards[board].pins()


def checked(text):
    outcome = blockpost("check", write("garden.toml", text))
    assert outcome.status == 0, outcome.err
    return outcome


def test_a_new_port_moves_no_other():
    checked(GARDEN)
    before = pins()
    outcome = checked(GARDEN.replace('"GP2"', '"GP2", release_button = "auto"'))
    assert before.items() < pins().items()
    assert outcome.err == ""


def test_a_port_that_leaves_and_returns_gets_its_pin_back():
    checked(GARDEN)
    before = pins()
    checked(GARDEN.replace('"GP2"', '"GP2", bell = "none", release_button = "auto"'))
    assert before["to_B.bell"] not in pins().values()
    checked(GARDEN)
    assert pins() == before


def test_a_move_is_announced_until_a_build_accepts_it():
    checked(GARDEN)
    bell = pins()["to_B.bell"]
    moved = GARDEN.replace("GP2", bell)
    for _ in range(2):
        assert f"to_B.bell has MOVED from {bell}" in checked(moved).err
    assert "MOVED" in blockpost("build", "garden.toml", "--out", "out").err
    assert checked(moved).err == ""


def test_an_earlier_build_stands_in_for_a_lost_record():
    blockpost("build", write("garden.toml", GARDEN), "--out", "out")
    before = pins()
    Path("garden.pins.json").unlink()
    write("garden.toml", GARDEN.replace('"GP2"', '"GP2", release_button = "auto"'))
    blockpost("build", "garden.toml", "--out", "out")
    assert before.items() < json.loads(Path("out/A/pins.json").read_text())["boards"]["A"].items()


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 2}', '{"format": 1, "boards": {"A": 1}}'])
def test_a_bad_record_is_reported_and_left_alone(text):
    record = write("garden.pins.json", text)
    outcome = blockpost("check", write("garden.toml", GARDEN))
    assert (outcome.status, "garden.pins.json" in outcome.err) == (2, True)
    assert record.read_text() == text


def test_too_many_ports_overflow_onto_shift_registers():
    assert "74HC165" in checked(GARDEN + SECOND_TRACK).out
    assigned = pins()
    assert len(set(assigned.values())) == len(assigned)
    assert all(pin.startswith("GP") for name, pin in assigned.items() if ".line_send" in name)
    write(
        "relief.scenario",
        "layout garden.toml\nset A.relief.commutator line_clear\ntap A.relief.plunger\n"
        "expect B.relief.upper_needle line_clear\nexpect B.to_A.upper_needle line_blocked",
    )
    assert blockpost("run", "relief.scenario").status == 0


@pytest.mark.parametrize("name", bundled.names_in(bundled.LAYOUTS))
def test_built_in_layouts_keep_their_released_pins(name):
    layout = load_layout(find_layout(name))
    released = json.loads(record_path(layout.path).read_text())["boards"]
    assert {board.name: board.pins() for board in layout.boards.values()} == released
