import csv
import html
import json
import re
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

from blockpost import bundled
from blockpost_firmware.storage import checked_json, files
from support import GARDEN, SCENARIOS, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")

# The Pico's header, written out again from its datasheet.
PHYSICAL = dict(
    zip(
        [f"GP{number}" for number in (*range(23), 26, 27, 28)],
        map(
            str,
            [
                1,
                2,
                4,
                5,
                6,
                7,
                9,
                10,
                11,
                12,
                14,
                15,
                16,
                17,
                19,
                20,
                21,
                22,
                24,
                25,
                26,
                27,
                29,
                31,
                32,
                34,
            ],
        ),
        strict=True,
    )
)
LEGS = {"IN": (11, 12, 13, 14, 3, 4, 5, 6), "OUT": (15, 1, 2, 3, 4, 5, 6, 7)}
LAYOUTS = sorted(bundled.LAYOUTS.glob("*.toml")) + sorted(SCENARIOS.glob("layouts/*.toml"))


def wire(layout):
    outcome = blockpost("wiring", layout, "--out", "out")
    assert outcome.status == 0, outcome.err
    return Path("out")


def read(name):
    return Path("out", name).read_text(encoding="utf-8-sig")


def terminals(board):
    table = re.search(r'<table id="terminals">.*?</table>', read(f"board-{board}.html"), re.S)[0]
    rows = [["".join(c.itertext()) for c in r] for r in ElementTree.fromstring(table).iter("tr")]
    return {row[2]: row for row in rows[1:]}


def nets(board):
    found = re.findall(r'\(name "([^"]*)"\)(.*?)\n    \)', read(f"board-{board}.net"), re.S)
    return {name: re.findall(r'\(ref "(\w+)"\) \(pin "(\w+)"\)', nodes) for name, nodes in found}


def firmware_pins(folder):
    """By terminal, from the file that the board itself reads."""
    config = checked_json.unpack((folder / files.CONFIG).read_bytes(), files.CONFIG_FORMAT)
    pins = {}
    for instrument in config["instruments"]:
        for port in instrument["inputs"] + instrument["outputs"]:
            for value, pin in port["terminals"]:
                suffix = f".{value}" if len(port["terminals"]) > 1 else ""
                pins[f"{instrument['name']}.{port['port']}{suffix}"] = pin
        for port, pin in (instrument["line"] or {}).get("pins", {}).items():
            pins[f"{instrument['name']}.{port}"] = pin
    for role, number in (config["shift_registers"] or {}).items():
        if role not in ("bus", "inputs", "outputs"):
            pins[f"shift_registers.{role}"] = f"GP{number}"
    return pins


@pytest.mark.parametrize("path", LAYOUTS, ids=lambda path: path.stem)
def test_the_sheets_and_the_built_firmware_agree_on_every_pin(path):
    layout = path.stem if path.parent == bundled.LAYOUTS else write("a.toml", path.read_text())
    wire(layout)
    assert blockpost("build", layout, "--out", "built").status == 0
    for folder in Path("built").iterdir():
        pins, rows, joined = firmware_pins(folder), terminals(folder.name), nets(folder.name)
        assert pins and {name: row[1] for name, row in rows.items()} == pins
        heights = {}
        for text in ElementTree.fromstring(read(f"board-{folder.name}.svg")).findall("{*}text"):
            heights.setdefault(text.get("y"), []).append(text.text)
        for name, pin in pins.items():
            physical, _, _, goes_to, _ = rows[name]
            if pin in PHYSICAL:
                assert physical == PHYSICAL[pin] and ("A1", physical) in joined[pin]
                assert any(f"{physical} {pin} {name}" in " ".join(row) for row in heights.values())
            else:
                prefix, number = re.fullmatch(r"(\D+)(\d+)", pin).groups()
                chip, _, leg = physical.split()
                assert int(leg) == LEGS[prefix][int(number) % 8] and (chip, leg) in joined[pin]
            if block := re.search(r"of block (\d+)", goes_to):
                assert any(re.fullmatch(rf"\D+{block[1]}\d\d", ref) for ref, _ in joined[pin])
            assert len(joined[pin]) > 1 or "your own" in goes_to or "nothing" in goes_to
    for page in Path("out").glob("*.html"):
        for target in re.findall(r'(?:href|src)="(.*?)"', read(page.name)):
            assert Path("out", unquote(html.unescape(target))).is_file()


def test_shift_registers_are_chained_in_the_order_that_the_firmware_expects():
    wire("firth_leake")
    rows, joined = terminals("B"), nets("B")
    for prefix, role, towards_pico, away in (
        ("IN", "data_in", "9", "10"),
        ("OUT", "data_out", "14", "9"),
    ):
        by_pin = {row[1]: row[0].split()[0] for row in rows.values()}
        net = joined[rows[f"shift_registers.{role}"][1]]
        for chip in (by_pin[f"{prefix}{number}"] for number in (0, 8, 16)):
            assert (chip, towards_pico) in net
            net = next(nodes for nodes in joined.values() if (chip, away) in nodes)
    assert len([ref for ref, _ in joined["GP21"] if ref.startswith("R")]) == 1


