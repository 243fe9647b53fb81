"""The stories and the guides are ordinary scenarios."""

import pytest

from support import ROOT, blockpost


@pytest.mark.parametrize(("folder", "count"), [("stories", 6), ("guides", 5)])
def test_all_pass_under_blockpost_run(folder, count):
    outcome = blockpost("run", ROOT / "boards" / folder)
    assert outcome.status == 0, outcome.out + outcome.err
    assert outcome.out.endswith(f"{count} passed on sim\n")
