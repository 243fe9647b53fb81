"""What a release stored must open in every later one. The samples are never edited or remade."""

import json
import shutil
from pathlib import Path

import pytest

from blockpost.register.csv_file import read_csv
from blockpost.rigs.choice import open_rig
from blockpost.scenario.parser import parse_scenario
from blockpost_firmware.storage import checked_json, files
from support import blockpost, world_of

SAMPLES = Path(__file__).parent / "format_1"
LATER_SAMPLES = Path(__file__).parent / "format_2"  # of the files that have changed since

# By layout: where the handles were left, and what the instrument must still know.
LEFT = {
    "tyer": (
        {},
        "expect @.upper_needle train_on_line\nconsole A send state\n"
        'expect A.console says "ohms":21',
    ),
    "firth_leake": (
        {"lever": "reverse"},
        "set @.catch on\nexpect @.lever_lock locked for 1 s\n"
        "pass @.treadle\nexpect @.lever_lock free",
    ),
    "cardani": ({"crank": "blocked"}, "expect @.disc red"),
    "webb_thompson": (
        {"drum": "on"},
        "expect @.staffs 14\nset B.to_A.plunger on\nset @.lift on\nexpect @.lock locked for 1 s",
    ),
    "martin": ({"star_wheel": "odd"}, "expect @.staffs 14\nexpect @.field unblocked"),
    "nord_sud": ({}, "tap @.departure_key\nexpect @.aspect double_red for 1 s"),
}


def samples_of(name, *folders):
    return {
        file.relative_to(folder / name).as_posix(): file.read_bytes()
        for folder in folders
        for file in (folder / name).rglob("*.json")
        if file.name != files.CONFIG  # a deploy replaces it
    }


def start_from(name, stored, steps, rig_name):
    """`@` in the steps is the layout's first instrument, and `%` its box."""
    path = next(iter(world_of(name).layout.instruments()))
    box = path.partition(".")[0]
    text = f"layout {name}\n{steps}".replace("@", path).replace("%", box)
    scenario = parse_scenario(SAMPLES / "inline.scenario", text)
    world, rig = scenario.world, open_rig(rig_name)
    try:
        world.fit_processors(rig)
        processor = world.boards[box].processor
        processor.write_files(processor.read_files() | stored)
        for port, value in LEFT[name][0].items():
            world.controls[f"{path}.{port}"].place(value)
        world.power_on(world.boards.values())
        for step in scenario.steps:
            step.run()
    finally:
        rig.release()


@pytest.mark.parametrize("rig_name", ["sim", "micropython"])
@pytest.mark.parametrize("folders", [[SAMPLES], [SAMPLES, LATER_SAMPLES]], ids=["1", "2"])
@pytest.mark.parametrize("name", LEFT)
def test_a_board_remembers(name, folders, rig_name):
    seal = 'set @.lineman_key on\nexpect %.console says "count":2 within 4 s'
    steps = f"expect @.fault off for 1 s\n{LEFT[name][1]}\n{seal}"
    start_from(name, samples_of(name, *folders), steps, rig_name)


@pytest.mark.parametrize("rig_name", ["sim", pytest.param("chip", marks=pytest.mark.chip)])
def test_a_record_of_format_1_is_carried_on_in_the_newest(rig_name):
    steps = """
        pass @.treadle
        power % off
        power % on
        set @.catch on
        expect @.lever_lock free
        console % send state
        expect %.console says "faults":[],"seals":{"lineman_key":1} within 2 s
    """
    start_from("firth_leake", samples_of("firth_leake", SAMPLES), steps, rig_name)


@pytest.mark.parametrize("witness", [checked_json.pack({"format": 1, "number": 4}), b"[2,4]"])
def test_a_witness_still_tells_of_an_older_record(witness):
    stored = samples_of("tyer", SAMPLES) | {"witnesses/to_B.json": witness}
    start_from("tyer", stored, "expect A.console says older than the last one written", "sim")


def test_deploy_can_tell_what_a_board_was():
    packed = (SAMPLES / "tyer" / files.CONFIG).read_bytes()
    settings = checked_json.unpack(packed, files.CONFIG_FORMAT)
    assert settings["identity"]["board"] == "A"
    assert [each["name"] for each in settings["instruments"]] == ["to_B"]


def test_a_layout_keeps_its_profile_and_its_pins(tmp_path):
    copy = shutil.copytree(SAMPLES, tmp_path / "copy")
    outcome = blockpost("check", copy / "garden.toml")
    assert (outcome.status, outcome.err) == (0, "")
    boards = world_of(copy / "garden.toml").layout.boards
    recorded = json.loads((SAMPLES / "garden.pins.json").read_text())["boards"]
    assert {name: board.pins() for name, board in boards.items()} == recorded
    assert boards["B"].instruments["to_A"].outputs["bell"].invert


def test_a_register_opens():
    (row,) = read_csv(SAMPLES / "register.csv")
    assert (row.time.isoformat(), row.board, row.number) == ("2026-05-01T10:30:00+00:00", "A", 7)
    assert row.text == "2-1: Train out of section"
