"""The firmware's mount under real MicroPython, on which the figures for wear rest."""

from textwrap import dedent

import pytest

from blockpost.build.firmware import firmware_files
from blockpost.rigs.chip import ChipRig
from blockpost.rigs.processor import ERASE_MS, Inputs
from campaign.flash import rig
from campaign.flash.chip import Chip, write

pytestmark = pytest.mark.chip

RECORD = "records/to_B.json"
WRITES = 100
FILES = firmware_files({"tyer"}, set()) | {RECORD: b""}


def run_on_chip(program):
    """Returns what it printed, its erases and its files."""
    chip_rig = ChipRig()
    main = f"from blockpost_firmware.storage import volume\n{dedent(program)}\nprint('end')"
    text, erases = "", 0
    try:
        chip = chip_rig.processor(FILES | {"main.py": main.encode()}, None)
        chip.power_on(0)
        for now_us in range(0, 10_000_000, 10_000):
            chip.begin_step(now_us, now_us + 10_000, Inputs(0, (0, 0, 0), b""))
            events = chip.end_step()
            text += "".join(event.data for event in events if event.kind == "text")
            erases += sum(event[1:] == ("flash", ERASE_MS * 1000) for event in events)
            if "end\r\n" in text:
                chip.power_off(now_us + 10_000)
                return text.partition("end")[0], erases, chip.read_files()
    finally:
        chip_rig.release()
    pytest.fail(text)


def test_it_erases_as_seldom_as_the_model_and_leaves_ordinary_littlefs():
    _, erases, files = run_on_chip(f"""
        volume.remount()
        for number in range({WRITES}):
            with open("{RECORD}", "wb") as file:
                file.write(b"%100d" % number)
    """)
    model = Chip.holding(FILES)
    volume = rig.start_on(model)
    for number in range(WRITES):
        write(volume, RECORD, b"%100d" % number)
    assert erases == model.erases.total() == 3
    assert files[RECORD] == b"%100d" % (WRITES - 1)


def test_a_start_moves_the_round_of_blocks_on_and_writes_nothing():
    printed, erases, files = run_on_chip("""
        import os

        class Dice:
            remove, mkdir = os.remove, os.mkdir
            urandom = lambda count: bytes([40])

        def ioctl(device, request, block, real=volume._Device.ioctl):
            if request == 6:
                print(block)
            return real(device, request, block)

        volume.os, volume._Device.ioctl = Dice, ioctl
        volume.remount()
        with open("log", "wb") as file:
            file.write(bytes(1000))
    """)
    offered = printed.split()
    assert len(set(offered)) == len(offered) == 40 + 2  # then one that fails, and one for the log
    assert erases == 1
    assert files.keys() == FILES.keys() | {"log"}
