"""The stories are ordinary scenarios."""

from support import ROOT, blockpost

STORIES = ROOT / "boards" / "stories"


def test_all_six_pass_under_blockpost_run():
    outcome = blockpost("run", STORIES)
    assert outcome.status == 0, outcome.out + outcome.err
    assert outcome.out.endswith("6 passed on sim\n")
