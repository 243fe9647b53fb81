import re
import subprocess
import sys
from pathlib import Path

import pytest

from blockpost import bundled
from blockpost.layout.profiles import built_in_profile
from blockpost.layout.reader import load_layout
from support import GARDEN, blockpost, play, write

pytestmark = pytest.mark.usefixtures("in_folder")


def garden(board="", pins="", line='resistance = "20 ohm"', kind="tyer"):
    text = GARDEN.replace('model = "pico"', board).replace('plunger = "GP2"', pins)
    return write("garden.toml", text.replace('resistance = "20 ohm"', line).replace("tyer", kind))


def refusal(path):
    outcome = blockpost("check", path)
    assert outcome.status == 2, outcome.out
    return outcome.err


def accepted(path):
    outcome = blockpost("check", path)
    assert (outcome.status, outcome.err) == (0, "")
    return load_layout(path).boards["A"]


@pytest.mark.parametrize(
    ("kind", "ohm"), [("tyer", 0), ("tyer", 300), ("webb_thompson", 400), ("cardani", 600)]
)
def test_an_ordinary_line_is_accepted_and_works(kind, ohm):
    path = garden(line=f'resistance = "{ohm} ohm"', kind=kind)
    accepted(path)
    play(f"layout {path.resolve()}\nring A.to_B 3\nexpect B.to_A.heard 3\nexpect A.to_B.fault off")


def test_a_long_line_is_refused_by_just_so_much():
    said = refusal(garden(line='resistance = "5 kohm"'))
    excess, longest = map(int, re.search(r"(\d+) ohm more than the (\d+) ohm", said).groups())
    assert excess + longest == 5000
    assert said.count("error") == 1 and "garden.toml:20" in said
    accepted(garden(line=f'resistance = "{longest} ohm"'))
    assert "is 1 ohm more" in refusal(garden(line=f'resistance = "{longest + 1} ohm"'))


def test_the_battery_that_a_refusal_asks_for_is_enough():
    line = 'resistance = "500 ohm"'
    needed = re.search(r"needs ([\d.]+ V)", refusal(garden(line=line)))[1]
    write("mine.toml", f'format = 1\n[line]\nhighest_battery = "{needed}"')
    accepted(garden('profile = "mine.toml"', line=line))


def test_the_qualify_time_that_a_refusal_asks_for_is_enough():
    path = garden(line='inductance = "5 H"')
    said = refusal(path)
    assert "ms more than the 15 ms" in said
    advice = re.search(r'qualify_time = "\d+ ms"', said)[0]
    write(path, path.read_text().replace('line = "AB"', f'line = "AB"\n{advice}'))
    accepted(path)
    play(f"layout {path.resolve()}\nset A.to_B.plunger on\nexpect A.to_B.fault off for 1 s")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"line": 'leakage = "40 ohm"'}, "mA outside the band for 125 mA"),
        ({"pins": 'bell = { coil = "8 ohm" }'}, "500 mA more than the 1000 mA"),
        ({"pins": 'bell = { current = "2 A" }'}, "1000 mA more than the 1000 mA"),
        ({"pins": 'bell = { coil = "100 ohm", current = "150 mA" }'}, "3.00 V more than the 12 V"),
        ({"board": 'supply = "24 V"', "pins": 'bell = { coil = "20 ohm" }'}, "200 mA more"),
        ({"board": 'profile = "sb_relay"', "pins": 'bell = { coil = "3 ohm" }'}, "than the 3000"),
        ({"board": 'supply = "48 V"'}, "from 12 to 24 V"),
        ({"board": 'profile = "refrence"'}, 'Did you mean "reference"'),
        ({"board": 'profile = "lost.toml"'}, "cannot be read"),
        ({"board": 'profile = "sb_relay"', "pins": 'plunger = "GP18"'}, "works a relay"),
        ({"board": 'profile = "sb_relay"', "pins": 'line_send = "GP18"'}, "works a relay"),
        ({"board": 'profile = "waveshare_relay_b"', "pins": 'bell = "GP6"'}, "keeps GP6"),
        ({"pins": 'plunger = { long_wire = true, pull = "down" }'}, "isolated input"),
    ],
)
def test_refusals(keys, said):
    assert said in refusal(garden(**keys))


