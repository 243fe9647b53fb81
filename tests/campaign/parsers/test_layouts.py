"""Any layout file is either refused with its reasons, or makes boards that run."""

import copy
import datetime
import json
import re
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockpost.layout.reader import load_layout
from blockpost.problems import FileError
from blockpost.rigs.choice import open_rig
from blockpost.world.world import World
from campaign.parsers.mutations import (
    AWKWARD,
    change_one,
    containers,
    mutated,
    promptly,
    seeded,
    values,
    words_of,
)
from support import ROOT, SCENARIOS

FILES = sorted([*(ROOT / "boards/layouts").glob("*.toml"), *(SCENARIOS / "layouts").glob("*.toml")])
COMMENTED = [path.read_text(encoding="utf-8") for path in FILES]
TEXTS = [re.sub(r"(?m)^(#.*)?\n| +#.*", "", text) for text in COMMENTED]
TABLES = [tomllib.loads(text) for text in TEXTS]
KEYS = st.sampled_from(
    sorted(
        {key for table in containers(TABLES) if isinstance(table, dict) for key in table}
        | {key for text in COMMENTED for key in re.findall(r"(\w+) =", text)}
    )
)
STRINGS = sorted({found for text in COMMENTED for found in re.findall(r'"([^"\n]*)"', text)})
VALUES = values(
    st.sampled_from(STRINGS)
    | st.sampled_from(AWKWARD)
    | st.sampled_from([True, False, 0, 1, 2, 40, -1, 10**18, 0.5, 1e308, float("nan")])
    | st.just(datetime.date(1911, 1, 1)),
    KEYS,
)
_MOST_BOARDS_STARTED = 5


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{toml(key)} = {toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value) if isinstance(value, str | bool) else str(value)


@st.composite
def well_formed(draw):
    data = copy.deepcopy(draw(st.sampled_from(TABLES)))
    for _ in range(draw(st.integers(1, 2))):
        change_one(draw, data, KEYS, VALUES)
    return "\n".join(f"{toml(key)} = {toml(value)}" for key, value in data.items())


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("layouts") / "layout.toml"


def check(path, content):
    path.write_bytes(content)
    with promptly():
        try:
            world = World(load_layout(path))
        except FileError as error:
            assert error.problems
            assert all(line.isprintable() for line in str(error).split("\n"))
            return
    if len(world.boards) <= _MOST_BOARDS_STARTED:
        world.start(open_rig("sim"))
        assert not [event for event in world.timeline.history if event.kind == "halted"]


@seeded(60)
@given(text=mutated(TEXTS, words_of(COMMENTED)))
def test_mistyped(path, text):
    check(path, text.encode())


@seeded(60)
@given(text=well_formed())
def test_good_toml_with_wrong_values(path, text):
    check(path, text.encode())


@seeded(40)
@given(
    start=st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"format = 1\n"]), rest=st.binary()
)
def test_any_bytes(path, start, rest):
    check(path, start + rest)
