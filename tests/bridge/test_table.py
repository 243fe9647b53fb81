"""The layout's [bridge] table, as `blockpost check` sees it."""

import pytest

from blockpost.layout.reader import load_layout
from bridge.joined import PEER, manual_examples, write_layout
from support import blockpost

INPUTS = "[bridge.jmri.inputs]\n"
NAMES = "[bridge.jmri.names]\n"
OTHER_END = PEER.replace("B.to_A", "A.to_B")


@pytest.mark.parametrize(
    "entry", ['"A.to_B.treadle" = "7"', "a.TO_B.treadle = 7", 'A = { "to_B.treadle" = " 7 " }']
)
def test_a_port_can_be_written_as_people_do(tmp_path, entry):
    layout = load_layout(write_layout(tmp_path, "cardani", INPUTS + entry))
    assert layout.bridge.jmri.input_topic("A.to_B.treadle") == "track/sensor/7"


def test_a_peer_needs_no_quotes(tmp_path):
    layout = load_layout(write_layout(tmp_path, "tyer", PEER.replace('"B.to_A"', "b.to_a")))
    assert [peer.stand_in.path for peer in layout.bridge.peers] == ["B.to_A"]


@pytest.mark.parametrize(
    ("built_in", "tables", "complaint"),
    [
        ("cardani", INPUTS + "A.to_B.sealed_key = 1", "under seal"),
        ("cardani", INPUTS + "A.to_B.lineman_key = 1", "under seal"),
        ("cardani", INPUTS + "A.to_B.lever = 1", "not a treadle or a rail"),
        ("cardani", INPUTS + "A.to_B.tredle = 1", 'Did you mean "A.to_B.treadle"'),
        ("cardani", INPUTS + 'A.to_B.treadle = "track/#"', "Leave out + and #"),
        ("cardani", INPUTS + 'A.to_B.treadle = ""', "printable characters"),
        ("cardani", INPUTS + "A.to_B.treadle = true", "text is needed"),
        ("cardani", INPUTS + 'A.to_B.treadle = "B.to_A.bell"', "the bridge shows B.to_A.bell"),
        ("cardani", INPUTS + 'A.to_B.treadle = 1\n"A.to_B.treadle" = 2', "given twice"),
        ("cardani", PEER, "Only a tyer instrument"),
        ("tyer", NAMES + "A.to_B.bell = 1\nB.to_A.bell = 1", "have the same name"),
        ("tyer", NAMES + "A.to_B.upper_needle = 1", "unknown sensor"),
        ("tyer", '[bridge.jmri]\nactive = "INACTIVE"', "are the same"),
        ("tyer", '[bridge.jmri]\nchanel = "x"', 'Did you mean "channel"'),
        ("tyer", "[bridge.jmri]\nlast_wills = 9999", "from 0 to 250"),
        ("tyer", '[bridge]\npassword = "x"', "unknown key"),
        ("tyer", "[bridge]\nmodel_railway_signals = { B.to_A = 1 }", "a table is needed"),
        ("tyer", PEER.replace("B.to_A", "B.to_C"), "unknown instrument"),
        ("tyer", PEER.replace("Pico-2", "Pico"), "not a node and a number"),
        ("tyer", PEER.replace("Pico-2", "Screen-2"), "on the same node"),
        ("tyer", PEER.replace('network = "Net"', ""), '"network" is missing'),
        ("tyer", PEER + "timeout = 20", "has no unit"),
        ("tyer", PEER + OTHER_END, "both ends"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, built_in, tables, complaint):
    outcome = blockpost("check", write_layout(tmp_path, built_in, tables))
    assert outcome.status == 2
    assert complaint in outcome.err
    assert outcome.err.count("error:") == 1
    assert outcome.err.partition("joined.toml:")[2][0].isdigit()


def test_an_unattended_instrument_is_no_stand_in(tmp_path):
    path = write_layout(tmp_path, "tyer", PEER)
    path.write_text(path.read_text().replace("[boards.B]", "[boards.B]\nunattended = true"))
    assert "cannot be unattended" in blockpost("check", path).err


def test_the_manuals_list_of_inputs_is_good(tmp_path):
    layout = load_layout(write_layout(tmp_path, "firth_leake", manual_examples()[0]))
    assert layout.bridge.jmri.input_topic("A.to_B.treadle") == "track/sensor/starter_passed"
