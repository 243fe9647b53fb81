import pytest

from support import blockpost, play, write

pytestmark = pytest.mark.usefixtures("in_folder")

EXPECTATION = "expect A.to_B.fault off"


def run(steps, *options):
    return blockpost("run", write("my.scenario", f"layout tyer\n{steps}\n"), *options)


@pytest.mark.parametrize(
    ("step", "cause", "suggestion"),
    [
        ("tpa A.to_B.plunger", "unknown step", '"tap"'),
        ("tap A.to_B.plungr", "unknown input", '"A.to_B.plunger"'),
        ("tap A.to_B.commutator", "no on and off", "set"),
        ("set A.to_B.bell on", "not an input", "expect"),
        ("set A.to_B.commutator clear", "unknown value", "line_clear"),
        ("set A.to_B.plunger on later", "does not belong", "set PORT VALUE [now]"),
        ("wait 2", "has no unit", '"2 ms"'),
        ("wait -2 s", "out of range", "from 0"),
        ("wait", "a time is missing", "wait TIME"),
        ("ring A.to_B 3-0", "not a bell code", "3-1"),
        ("feed A.to_B.plunger on", "not fed by the bridge", "[bridge.jmri.inputs]"),
        ("power C off", "unknown board", "A, B"),
        ("line AB surge 300 for 5 ms", "has no unit", '"300 mA"'),
        ("line AB surge 1 A for 5 ms at C", "unknown end", "A, B"),
        ("expect A.to_B.upper_needle clear", "unknown value", "line_clear"),
        ("expect A.to_B.bell strokes many", "will not do", "whole number"),
        ("option A.to_B.qualify 0 ms", "unknown option", "qualify_time"),
        ("option A.to_B.qualify_time 5 s", "out of range", "1000"),
        ("layout tyer", "one layout", "another file"),
        ("repeat 2", "no `end`", "Add"),
        ("end", "ends no `repeat`", "repeat N"),
    ],
)
def test_a_mistake_gives_file_line_cause_and_suggestion(step, cause, suggestion):
    outcome = run(f"{step}\n{EXPECTATION}")
    first, second = outcome.err.splitlines()
    assert outcome.status == 2
    assert first.startswith("my.scenario:2: error: ")
    assert cause in first
    assert suggestion in second


def test_all_mistakes_come_at_once():
    outcome = run("wait 2\ntap nothing\noption A.to_B.qualify_time 0 ms\nfrob")
    assert [line[12] for line in outcome.err.splitlines() if ": error: " in line] == list("2345")


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("tap A.to_B.plunger", "expects nothing"),
        (f"wait 20 days\nwait 20 days\n{EXPECTATION}", "limit of 30 days"),
        (f"repeat 1000\nrepeat 1000\n{EXPECTATION}\nend\nend", "limit of 100000 steps"),
        ("wait 1 s\n" * 100_001, "limit of 100000 steps"),
    ],
    ids=["no expectation", "time", "repeats", "lines"],
)
def test_refused_as_a_whole(steps, cause):
    outcome = run(steps)
    assert (outcome.status, cause in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("steps", "actual"),
    [
        ("expect A.to_B.upper_needle line_clear", "line_blocked"),
        ("expect A.to_B.upper_needle not line_blocked", "line_blocked"),
        ("set A.to_B.plunger on now\nexpect B.to_A.bell off for 1 s", "on after"),
        ("set A.to_B.plunger on now\nexpect B.to_A.bell on for 10 ms", "off"),
        ("set A.to_B.plunger on now\nexpect B.to_A.bell on within 1 ms", "off"),
        ("set A.to_B.plunger on now\nexpect B.to_A.bell strokes 0", "strokes 1"),
        ("ring A.to_B 2\nexpect B.to_A.bell strokes 3", "strokes 2"),
        ("ring A.to_B 2\nexpect B.to_A.heard 1-1", "2"),
        ("tap A.to_B.plunger\nexpect B.to_A.bell on_time below 20 ms", "50.0 ms"),
        (
            "expect B.to_A.bell duty below 1 %\ntap A.to_B.plunger\n"
            "expect B.to_A.bell duty below 16 %",
            "16.7 %",
        ),
        ("set A.to_B.plunger on\nexpect AB.current -50 mA", "50 mA"),
        ("expect A.console says no such words", "{"),
    ],
)
def test_every_form_of_expectation_can_fail(steps, actual):
    outcome = run(steps)
    assert outcome.status == 1
    assert f"my.scenario:{steps.count(chr(10)) + 2}: expect" in outcome.out
    assert f"actual:   {actual}" in outcome.out
    assert "last events:" in outcome.out


@pytest.mark.parametrize(
    ("step", "takes_ms"),
    [
        ("set A.to_B.plunger on", 100),
        ("set A.to_B.plunger on now", 0),
        ("tap A.to_B.plunger", 300),
        ("wait 2 s", 2000),
        ("line AB surge +300 mA for 5 ms", 5),
    ],
)
def test_steps_take_their_stated_time(step, takes_ms):
    began_us = play(f"layout tyer\n{EXPECTATION}").timeline.now_us
    ended_us = play(f"layout tyer\n{EXPECTATION}\n{step}").timeline.now_us
    assert ended_us - began_us == takes_ms * 1000


def test_naming_an_optional_input_fits_it_to_a_built_in_layout():
    world = play("layout tyer\nset B.to_A.release_button off\nexpect B.to_A.commutator_lock locked")
    assert "A.to_B.release_button" not in world.controls
