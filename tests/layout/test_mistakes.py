import time

import pytest

from support import GARDEN, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")

PLUNGER = 'plunger = "GP2"'
MISTAKES = [
    (PLUNGER, 'plungr = "GP2"', 10, 'unknown port "plungr"', 'Did you mean "plunger"'),
    (PLUNGER, 'plunger = "GP2", bell = "gp2"', 10, "GP2 is used twice", "another pin"),
    (PLUNGER, 'plunger = "GP24"', 10, "no GP24", "GP0 to GP22"),
    (PLUNGER, 'plunger = "GP40"', 10, "no GP40", "GP0 to GP22"),
    (PLUNGER, "plunger = 2", 10, "is not a pin", '"GP2"'),
    (PLUNGER, 'plunger = "OUT1"', 10, "is an output", "IN pin"),
    (PLUNGER, 'plunger = "none"', 10, "must be wired", "leave it out"),
    (PLUNGER, 'line_sense = "GP5"', 10, "has no ADC", "GP26"),
    (PLUNGER, 'commutator = "GP5"', 10, "3 needed", "line_blocked, line_clear"),
    (PLUNGER, 'bell = { pulse = "2 s" }', 10, "does not fit", "max_on"),
    (PLUNGER, "bell = { invrt = true }", 10, 'unknown key "invrt"', '"invert"'),
    (PLUNGER, 'fault = { duty = "5 %" }', 10, "needs a longest on-time", "max_on"),
    (PLUNGER, 'bell = "OUT0", plunger = "GP18"', 10, "shift registers", "move clock"),
    (PLUNGER, 'upper_needle = { drive = "servo", pin = "OUT0" }', 10, "servo", "GP pin"),
    (
        PLUNGER,
        'upper_needle = {drive = "servo", pin = "GP2"}, '
        'lower_needle = {drive = "servo", pin = "GP18"}',
        10,
        "same pulses",
        "16 apart",
    ),
    ('"20 ohm"', "20", 20, "has no unit", '"20 ohm"'),
    ('"20 ohm"', '"20 ms"', 20, "not a unit", '"20 ohm"'),
    ('"20 ohm"', '"-5 ohm"', 20, "out of range", "0 to 1000000"),
    ('"20 ohm"', "20 ohm", 20, "not valid TOML", "need quotes"),
    ("resistance", "resistence", 20, "unknown key", '"resistance"'),
    ('model = "pico"', 'model = "picow"', 5, "unknown model", '"pico_w"'),
    ('type = "tyer"', 'type = "tyre"', 8, "unknown type", '"tyer"'),
    ('type = "tyer"\n', "", 7, '"type" is missing', "tyer"),
    ('line = "AB"', 'line = "BA"', 9, 'unknown line "BA"', "AB"),
    ('line = "AB"\n', "", 18, "needs two ends", "exactly two"),
    ('line = "AB"', 'line = "AB"\nqualify_time = 30', 10, "has no unit", '"30 ms"'),
    ("format = 1", "format = 2", 1, "reads format 1", "newer"),
    ("format = 1", 'format = 1\ncode_book = "british"', 2, "unknown code book", "british_1960"),
    ("format = 1", 'format = 1\ncode_book = { "3x" = "?" }', 2, "not a bell code", "3-1"),
    ("[boards.B]", '[boards."../B"]', 12, "cannot be a name", "letters"),
    ('name = "Garden line"', 'name = "a"\nname = "b"', 3, "given twice", "Keep one"),
]


@pytest.mark.parametrize(("old", "new", "line", "cause", "suggestion"), MISTAKES)
def test_a_mistake_gives_file_place_cause_and_suggestion(old, new, line, cause, suggestion):
    outcome = blockpost("check", write("garden.toml", GARDEN.replace(old, new, 1)))
    assert outcome.status == 2
    lines = outcome.err.splitlines()
    found = next(i for i, text in enumerate(lines) if cause in text)
    assert lines[found].startswith(f"garden.toml:{line}: error: ")
    assert suggestion in lines[found + 1]


def test_all_mistakes_come_at_once_even_past_a_syntax_error():
    text = GARDEN.replace('"20 ohm"', "20 ohm").replace("GP2", "GP25").replace('"pico"', '"uno"')
    outcome = blockpost("check", write("garden.toml", text))
    places = [line.split(":")[1] for line in outcome.err.splitlines() if ": error: " in line]
    assert places == ["5", "10", "13", "20"]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "format = 1\nboards = 3",
        "format = 1\n[[boards]]\nA = 1",
        "format = 1\n[boards]\nA = 1",
        'format = 1\nlines = "AB"\n[boards.A.instruments.x]\ntype = ["tyer"]',
        'format = 1\n[boards.A.instruments.x]\ntype = "tyer"\nline = 5\npins = 7\noptions = 1',
        'format = 1\n[boards.A.instruments.x]\ntype = "tyer"\npins = { bell = [[1]], fault = [] }',
        "format = " + "[" * 5000,
        "format = " + "9" * 9000,
        "\0\1\2",
    ],
)
def test_nonsense_gets_an_error_and_no_traceback(text):
    outcome = blockpost("check", write("odd.toml", text))
    assert outcome.status == 2
    assert outcome.err.startswith("odd.toml")


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * 3_000_000, "2 MB"),
        ("format = 1\n" + "".join(f"[boards.B{n}]\n" for n in range(5000)), "100 boards"),
    ],
    ids=["size", "boards"],
)
def test_limits_are_named(text, limit):
    began = time.process_time()
    outcome = blockpost("check", write("big.toml", text))
    assert (outcome.status, limit in outcome.err) == (2, True)
    assert time.process_time() - began < 10


def test_a_missing_file_suggests_a_built_in_layout():
    outcome = blockpost("check", "tyre")
    assert (outcome.status, 'Did you mean "tyer"' in outcome.err) == (2, True)


@pytest.mark.parametrize(("model", "warned"), [("pico", False), ("pico2", True), ("pico2_w", True)])
def test_a_pull_down_on_a_pico_2_is_warned_of(model, warned):
    text = GARDEN.replace('"pico"', f'"{model}"').replace('"GP2"', '{ pull = "down" }')
    outcome = blockpost("check", write("garden.toml", text))
    assert (outcome.status, "erratum E9" in outcome.err) == (0, warned)