@pytest.mark.parametrize(
    ("board", "bell"),
    [
        ("", 'coil = "8.5 ohm", current = "300 mA"'),
        ('supply = "24 V"', 'coil = "100 ohm", current = "150 mA"'),
        ('profile = "sb_relay"', 'coil = "8 ohm"'),
    ],
)
def test_the_remedies_for_a_coil(board, bell):
    accepted(garden(board, f"bell = {{ {bell} }}"))


@pytest.mark.parametrize("name", bundled.names_in(bundled.PROFILES))
@pytest.mark.parametrize("layout", ["tyer", "firth_leake", "nord_sud"])
def test_every_profile_keeps_its_own_pins(name, layout):
    text = (bundled.LAYOUTS / f"{layout}.toml").read_text()
    path = write("mine.toml", text.replace('model = "pico"', f'profile = "{name}" #'))
    profile = built_in_profile(name)
    for board in load_layout(path).boards.values():
        if board.profile is profile:
            assert not set(board.pins().values()) & set(profile.reserved)
            on_relays = [t for t in board.port_terminals() if t.pin in profile.relay_pins]
            assert all(terminal.feeds_load for terminal in on_relays)
            assert len(on_relays) >= len(profile.relay_pins) - 1
            assert not {terminal.pin for terminal in board.bus.values()} & set(profile.relay_pins)


def test_an_active_low_relay_board_inverts_only_what_is_on_its_relays():
    write("mine.toml", 'format = 1\nbased_on = "sb_relay"\n[relays]\nactive = "low"')
    outputs = accepted(garden('profile = "mine.toml"')).instruments["to_B"].outputs
    assert [name for name, wiring in outputs.items() if wiring.invert] == ["bell", "upper_needle"]
    Path("garden.pins.json").unlink()
    mixed = 'upper_needle = ["GP18", "GP2", "GP3"]'
    assert "partly on relays" in refusal(garden('profile = "mine.toml"', mixed))


def test_a_new_profile_moves_no_pin_silently():
    accepted(garden())
    outcome = blockpost("check", garden('profile = "waveshare_relay_b"'))
    assert (outcome.status, "line_listen has MOVED from GP21" in outcome.err) == (0, True)


def test_slow_relays_are_warned_of():
    write("mine.toml", 'format = 1\n[line]\nform = "relay"\nswitching_time = "20 ms"')
    outcome = blockpost("check", garden('profile = "mine.toml"'))
    assert (outcome.status, 'Make it "44 ms"' in outcome.err) == (0, True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", '"format" is missing'),
        ("format = 2", "profiles of format 1"),
        ("format = 1\n[line]\nhighest_batery = '9 V'", 'Did you mean "highest_battery"'),
        ("format = 1\n[line]\nhighest_battery = 60", "has no unit"),
        ("format = 1\n[line]\nform = 'relay'", "relays take time"),
        ("format = 1\nline = 3", "a table is needed"),
        ("format = 1\nbased_on = 'mine.toml'", "unknown profile"),
        ("format = 1\n[relays]\npins = ['GP2', 'GP2']", "twice"),
        ("format = 1\n[relays]\npins = ['OUT2']", "pin of the Pico itself"),
        ("format = 1\nreserved = ['GP2']\n[relays]\npins = ['GP2']", "both a relay and reserved"),
        ("format = 1\n[shift_registers]\nload = 'GP18'", "have one pin"),
    ],
)
def test_a_mistake_in_a_profile_names_that_file(text, said):
    write("mine.toml", text)
    err = refusal(garden('profile = "mine.toml"'))
    assert err.startswith("mine.toml") and said in err and err.count("error") == 1


def test_check_imports_no_drawing_library():
    command = [sys.executable, "-X", "importtime", "-m", "blockpost", "check", "tyer"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "blockpost.circuits.library" in imports and "schemdraw" not in imports
