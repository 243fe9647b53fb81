import codecs
from pathlib import Path

import pytest

from blockpost.build.config import board_config
from blockpost.layout.reader import load_layout
from blockpost.problems import BadValueError
from blockpost.quantities import CURRENT, RESISTANCE, TIME
from support import GARDEN, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")

TEXT = GARDEN.replace("Garden line", "Gärtli line")
SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + TEXT.encode(),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "UTF-16 unmarked": TEXT.encode("utf-16-le"),
    "Windows-1252": TEXT.encode("cp1252"),
    "one old byte": TEXT.encode() + "# Zürich".encode("cp1252"),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "tabs": TEXT.replace(" = ", "\t=\t").encode(),
    "no-break spaces": TEXT.replace(" = ", "\u00a0= ").encode(),
    "curly quotes": TEXT.replace('= "', "= “").replace('"', "”").encode(),
    "letter case": TEXT.replace("[boards.B]", "[Boards.B]")
    .replace('type = "tyer"', 'TYPE = "Tyer"')
    .replace('"AB"', '"ab"')
    .replace('model = "pico"', 'Model = "PICO"\nremote = False')
    .replace('plunger = "GP2"', 'Plunger = "gp2"')
    .encode(),
    "ohm sign": TEXT.replace("20 ohm", "20 \u2126").encode(),
}


def meaning(data):
    Path("layout.toml").write_bytes(data)
    layout = load_layout(Path("layout.toml"))
    configs = [board_config(layout, board) for board in layout.boards.values()]
    return configs, layout.lines["AB"].resistance_ohm


@pytest.mark.parametrize("way", SAVED)
def test_a_layout_reads_the_same(way):
    assert meaning(SAVED[way]) == meaning(TEXT.encode())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_reads_the_same(encoding):
    text = (
        "LAYOUT Tyer\r\nsay Zürich, train #2 # a comment\r\n\tSet\tb.TO_a.Commutator LINE_CLEAR\r\n"
        "wait 0.15s\r\nRING B.to_A 3–1\r\nEXPECT A.to_B.upper_needle NOT line_blocked FOR 150ms"
    )
    Path("typed.scenario").write_bytes(text.encode(encoding))
    assert blockpost("run", "typed.scenario").status == 0


def test_names_may_have_accents():
    write("alps.toml", GARDEN.replace("boards.A", "boards.Zürich").replace("to_A", "to_Zürich"))
    write("alps.scenario", "layout alps.toml\nring zürich.to_B 2\nexpect B.to_Zürich.heard 2")
    for rig in ("sim", "micropython"):
        assert blockpost("run", "alps.scenario", "--rig", rig).status == 0


@pytest.mark.parametrize(
    ("dimension", "text", "amount"),
    [
        (TIME, "150ms", 150),
        (TIME, "0.15 s", 150),
        (TIME, "0,15 S", 150),
        (TIME, "1500 µs", 1.5),
        (RESISTANCE, "20 Ω", 20),
        (RESISTANCE, "1.2 kOhm", 1200),
        (RESISTANCE, "1 Mohm", 1e6),
        (CURRENT, "−0.3 A", -300),
    ],
)
def test_quantities(dimension, text, amount):
    assert dimension.read(text, -1e9) == pytest.approx(amount)


@pytest.mark.parametrize("text", ["1,000 ms", "nan ms", "1e99 s", "", "5", "5 m", "2 s 3"])
def test_doubtful_quantities_are_refused(text):
    with pytest.raises(BadValueError):
        TIME.read(text)


def test_another_code_page_is_refused_and_not_misread(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_bytes(GARDEN.replace("Garden line", "Садовая линия").encode("cp1251"))
    outcome = blockpost("check", path)
    assert (outcome.status, "Save it in UTF-8" in outcome.err) == (2, True)
    path.write_bytes(f"# Садовая линия\n{GARDEN}".encode("cp1251"))
    assert blockpost("check", path).status == 0
