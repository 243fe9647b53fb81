"""The short flash campaign. `make flash-campaign` is the long one."""

from collections import Counter

import pytest

from blockpost_firmware.storage.files import RECORDS
from blockpost_firmware.storage.witness import WITNESSES
from campaign.flash import damage, power_cuts, rig, wear
from campaign.flash.chip import BLOCK, BLOCK_CYCLES, Chip, fill, read_files, write
from campaign.flash.demonstrations import DEMONSTRATIONS, demonstrate
from campaign.flash.power_cuts import SETTLE_US, permissions
from campaign.rules import Violation
from campaign.stage import Stage
from support import world_of

TRAIN_IN_THE_FIRST_SECTION_US = 3_000_000  # of the nord_sud demonstration


@pytest.mark.parametrize("name", DEMONSTRATIONS)
def test_a_power_cut_in_any_operation_leaves_the_old_record_or_the_new(name):
    tally = Counter()
    cuts = power_cuts.cuts_of(name, tally)
    assert tally["erases"] > 0
    assert len(cuts) > tally["operations"]  # some tears keep the old record and some the new
    power_cuts.restart_after([cut for cut in cuts if cut.tear != "not begun"][len(cuts) // 5])


def test_so_does_a_cut_while_littlefs_moves_the_records_to_another_block():
    traffic = wear.Traffic.of("firth_leake")
    chip = Chip.holding(traffic.files)
    volume = rig.start_on(chip)
    tally = Counter()
    while tally["moves"] < 2:
        for path, content in traffic.writes:
            journal = chip.journal = []
            write(volume, path, content)
            if any(op.address < 2 * BLOCK for op in journal):  # the root has a new block to name
                before = Chip(chip.image)
                for op in reversed(journal):
                    before.put(op.address, op.before)
                writes = [rig.Write(0, path, content)]
                assert list(power_cuts.tear_every_operation(before.image, journal, writes, tally))
                tally["moves"] += 1
        assert chip.erases.total() < 4 * BLOCK_CYCLES


def test_the_tears_would_find_a_record_that_is_written_in_two_steps(monkeypatch):
    def empty_it_first(volume, path, content):
        write(volume, path, b"")
        write(volume, path, content)

    monkeypatch.setattr(rig, "write", empty_it_first)
    with pytest.raises(Violation, match="files are spoilt"):
        power_cuts.cuts_of("tyer")


def test_the_restart_would_find_a_restriction_that_is_not_stored(monkeypatch):
    def lose_records(volume, path, content):
        if not path.endswith(".json"):  # nor its witness
            write(volume, path, content)

    monkeypatch.setattr(rig, "write", lose_records)
    with pytest.raises(Violation, match="a restriction is lost"):
        power_cuts.restart_after(power_cuts.Cut("nord_sud", "II", 7_000_000, "complete"))


def test_damage_that_brings_back_an_older_record_loses_no_restriction():
    tally = Counter()
    damage.restart_with_damage("nord_sud", "I", TRAIN_IN_THE_FIRST_SECTION_US, tally)
    assert tally["older_records"] > 0


def test_it_would_without_the_witness(monkeypatch):
    def lose_witnesses(volume, path, content):
        if not path.startswith(WITNESSES):
            write(volume, path, content)

    monkeypatch.setattr(rig, "write", lose_witnesses)
    with pytest.raises(Violation, match="occupied section"):
        damage.restart_with_damage("nord_sud", "I", TRAIN_IN_THE_FIRST_SECTION_US, Counter())


def restart(world, name):
    board = world.boards[name]
    board.power_off()
    board.console.unread.clear()
    world.power_on([board])
    world.run(SETTLE_US)
    return board.console


def permissions_at(world, board):
    return {permission for permission in permissions(world) if permission.startswith(f"{board}.")}


def test_an_erased_flash_frees_nothing():
    world = demonstrate("firth_leake", 10_000_000, may_halt=True).world
    world.boards["B"].power_off()
    chip = world.boards["B"].processor.chip
    chip.put(0, b"\xff" * len(chip.image))
    assert restart(world, "B").take_line_with("config.json is missing")
    assert not permissions_at(world, "B")


def test_a_full_flash_still_keeps_the_records():
    world = demonstrate("tyer").world
    world.boards["B"].power_off()
    chip = world.boards["B"].processor.chip
    fill(chip)
    volume = chip.mount()
    record = read_files(volume, RECORDS)["records/to_A.json"]
    for _ in range(20 * BLOCK_CYCLES):  # until littlefs would move them, and has nowhere to go
        write(volume, "records/to_A.json", record)
    chip.journal.clear()
    restart(world, "B")
    Stage(world, 0).do("set B.to_A.commutator line_clear")
    assert not restart(world, "B").take_line_with('"event":"fault"')
    assert world.timeline.signals["B.to_A.commutator_lock"].value == "locked"


def test_a_new_board_with_a_full_flash_stays_locked_and_says_why():
    world = world_of("tyer")
    world.fit_processors(rig.LittlefsRig())
    fill(world.boards["B"].processor.chip)
    world.boards["B"].processor.chip.journal.clear()
    assert restart(world, "B").take_line_with("locked until the lineman's reset")
    stage = Stage(world, 0)
    stage.do("set B.to_A.lineman_key on")
    stage.do("expect B.console says could not be stored within 4 s")
    assert not permissions_at(world, "B")


def test_a_worn_out_block_is_passed_over():
    world = demonstrate("tyer").world
    chip = world.boards["B"].processor.chip
    chip.worn_out.add(chip.journal[-1].address // BLOCK)
    Stage(world, 0).do("set B.to_A.commutator line_clear")
    world.run(SETTLE_US)
    assert not restart(world, "B").take_line_with('"event":"fault"')
    assert world.timeline.signals["B.to_A.commutator_lock"].value == "locked"


def test_a_flash_that_takes_no_write_frees_nothing():
    world = world_of("tyer")
    world.start(rig.LittlefsRig())
    world.boards["A"].processor.chip.worn_out.update(range(1000))
    stage = Stage(world, 0)
    stage.do("set B.to_A.commutator line_clear")
    stage.do("tap B.to_A.plunger")
    stage.do("expect A.to_B.upper_needle not line_clear for 5 s")


@pytest.mark.parametrize("name", ["firth_leake", "nord_sud"])
def test_the_flash_of_the_busiest_boxes_lasts_over_20_years(name):
    assert wear.years_if_even(wear.Traffic.of(name), "pico_w") > 20


def test_a_start_favours_no_block():
    """Left to itself, littlefs takes the block after the firmware's at one start in three."""
    chip = Chip.holding(wear.Traffic.of("firth_leake").files, "pico_w")
    first_taken = Counter()
    for day in range(300):
        before = bytes(chip.image)
        volume = rig.start_on(chip, seed=day)
        assert chip.image == before
        chip.journal.clear()
        write(volume, "log", day.to_bytes(1000))
        first_taken[next(op.address for op in chip.journal if op.is_erase)] += 1
    assert max(first_taken.values()) <= 10
