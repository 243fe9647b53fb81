"""blockpost prove, as users meet it. `make prove` takes it through every built-in layout."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from blockpost.prove.prover import Prover
from blockpost.prove.search import Search
from blockpost.rigs import sim
from support import SCENARIOS, blockpost, write

pytestmark = pytest.mark.usefixtures("in_folder")


def two_boxes(type_name, at_a="", at_b=""):
    return write(
        "garden.toml",
        f"""\
format = 1
boards.A.instruments.to_B = {{ type = "{type_name}", line = "AB"{at_a and ", "}{at_a} }}
boards.B.instruments.to_A = {{ type = "{type_name}", line = "AB"{at_b and ", "}{at_b} }}
lines.AB = {{}}
""",
    )


def violation(name, *arguments):
    """The steps of its scenario, which must fail at the last of them."""
    outcome = blockpost("prove", *arguments)
    assert (outcome.status, "PROVED" in outcome.out) == (1, False)
    assert f"Replay it with: blockpost run {name}.scenario" in outcome.out
    lines = Path(f"{name}.scenario").read_text().splitlines()
    replay = blockpost("run", f"{name}.scenario")
    assert replay.status == 1
    assert f"{name}.scenario:{len(lines)}: {lines[-1]}" in replay.out
    return [line for line in lines if line and not line.startswith(("#", "say", "layout"))]


@pytest.mark.parametrize("layout", ["tyer", "exhibit"])
def test_a_proof_gives_its_figures_and_assumptions_and_writes_nothing(layout):
    outcome = blockpost("prove", layout)
    assert outcome.status == 0
    assert re.search(r"PROVED.*: [\d,]+ states, [\d,]+ transitions, [\d.]+ s\.\n$", outcome.out)
    assert re.search("no-lock +Tyer's block locks no signal", outcome.out)
    assert "undecided" not in outcome.out
    assert not list(Path().iterdir())


def test_toblers_lightning_case_needs_no_flag():
    layout = two_boxes("cardani", 'qualify_time = "0 ms"')
    steps = violation("garden-stays-blocked", layout)
    assert steps.index("set A.to_B.treadle on") < steps.index("set B.to_A.crank blocked")
    assert [step for step in steps if "surge" in step] == ["line AB surge +300 mA for 5 ms at A"]
    assert Path("garden-with-consent.scenario").read_text().splitlines()[-3:] == [
        "line AB surge +300 mA for 5 ms at A",
        "set A.to_B.lever reverse",
        "expect A.to_B.signal not clear for 500 ms",
    ]


def test_a_misused_sealed_key():
    steps = violation("garden-empty-section", two_boxes("firth_leake"), "--allow", "sealed-keys")
    assert [step for step in steps if "sealed" in step] == ["tap B.to_A.sealed_commutator_key"]


def test_tyer_without_a_lock():
    steps = violation("tyer-one-train", "tyer", "--allow", "no-lock")
    turns = [step.split()[-1] for step in steps if "commutator" in step]
    assert turns == ["line_clear", "train_on_line", "line_blocked", "line_clear"]
    assert len(steps) == 12  # four turns, four presses, three releases and the expectation


def test_a_reversed_line_on_webb_thompson():
    steps = violation("webb_thompson-one-staff", "webb_thompson", "--allow", "reversed-line")
    assert "line AB reversed" in steps
    assert steps[-1] == "expect AB.staffs_out 1"


def test_a_train_that_nord_sud_never_saw():
    layout = write("metro.toml", "format = 1\nroutes.metro.stations = 2\n")
    assert "power I off" in violation("metro-no-proceed", layout, "--allow", "unseen-train")


def test_a_scenario_takes_the_handles_from_the_automatic_signaller():
    steps = violation("exhibit-one-train", "exhibit", "--allow", "No_Lock")
    assert steps[0] == "option A.to_A.unattended off"


def test_instruments_that_can_never_work_are_not_called_proved():
    outcome = blockpost("prove", two_boxes("webb_thompson", "swap_polarity = true"))
    assert outcome.status == 1
    assert "VIOLATED  A train can be let into every section." in outcome.out


@pytest.fixture
def spoil(monkeypatch):
    """Changes an instrument's source, for the search and for the sim rig that replays it."""

    def spoil(module_name, kind, method, old, new):
        module = import_module(f"blockpost_firmware.instruments.{module_name}")
        source = Path(module.__file__).read_text()
        assert source.count(old) == 1
        code = compile(source.replace(old, new), module.__file__, "exec")
        exec(code, spoilt := vars(module).copy())
        function = vars(spoilt[kind])[method]
        for cell in function.__closure__ or ():
            cell.cell_contents = getattr(module, kind)  # for super()
        monkeypatch.setattr(getattr(module, kind), method, function)
        real = sim._code
        monkeypatch.setattr(
            sim, "_code", lambda n: (code, False) if n == module.__name__ else real(n)
        )

    return spoil


