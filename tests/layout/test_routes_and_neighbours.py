import pytest

from blockpost import bundled
from support import blockpost, world_of, write

pytestmark = pytest.mark.usefixtures("in_folder")

ROUTE = 'format = 1\n[routes.metro]\ntype = "nord_sud"\n'
THREE_BOXES = (bundled.LAYOUTS / "firth_leake.toml").read_text()
MISTAKES = [
    (ROUTE, '"stations" is missing'),
    (ROUTE + "stations = 1", "from 2 to 100"),
    (ROUTE + 'stations = ["I"]', "2 to 100 stations"),
    (ROUTE + 'stations = ["I", "II", "i"]', "named twice"),
    (ROUTE + 'stations = ["I", "Gare du Nord"]', "cannot be a name"),
    (ROUTE + 'stations = 2\npins = { trian_stop = "auto" }', 'Did you mean "train_stop"'),
    (ROUTE + 'stations = 2\npins = { clear = "none" }', "must be wired"),
    (ROUTE + "stations = 2\n[boards.I.instruments.exit]\nunattended = true", "unknown key"),
    (ROUTE + 'stations = 2\n[boards.I.instruments.exit]\ntype = "tyer"', 'unknown type "tyer"'),
    ('format = 1\n[boards.I.instruments.exit]\ntype = "nord_sud"', "is on no route"),
    (THREE_BOXES.replace('onward = "to_C"', 'onward = "to_D"'), "unknown other instrument"),
    (THREE_BOXES.replace('onward = "to_C"', 'onward = "to_A"'), "unknown other instrument"),
    (
        THREE_BOXES.replace('"firth_leake"\nline = "BC"\nonward = "to_A"', '"tyer"\nline = "BC"'),
        "put the arrival_treadle",
    ),
]


@pytest.mark.parametrize(("text", "complaint"), MISTAKES, ids=[each[1] for each in MISTAKES])
def test_a_mistake_is_named(text, complaint):
    outcome = blockpost("check", write("mine.toml", text))
    assert outcome.status == 2
    assert complaint in outcome.err


def test_thirty_stations_take_four_lines():
    layout = world_of(write("mine.toml", ROUTE + "stations = 30")).layout
    posts = [post.path for post in layout.routes["metro"].posts]
    assert (len(layout.boards), len(layout.cables), len(posts)) == (30, 29, 58)
    assert posts[:3] + posts[-1:] == ["I.exit", "II.entry", "II.exit", "XXX.entry"]
