"""What no scenario can see of the console."""

import json

import pytest

from support import ROOT, SCENARIOS, play

LED = 1 << 25


@pytest.mark.parametrize(("wait", "lit"), [("1 s", True), ("2 s", False)])
def test_an_override_lights_the_picos_own_lamp_until_it_lapses(wait, lit):
    layout = SCENARIOS / "layouts" / "tyer_assorted.toml"
    steps = f"console A send set to_B.plunger on\nwait {wait}\nexpect B.to_A.bell strokes 1"
    world = play(f"layout {layout}\n{steps}")
    assert bool(world.boards["A"].outputs._levels & LED) == lit
    assert (world.timeline.signals["AB.current"].value != "0") == lit


def test_the_manual_has_every_command():
    world = play("layout tyer\nconsole A send help\nwait 1 s\nexpect A.to_B.fault off")
    commands = json.loads(world.boards["A"].console.unread[-1])["commands"]
    manual = (ROOT / "docs" / "console.md").read_text(encoding="utf-8")
    assert [usage for usage in commands if f"| `{usage}` |" not in manual] == []
