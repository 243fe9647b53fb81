import re
from pathlib import Path

import pytest

from blockpost import bundled
from support import GARDEN, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")

BUILT_IN = bundled.names_in(bundled.LAYOUTS)


def tree(folder):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_new_layout_checks_builds_and_demonstrates(name):
    assert blockpost("new", name, "mine.toml").status == 0
    assert blockpost("check", "mine.toml").out == blockpost("check", name).out
    assert blockpost("build", "mine.toml", "--out", "out").status == 0
    assert (
        blockpost("demo", "mine.toml", "--fast").out == blockpost("demo", name, "--fast").out != ""
    )


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_commented_line_of_a_new_layout_works(name):
    lines = (bundled.LAYOUTS / f"{name}.toml").read_text().splitlines()
    commented = [index for index, line in enumerate(lines) if re.match(r"# [\w.]+ = ", line)]
    assert commented
    for index in commented:
        text = "\n".join([*lines[:index], lines[index][2:], *lines[index + 1 :]])
        outcome = blockpost("check", write(f"{index}.toml", text))
        assert (outcome.status, outcome.err) == (0, ""), lines[index]


def test_new_overwrites_nothing():
    mine = write("mine.toml", "my work")
    assert blockpost("new", "tyer", mine).status == 2
    assert mine.read_text() == "my work"


def test_a_build_is_repeatable_and_keeps_other_files():
    blockpost("build", "tyer", "--out", "first")
    assert {"main.py", "config.json", "pins.json"} <= {str(path) for path in tree("first/A")}
    blockpost("build", "tyer", "--out", "second")
    write("second/A/notes.txt", "mine")
    write("second/A/blockpost_firmware/stale.mpy", "old")
    blockpost("build", "tyer", "--out", "second")
    assert tree("second") == tree("first") | {Path("A/notes.txt"): b"mine"}


def test_a_build_does_not_overwrite_another_program():
    Path("out/B").mkdir(parents=True)
    write("out/B/main.py", "mine")
    assert blockpost("build", "tyer", "--out", "out").status == 2
    assert tree("out") == {Path("B/main.py"): b"mine"}


def test_a_build_into_a_file_is_a_plain_error():
    outcome = blockpost("build", "tyer", "--out", write("file", ""))
    assert (outcome.status, "cannot be written" in outcome.err) == (2, True)


def test_the_demonstration_shows_bells_needles_and_current():
    shown = blockpost("demo", "--fast").out
    for words in ("OFFERED", "-125 mA", "ding ding ding ... ding", "upper needle: line clear"):
        assert words in shown


def test_the_demonstration_uses_a_layouts_own_names():
    text = GARDEN.replace("boards.A", "boards.Rye").replace("boards.B", "boards.A")
    shown = blockpost("demo", write("mine.toml", text.replace("AB", "wire")), "--fast").out
    assert "Box Rye has a train for box A" in shown
    assert "Rye <--- -125 mA ---- A" in shown


@pytest.mark.parametrize("kind", ["firth_leake", "cardani", "webb_thompson", "martin"])
def test_two_boxes_of_any_type_have_a_demonstration(kind):
    outcome = blockpost("demo", write("mine.toml", GARDEN.replace("tyer", kind)), "--fast")
    assert outcome.status == 0, outcome.err
    assert "ding" in outcome.out
    assert "box C" not in outcome.out


@pytest.mark.parametrize("stations", [2, 3, 6])
def test_a_route_of_any_length_has_a_demonstration(stations):
    layout = write("mine.toml", f"format = 1\n[routes.metro]\nstations = {stations}\n")
    outcome = blockpost("demo", layout, "--fast")
    assert outcome.status == 0, outcome.err
    assert outcome.out.count("A train passes") == 2 * stations - 2
