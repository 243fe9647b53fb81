"""Any scenario is either refused with its reasons, or runs until it has passed or failed."""

from hypothesis import given
from hypothesis import strategies as st

from blockpost.problems import FileError
from blockpost.rigs.choice import open_rig
from blockpost.scenario.parser import parse_scenario
from blockpost.scenario.runner import run_scenario
from campaign.parsers.mutations import mutated, promptly, seeded, words_of
from support import SCENARIOS

_LONGEST_RUN_MS = 30_000
_LINES = 14


def steps_of(path):
    lines = [line for line in path.read_text(encoding="utf-8").split("\n") if line.strip()]
    return "\n".join([line for line in lines if not line.startswith(("#", "say"))][:_LINES])


TEXTS = [steps_of(path) for path in sorted(SCENARIOS.rglob("*.scenario"))]


def check(text):
    with promptly():
        try:
            scenario = parse_scenario(SCENARIOS / "board" / "generated.scenario", text)
        except FileError as error:
            assert error.problems
            assert all(line.isprintable() for line in str(error).split("\n"))
            return
    if sum(step.takes_ms for step in scenario.steps) < _LONGEST_RUN_MS:
        assert run_scenario(scenario, open_rig("sim")).outcome in ("passed", "failed", "skipped")


@seeded(80)
@given(mutated(TEXTS, words_of(TEXTS)))
def test_mistyped(text):
    check(text)


@seeded(30)
@given(st.sampled_from(["", "layout ", "layout tyer\n", "layout tyer\nexpect "]), st.text())
def test_any_text(start, rest):
    check(start + rest)
