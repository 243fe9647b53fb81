import pytest

from blockpost.rigs.choice import open_rig
from campaign.stage import Stage
from support import world_of

RECORD = "records/to_A.json"
WITNESS = "witnesses/to_A.json"


def do(world, *lines):
    stage = Stage(world, seed=0)
    for line in lines:
        stage.do(line)


@pytest.fixture(params=["sim", "micropython"])
def world(request):
    """B is off, and its flash has gone back to the record from before its last move."""
    rig = open_rig(request.param)
    world = world_of("tyer")
    world.start(rig)
    processor = world.boards["B"].processor
    do(world, "power B off")
    older = processor.read_files()[RECORD]
    do(world, "power B on", "set B.to_A.commutator line_clear")
    do(world, "power B off", "set B.to_A.commutator line_blocked")
    processor.write_files(processor.read_files() | {RECORD: older})
    yield world
    rig.release()


def test_an_older_record_locks_the_instrument_until_the_linemans_reset(world):
    do(world, "power B on", "expect B.console says older than the last one written")
    do(world, "expect B.to_A.commutator_lock locked for 100 ms")
    do(world, "set B.to_A.lineman_key on", "wait 3.2 s", "set B.to_A.lineman_key off")
    do(world, "power B off", "power B on", "expect B.to_A.commutator_lock free")


def test_a_new_build_starts_afresh_where_the_record_has_gone(world):
    do(world, "flash B erase to_A", "flash B rebuild")
    for _ in range(2):
        do(world, "power B on", "expect B.to_A.commutator_lock free", "power B off")


def test_a_witness_that_a_power_cut_prevented_is_written_at_the_next_start(world):
    processor = world.boards["B"].processor
    processor.write_files(processor.read_files() | {WITNESS: b"[2,0]"})
    older = processor.read_files()[RECORD]
    do(world, "power B on", "set B.to_A.commutator line_clear now")
    assert world.run(100_000, until=lambda: world.boards["B"].flash.value == "writing")
    assert world.run(100_000, until=lambda: world.boards["B"].flash.value == "idle")
    do(world, "power B off")
    assert processor.read_files()[RECORD] != older
    assert processor.read_files()[WITNESS] == b"[2,0]"
    do(world, "power B on", "wait 100 ms", "power B off")
    assert processor.read_files()[WITNESS] == b"[2,1]"


def test_a_witness_waits_for_as_long_as_train_on_line_is_being_sent():
    """The board could not see that current weaken into Line blocked."""
    world = world_of("tyer")
    world.start(open_rig("sim"))
    do(world, "set A.to_B.commutator line_clear", "tap A.to_B.plunger")
    do(world, "set A.to_B.commutator train_on_line", "set A.to_B.plunger on")
    do(world, "expect A.flash writing", "expect A.flash idle", "wait 1 ms")
    do(world, "expect A.flash idle for 5 s", "set A.to_B.plunger off now", "expect A.flash writing")
