"""Faults that no scenario step can cause."""

import pytest

from blockpost.rigs.choice import open_rig
from blockpost.rigs.standin.flash import Flash
from blockpost_firmware.storage import checked_json, files
from support import ALL_RIGS, world_of


@pytest.fixture
def rig(request):
    opened = open_rig(getattr(request, "param", "sim"))
    yield opened
    opened.release()


def start_with(rig, path, change):
    world = world_of("tyer")
    world.fit_processors(rig)
    processor = world.boards["B"].processor
    stored = processor.read_files()
    data = checked_json.unpack(stored[path], max(files.CONFIG_FORMAT, files.RECORD_FORMAT))
    change(data)
    processor.write_files(stored | {path: checked_json.pack(data)})
    world.power_on(world.boards.values())
    return world


def value(world, name):
    return world.timeline.signals[name].value


@pytest.mark.parametrize("rig", ALL_RIGS, indirect=True)
def test_an_exception_at_work_leaves_outputs_safe_and_says_why(rig):
    world = start_with(rig, files.CONFIG, lambda c: c["instruments"][0].update(code_book=0))
    assert value(world, "B.to_A.commutator_lock") == "free"
    world.controls["A.to_B.plunger"].set("on")
    world.run(3_000_000)
    assert world.boards["B"].console.take_line_with("AttributeError")
    assert value(world, "B.to_A.commutator_lock") == "locked"
    assert value(world, "B.to_A.upper_needle") == "train_on_line"
    assert world.devices["B.to_A.fault"].strokes >= 4
    assert not world.boards["B"].console.take_line_with("watchdog")


@pytest.mark.parametrize("rig", ALL_RIGS, indirect=True)
def test_an_exception_at_the_start_does_the_same(rig):
    world = start_with(rig, files.CONFIG, lambda c: c["instruments"][0].update(type="absent"))
    world.run(1_000_000)
    assert world.boards["B"].console.take_line_with("ImportError")
    assert world.devices["B.to_A.commutator_lock"].strokes == 0
    assert world.devices["B.to_A.fault"].strokes >= 2


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda record: record["record"].__setitem__(0, "00000000"), "another type"),
        (lambda record: record.update(format=99), "format that this firmware does not know"),
        (lambda record: record["record"][2].__setitem__(0, 99), "damaged"),
        (lambda record: record["record"][2].pop(), "damaged"),
        (lambda record: record["record"][3].pop(), "damaged"),
        (lambda record: record["record"].pop(), "damaged"),
    ],
)
def test_a_record_that_makes_no_sense_locks_the_instrument(rig, change, reason):
    world = start_with(rig, "new_records/to_A.json", change)
    assert world.boards["B"].console.take_line_with(reason)
    assert value(world, "B.to_A.commutator_lock") == "locked"


def test_a_state_that_cannot_be_stored_is_not_acted_on(rig, monkeypatch):
    world = world_of("tyer")
    world.start(rig)
    real_commit = Flash.commit

    def full(self, changes):
        if any(changes.values()):
            raise OSError(28)
        real_commit(self, changes)

    monkeypatch.setattr(Flash, "commit", full)
    world.lines["AB"].surge(world.lines["AB"].ends[:1], -125)
    assert not world.run(500_000, until=lambda: value(world, "A.to_B.upper_needle") == "line_clear")
    assert world.boards["A"].console.take_line_with("could not be stored")
    monkeypatch.undo()
    world.boards["A"].power_off()
    world.power_on([world.boards["A"]])
    assert value(world, "A.to_B.commutator_lock") == "locked"
