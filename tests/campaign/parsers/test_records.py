"""Whatever a record holds, the instrument either works from it, or locks and says why."""

import json
from binascii import crc32
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockpost.build.board_files import data_files
from blockpost.layout.reader import find_layout, load_layout
from blockpost.world.world import World
from blockpost_firmware.storage import checked_json, files
from blockpost_firmware.storage.record import first_record
from blockpost_firmware.storage.witness import WITNESSES
from campaign.flash.chip import BLOCK, Chip, write
from campaign.flash.power_cuts import permissions
from campaign.flash.rig import start_on
from campaign.flash.wear import aged
from campaign.parsers.mutations import change_one, promptly, rig_named, seeded, values
from support import ROOT

TYPES = ["tyer", "firth_leake", "cardani", "webb_thompson", "martin", "nord_sud"]
KEYS = st.sampled_from(
    ["format", "record", "type", "declared", "number", "state", "seals", "lineman_key"]
)
VALUES = values(
    st.sampled_from([None, True, False, -1, 0, 1, 2, 3, 99, 100, 2**70, 1.0, "", "tyer", "é"]), KEYS
)


@cache
def first_instrument(type_name):
    layout = load_layout(find_layout(type_name))
    return layout, next(iter(layout.instruments().values()))


def at_rest(type_name):
    layout, plan = first_instrument(type_name)
    built = data_files(layout, layout.boards[plan.board])
    return built[files.record_path(files.NEW_RECORDS, plan.name)]


def holding(type_name, state):
    plan = first_instrument(type_name)[1]
    return first_record(type_name, plan.type(plan.options, ""), state)


def of_format_1(type_name):
    (path,) = (ROOT / "tests/formats/format_1" / type_name / files.RECORDS).iterdir()
    return path.read_bytes()


def with_checksum(body):
    return b'{"crc":"%08x","data":%s}' % (crc32(body), body)


def works_from(type_name, record, witness=b"", rig_name="sim"):
    layout, plan = first_instrument(type_name)
    world, rig = World(layout), rig_named(rig_name)
    try:
        world.fit_processors(rig)
        board = world.boards[plan.board]
        stored = {
            files.record_path(files.RECORDS, plan.name): record,
            files.record_path(WITNESSES, plan.name): witness,
        }
        board.processor.write_files(board.processor.read_files() | stored)
        with promptly():
            world.power_on([board])
    finally:
        rig.release()
    assert not [event for event in world.timeline.history if event.kind in ("halted", "restart")]
    if not board.console.take_line_with("locked until the lineman's reset"):
        return True
    assert world.timeline.signals[f"{plan.path}.fault"].value == "on"
    assert not [each for each in permissions(world) if each.startswith(f"{plan.path}.")]
    return False


@seeded(30)
@given(st.sampled_from(TYPES), st.binary() | st.binary().map(with_checksum))
def test_other_bytes_lock_it(type_name, record):
    assert not works_from(type_name, record)


@pytest.mark.parametrize("rig_name", ["sim", "micropython"])
@seeded(10)
@given(type_name=st.sampled_from(TYPES), data=st.data())
def test_a_good_checksum_over_wrong_values(rig_name, type_name, data):
    sound = data.draw(st.sampled_from([at_rest, of_format_1]))(type_name)
    record = checked_json.unpack(sound, files.RECORD_FORMAT)
    witness = data.draw(st.sampled_from([{"format": 1, "number": 0}, [2, 0]])).copy()
    change_one(data.draw, data.draw(st.sampled_from([record, record, witness])), KEYS, VALUES)
    seen = checked_json.pack(witness) if isinstance(witness, dict) else json.dumps(witness).encode()
    works_from(type_name, with_checksum(json.dumps(record).encode()), seen, rig_name)


@seeded(30)
@given(st.sampled_from(TYPES), st.data())
def test_it_works_from_every_state_that_can_be_stored(type_name, data):
    stored = first_instrument(type_name)[1].type.STORED
    state = {item.name: data.draw(st.sampled_from(item.values)) for item in stored}
    assert works_from(type_name, holding(type_name, state), data.draw(st.binary()))


@pytest.mark.parametrize("record_of", [at_rest, of_format_1])
def test_a_record_of_another_type_is_not_guessed_at(record_of):
    assert works_from("cardani", record_of("cardani"))
    assert not works_from("cardani", record_of("martin"))


@pytest.mark.parametrize("change", [{"declared": "00000000"}, {"type": "cardani"}, {"seals": []}])
def test_nor_is_one_of_format_1_with_other_declarations(change):
    record = checked_json.unpack(of_format_1("tyer"), 1)
    assert not works_from("tyer", checked_json.pack(record | change))


@pytest.mark.parametrize("type_name", TYPES)
def test_the_largest_record_takes_half_a_page_of_flash(type_name):
    state = {item.name: item.values[-1] for item in first_instrument(type_name)[1].type.STORED}
    chip = Chip.holding({"records/to_B.json": b""})
    volume = start_on(chip)
    for _ in range(300):
        write(volume, "records/to_B.json", aged(holding(type_name, state)))
    assert chip.erases.total() <= 300 // (BLOCK // 128 - 2)
