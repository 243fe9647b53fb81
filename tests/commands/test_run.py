from pathlib import Path
from xml.etree import ElementTree

import pytest
from vcd.reader import TokenKind, tokenize

from support import GARDEN, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")

GOOD = "layout tyer\ntap A.to_B.plunger\nexpect B.to_A.bell strokes 1"


def test_junit_has_each_outcome():
    files = [write("good.scenario", GOOD), write("bad <&>.scenario", GOOD.replace("1", "2"))]
    assert blockpost("run", *files, "--junit", "reports/junit.xml").status == 1
    suite = ElementTree.parse("reports/junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert "strokes 2" in suite[1].find("failure").get("message")


def test_vcd_holds_the_strokes_of_each_scenario_in_turn():
    good = write("good.scenario", GOOD)
    assert blockpost("run", good, good, "--vcd", "run.vcd").status == 0
    with Path("run.vcd").open("rb") as file:
        tokens = list(tokenize(file))
    bells = {
        t.data.id_code for t in tokens if t.kind is TokenKind.VAR and t.data.reference == "bell"
    }
    changes = [t.data for t in tokens if t.kind is TokenKind.CHANGE_SCALAR]
    assert len({c.id_code for c in changes if c.id_code in bells and c.value == "1"}) == 2
    assert 50.0 in [t.data.value for t in tokens if t.kind is TokenKind.CHANGE_REAL]


@pytest.mark.parametrize("report", ["good.scenario", "other.scenario", ".", "good.scenario/x"])
def test_a_report_overwrites_no_work(report):
    files = [write("good.scenario", GOOD), write("other.scenario", GOOD)]
    assert blockpost("run", "good.scenario", "--junit", report).status == 2
    assert [file.read_text() for file in files] == [GOOD, GOOD]


def test_a_mistake_in_one_file_runs_none_and_reaches_the_report():
    outcome = blockpost("run", write("good.scenario", GOOD), "absent.scenario", "--junit", "j.xml")
    assert (outcome.status, outcome.out) == (2, "")
    assert ElementTree.parse("j.xml").getroot().get("errors") == "1"


@pytest.mark.parametrize(
    ("rig", "advice"), [("micropython", "blockpost setup"), ("chip", "setup"), ("simm", '"sim"')]
)
def test_a_missing_rig_says_what_to_do(rig, advice, monkeypatch, tmp_path):
    monkeypatch.setenv("BLOCKPOST_CACHE", str(tmp_path / "empty"))
    outcome = blockpost("run", write("good.scenario", GOOD), "--rig", rig)
    assert (outcome.status, advice in outcome.err) == (2, True)


@pytest.mark.chip
def test_what_a_rig_cannot_do_is_skipped_and_not_passed():
    write("two.toml", GARDEN.replace('"pico"', '"pico2"'))
    outcome = blockpost(
        "run", write("s.scenario", GOOD.replace("tyer", "two.toml")), "--rig", "chip"
    )
    assert outcome.out.startswith("SKIP s.scenario: the chip rig cannot emulate board A")
    assert "passed" not in outcome.out