@pytest.mark.parametrize("by_the_instrument_alone", [False, True])
def test_a_lock_that_no_reset_lifts(spoil, monkeypatch, by_the_instrument_alone):
    if by_the_instrument_alone:
        monkeypatch.setattr(Search, "_find_trap", lambda self: None)
    spoil("base", "Instrument", "_break_seal", "name == LINEMAN_KEY.name", "False")
    steps = violation("tyer-way-back", "tyer")
    assert steps[0].startswith("flash")
    assert sum("lineman_key on" in step for step in steps) == 2


def test_a_lever_that_goes_back_with_no_train(spoil):
    spoil("firth_leake", "FirthLeake", "_pull", "self.stage = REVERSE", "self.stage = FREED")
    steps = violation("garden-true-reports", two_boxes("firth_leake"))
    assert steps[-2:] == ["set A.to_B.lever normal", "expect A.to_B.fault on"]


def test_a_signal_that_clears_behind_a_train_that_the_bridge_missed(spoil):
    spoil("firth_leake", "FirthLeake", "update", "FREED or self.unwatched", "FREED")
    steps = violation("remote_treadle-empty-section", SCENARIOS / "layouts/remote_treadle.toml")
    assert "feed A.to_B.treadle unknown" in steps


def test_a_post_that_forgets_a_train_that_the_bridge_missed(spoil):
    spoil("nord_sud", "NordSud", "_follow_train", "self.block_relay = False  # it may", "pass #")
    steps = violation("remote_rails-no-proceed", SCENARIOS / "layouts/remote_rails.toml")
    assert steps.index("feed II.entry.rail_1 on") < steps.index("feed II.entry.rail_2 unknown")


def test_a_scenario_finds_its_layout_from_another_folder_and_overwrites_nothing():
    layout = two_boxes("tyer", 'qualify_time = "0 ms"')
    Path("found").mkdir()
    mine = write("found/garden-true-needles.scenario", "# my own notes\n")
    for _ in range(2):
        violation(str(Path("found/garden-true-needles-2")), layout, "--out", "found")
    assert mine.read_text() == "# my own notes\n"
    assert len(list(Path("found").iterdir())) == 2


@pytest.mark.parametrize("most_states", [1, 1400])
def test_a_search_that_is_cut_off_is_no_proof(most_states):
    outcome = blockpost("prove", "tyer", "--max-states", most_states)
    assert outcome.status == 1
    assert f"INCOMPLETE: the search was cut off at the limit of {most_states:,}" in outcome.out
    assert not re.search("PROVED|holds", outcome.out)


def test_nor_is_one_that_is_interrupted(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Prover, "search", interrupt)
    outcome = blockpost("prove", "tyer")
    assert (outcome.status, "cut off by Ctrl-C" in outcome.out) == (1, True)


def test_a_slow_search_shows_its_progress_and_keeps_to_its_time(monkeypatch):
    clock = iter(range(1000))
    monkeypatch.setattr("blockpost.prove.effort.monotonic", lambda: next(clock))
    outcome = blockpost("prove", "tyer", "--max-seconds", 10)
    assert "states after" in outcome.err
    assert "cut off at the limit of 10 s" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["tier"], 'Did you mean "tyer"?'),
        (["tyer", "--allow", "sealed-key"], 'Did you mean "sealed-keys"?'),
        (["tyer", "--out", "notes"], "this is not a folder"),
    ],
)
def test_bad_input(arguments, message):
    write("notes", "")
    outcome = blockpost("prove", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
