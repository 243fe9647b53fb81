import pytest

from support import ROOT, blockpost


@pytest.mark.parametrize(
    "name", ["tyer", "webb_thompson", "martin", "nord_sud", "cardani", "firth_leake"]
)
def test_a_demonstration_runs_on_boards(name, bench_of):
    bench_of(name)
    scenario = ROOT / "boards" / "layouts" / f"{name}.scenario"
    outcome = blockpost("run", scenario, "--rig", "serial", "--layout", "my.toml")
    assert (outcome.status, outcome.err) == (0, ""), outcome.out
    print(outcome.out)
    assert "1 passed on serial" in outcome.out
