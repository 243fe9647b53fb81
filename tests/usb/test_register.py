import csv
from datetime import UTC, datetime
from pathlib import Path

import pytest

from blockpost.register.collecting import age_ms
from blockpost.register.csv_file import csv_text, read_csv
from blockpost.register.page import page_html
from blockpost.register.rows import Row
from support import blockpost, write


def register(board):
    assert blockpost("register", "my.toml").status == 0
    with Path("register.csv").open(encoding="utf-8-sig", newline="") as file:
        return [(row["kind"], row["text"]) for row in csv.DictReader(file) if row["board"] == board]


def test_it_has_what_happened_while_nobody_listened_and_has_it_once(bench_of):
    bench = bench_of(remote=False, pty=True)
    bench.do("set B.to_A.commutator line_clear\nring B.to_A 2-1")
    first = register("A")
    assert first[-2:] == [
        ("indication", "upper needle: line clear"),
        ("bell", "2-1: Train out of section"),
    ]
    bench.do("line AB cut\ntap A.to_B.plunger\nset A.to_B.lineman_key on\nwait 4 s")
    second = register("A")
    assert second[: len(first)] == first
    kinds = sorted(kind for kind, _ in second[len(first) :])
    assert kinds == ["cleared", "fault", "indication", "seal"]
    assert "lineman key used: broken seal 1" in Path("register.html").read_text()


def test_200_entries_outlast_any_number_of_beats_and_gaps_are_shown(bench_of):
    bench = bench_of(remote=False, pty=True)
    before = len(register("B"))
    bench.do("repeat 220\ntap A.to_B.plunger\nwait 2200 ms\nend")
    entries = register("B")[before:]
    assert (
        entries == [("gap", "12 events are missing here")] + [("bell", "1: Call attention")] * 208
    )
    bench.do("power B off\npower B on")
    gap, start = register("B")[before + len(entries) :][:2]
    assert (gap[0], start) == ("gap", ("board", "switched on"))


def test_an_entry_keeps_its_age_when_the_ms_wrap():
    days_ms = 20 * 86_400_000
    now = {"ms": (500 + days_ms) % (1 << 30), "s": 7 + days_ms // 1000}
    assert age_ms({"ms": 500, "s": 6}, now) == days_ms


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", "3-1", "007", "1e5", "'x", "\t=1"])
def test_a_spreadsheet_finds_only_text(text):
    rows = [Row(datetime(2020, 1, 2, tzinfo=UTC), text, "", "bell", text, run="r1", number=0)]
    path = Path("register.csv")
    path.write_bytes(csv_text(rows).encode())
    cells = list(csv.reader(csv_text(rows).splitlines()))[1]
    assert (cells[1], cells[4]) == (f"'{text}", f"'{text}")
    assert read_csv(path) == rows


def test_a_browser_finds_only_text():
    text = '"><b>&'
    page = page_html([Row(datetime.now(UTC), text, text, text, text)], text)
    assert "<b>" not in page
    assert page.count("&quot;&gt;&lt;b&gt;&amp;") == 7


@pytest.mark.parametrize("option", ["--csv", "--html"])
def test_it_overwrites_no_other_file(option, own_layout):
    own_layout("tyer")
    notes = write("notes.txt", "time,board\nmine")
    outcome = blockpost("register", "my.toml", option, notes)
    assert (outcome.status, "left alone" in outcome.err) == (2, True)
    assert notes.read_text() == "time,board\nmine"
