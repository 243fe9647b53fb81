"""The stories are ordinary scenarios."""

import pytest

from support import ROOT, blockpost

STORIES = ROOT / "boards" / "stories"


@pytest.mark.parametrize("rig", ["sim", "micropython"])
def test_all_six_pass_under_blockpost_run(rig):
    outcome = blockpost("run", STORIES, "--rig", rig)
    assert outcome.status == 0, outcome.out + outcome.err
    assert outcome.out.endswith(f"6 passed on {rig}\n")
