"""The short campaign. `make campaign` is the long one."""

import pytest

from blockpost.build import config
from blockpost.rigs.choice import open_rig
from blockpost.scenario.parser import parse_scenario
from blockpost.scenario.runner import run_scenario
from campaign.episode import Episode
from campaign.rules import Rules, Violation
from support import SCENARIOS

TYPES = ["tyer", "firth_leake", "cardani_single", "webb_thompson", "martin", "nord_sud"]
ROUGH_S = 30


def replay(text, rig="sim"):
    """Runs a scenario under the campaign's rules, and returns its last events."""
    scenario = parse_scenario(SCENARIOS / "replay.scenario", text)
    Rules(scenario.world)
    result = run_scenario(scenario, open_rig(rig))
    assert result.outcome == "passed", result.message
    return list(scenario.world.timeline.history)


@pytest.mark.parametrize("bench", TYPES)
def test_no_rule_is_broken(bench):
    outcome = Episode(bench, seed=1).run(ROUGH_S)
    assert not outcome.violation, "\n".join(map(str, [outcome.violation, *outcome.history]))
    assert outcome.tally["trains"] > 0


def test_a_seed_replays_a_failure_and_so_does_its_scenario():
    reversal = ["set B.to_A.plunger on", "withdraw A.to_B", "line AB reversed"]
    first, again = (Episode("webb_thompson", 1, reversal).run() for _ in range(2))
    assert first.violation == "two staffs of AB are out"
    assert again == first
    with pytest.raises(Violation, match=first.violation):
        replay(first.scenario)


def test_the_campaign_finds_what_a_surge_does_without_qualify_time():
    exposed = [f"option {name}.qualify_time 0 ms" for name in ("A.to_B", "B.to_A")]
    violations = (Episode("tyer", seed, exposed).run(ROUGH_S).violation for seed in range(10))
    assert "has not sent" in next(filter(None, violations))


def test_the_campaign_finds_a_coil_that_the_board_does_not_limit(monkeypatch):
    monkeypatch.setattr(config, "_limits", lambda wiring: {})
    assert "commutator_lock is on beyond its limit" in Episode("tyer_assorted", 1).run().violation


FIRTH_LEAKE_TRAIN = """\
set B.to_A.commutator line_clear
tap B.to_A.plunger
set A.to_B.catch on
set A.to_B.lever reverse
pass A.to_B.treadle
set A.to_B.lever normal
set B.to_A.commutator train_on_line
tap B.to_A.plunger
"""
MISUSED_KEY = """\
tap B.to_A.sealed_commutator_key
set B.to_A.side_button on
set B.to_A.commutator line_blocked
tap B.to_A.plunger
"""
LIGHTNING = "line AB surge +300 mA for 100 ms\nset A.to_B.lever reverse\n"
CARDANI_TRAIN = "set B.to_A.crank consent\ntap B.to_A.plunger\nset A.to_B.lever reverse\n"
MARTIN_STAFF = "set B.to_A.crank on\nwait 3 s\nwithdraw A.to_B\nset B.to_A.crank off\n"


def reset(instrument):
    return f"set {instrument}.lineman_key on\nwait 3.2 s\nset {instrument}.lineman_key off\n"


@pytest.mark.parametrize(
    ("layout", "steps", "complaint"),
    [
        ("firth_leake", FIRTH_LEAKE_TRAIN + MISUSED_KEY + FIRTH_LEAKE_TRAIN, "occupied section"),
        ("cardani", LIGHTNING, "without leave"),
        ("cardani", CARDANI_TRAIN + "pass A.to_B.treadle\n" * 2, "a second train"),
        ("cardani_single", "pass B.to_A.treadle\n" + CARDANI_TRAIN, "against a train"),
        (
            "martin",
            "set B.to_A.consent_key on\n" + MARTIN_STAFF + reset("A.to_B") + MARTIN_STAFF,
            "two staffs",
        ),
        (
            "nord_sud",
            "pass I.exit\n" + reset("I.exit") + "tap I.exit.departure_key\n",
            "into an occupied section",
        ),
        ("tyer", "flash A stall 3 s\nset A.to_B.commutator line_clear\nwait 4 s\n", "stopped"),
    ],
)
def test_each_rule_can_fail(layout, steps, complaint):
    board = "I" if layout == "nord_sud" else "A"
    with pytest.raises(Violation, match=complaint):
        replay(f"layout {layout}\n{steps}expect {board}.flash idle\n")
