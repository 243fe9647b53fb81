import struct
from pathlib import Path

import pytest

from blockpost.build.uf2 import Block
from blockpost.rigs.chip import ChipRig, file_system
from blockpost.rigs.chip.processor import ChipProcessor
from support import GARDEN, blockpost, world_of, write

PICO_2 = (0x10100000, 768 * 4096)


def write_image(version="1.25.0", machine="Raspberry Pi Pico2 with RP2350", partition=PICO_2):
    """Like an image for the Pico 2, which opens with a block of another family."""
    code = f"\0MicroPython v{version} on 2025-04-15\0{machine}\0".encode()
    pages = [code, struct.pack("<II", *partition), b"code"]
    blocks = [Block(0xA000, 0x10FFFF00, 256, 0, 2, 0xE48BFF57, b"\xef" * 256)]
    for number, page in enumerate(pages):
        blocks.append(Block(0x2000, 0x10000000 + 256 * number, 256, number, 3, 0xE48BFF59, page))
    Path("image.uf2").write_bytes(b"".join(block.packed() for block in blocks))
    write("my.toml", GARDEN.replace('"pico"', '"pico2"'))


def build():
    return blockpost("build", "my.toml", "--out", "out", "--uf2", "--image", "image.uf2")


def test_the_file_holds_the_image_and_the_whole_file_system():
    write_image()
    outcome = build()
    assert (outcome.status, "replaces all that a board has stored" in outcome.err) == (0, True)
    data = Path("out/B.uf2").read_bytes()
    assert data[:512] == Path("image.uf2").read_bytes()[:512]
    blocks = list(struct.iter_unpack("<8I256s224x", data[512:]))
    assert [block[5:7] for block in blocks] == [(n, len(blocks)) for n in range(len(blocks))]
    pages = [*range(0x10000000, 0x10001000, 256), *range(PICO_2[0], sum(PICO_2), 256)]
    assert [block[3] for block in blocks] == pages
    files = file_system.unpack(b"".join(block[8] for block in blocks[16:]))
    assert {"main.py", "new_records/to_A.json"} < files.keys()


@pytest.mark.parametrize(
    ("image", "message"),
    [
        ({"version": "1.22.0"}, "too old"),
        ({"machine": "Raspberry Pi Pico 2 W with RP2350"}, "Board A is a Raspberry Pi Pico 2"),
        ({"machine": "a toaster"}, "not an image of MicroPython"),
        ({"partition": (0x10200000, 4096)}, "not laid out like the official image"),
    ],
)
def test_an_unfit_image_is_refused(image, message):
    write_image(**image)
    outcome = build()
    assert (outcome.status, message in outcome.err, Path("out").exists()) == (2, True, False)


@pytest.mark.parametrize("length", [0, 1000, 1536])
def test_an_image_that_was_cut_short_is_refused(length):
    write_image()
    Path("image.uf2").write_bytes(Path("image.uf2").read_bytes()[:length])
    assert "is damaged" in build().err


def test_without_an_image_it_says_how_to_get_one(monkeypatch, tmp_path):
    monkeypatch.setenv("BLOCKPOST_CACHE", str(tmp_path / "empty"))
    outcome = blockpost("build", "tyer", "--out", "out", "--uf2")
    assert (outcome.status, "blockpost setup --image" in outcome.err) == (2, True)


@pytest.mark.chip
def test_the_files_boot_and_ring_a_bell(monkeypatch):
    assert blockpost("build", "tyer", "--out", "out", "--uf2").status == 0
    monkeypatch.setattr(ChipProcessor, "write_files", lambda self, files: None)
    world, rig = world_of("tyer"), ChipRig()
    try:
        for name, board in world.boards.items():
            rig._image = Path(f"out/{name}.uf2").absolute()
            board.fit_processor(rig, {})
        world._rig = rig
        world.power_on(world.boards.values())
        world.controls["A.to_B.plunger"].set("on")
        world.run(100_000)
    finally:
        rig.release()
    assert world.devices["B.to_A.bell"].strokes == 1