def test_the_parts_lists_count_what_the_netlists_hold():
    wire("nord_sud")

    def count(name):
        rows = list(csv.DictReader(read(name).splitlines()))
        assert any(row["supply_current_ma"] for row in rows)
        return sum(int(row["quantity"]) for row in rows if not row["supply_current_ma"])

    boards = ["I", "II", "III", "IV"]
    for board in boards:
        refs = re.findall(r'\(comp \(ref "(\w+)"', read(f"board-{board}.net"))
        assert count(f"board-{board}.csv") == len(refs) == len(set(refs))
    assert count("parts.csv") == sum(count(f"board-{board}.csv") for board in boards)
    assert "Cable III-IV: 8 cores" in read("wires.svg")


@pytest.mark.parametrize(
    ("board", "bell", "goes_to", "then"),
    [
        ("", 'coil = "8.5 ohm", current = "300 mA"', "DRIVE of block", "(33 Ω, 5 W)"),
        ("", 'coil = "60 ohm"', "DRIVE1 of block", "LOAD1, to a coil of 60 Ω, at up to 200 mA"),
        ("", "invert = true", "your own: on when low, with a pull-up", "flyback"),
        ('profile = "sb_relay"', 'coil = "6 ohm"', "relay 1 of the SB", "at up to 2000 mA"),
    ],
)
def test_a_coil_gets_the_driver_that_suits_it(board, bell, goes_to, then):
    text = GARDEN.replace('model = "pico"', board).replace('"GP2"', f'"GP2", bell = {{ {bell} }}')
    wire(write("a.toml", text))
    row = terminals("A")["to_B.bell"]
    assert goes_to in row[3] and then in row[4]


def test_a_long_line_gets_a_higher_battery_and_larger_resistors():
    wire(write("a.toml", GARDEN))
    assert "24 V" in read("parts.csv") and "50 W" not in read("parts.csv")
    wire(write("a.toml", GARDEN.replace("20 ohm", "300 ohm")))
    assert "54 V" in read("parts.csv") and "50 W" in read("parts.csv")


def test_names_stay_text():
    title = '=1+1 <b id="x">&amp; ]]>\uffff'
    write("mine.toml", f"format = 1\nbased_on = 'sb_relay'\ntitle = '{title}'\nnote = '{title}'")
    text = GARDEN.replace('"Garden line"', f"'{title}'").replace("boards.B", 'boards."Zürich_駅"')
    text = text.replace("boards.A", "boards.1E5").replace('model = "pico"', 'profile = "mine.toml"')
    out = wire(write("a.toml", text))
    for path in out.glob("*.html"):
        page = ElementTree.fromstring(read(path.name).removeprefix("<!DOCTYPE html>"))
        assert page.find("body/h1").text.startswith(title[:-1]) and page.find(".//b") is None
    assert title[:-1] in "".join(ElementTree.fromstring(read("wires.svg")).itertext())
    cells = [cell for row in csv.reader(read("parts.csv").splitlines()) for cell in row]
    assert f"'{title}" in cells and "1E5" not in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


@pytest.mark.parametrize("name", ["index.html", "parts.csv"])
@pytest.mark.parametrize("written_before", [False, True])
def test_no_file_of_the_users_is_overwritten(name, written_before):
    (wire("tyer") if written_before else Path("out")).mkdir(exist_ok=True)
    write(f"out/{name}", "my prices")
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    outcome = blockpost("wiring", "martin", "--out", "out")
    assert (outcome.status, name in outcome.err) == (2, True)
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_the_sheets_of_a_board_that_has_gone_are_removed_and_nothing_else():
    out = wire("cardani")
    write("out/board-C.csv", "my prices")
    write("out/notes.txt", "mine")
    wire("tyer")
    assert [path.name for path in out.glob("board-C.*")] == ["board-C.csv"]
    assert read("notes.txt") == "mine"


def test_the_pins_of_a_sheet_go_on_record():
    wire(write("a.toml", GARDEN))
    recorded = json.loads(Path("a.pins.json").read_text())["boards"]["A"]
    assert recorded == {name: row[1] for name, row in terminals("A").items()}


def test_bad_input_writes_nothing():
    write("taken", "mine")
    assert blockpost("wiring", "tyer", "--out", "taken").status == 2
    assert blockpost("wiring", write("a.toml", "format = 1"), "--out", "out").status == 2
    assert Path("taken").read_text() == "mine" and not Path("out").exists()
