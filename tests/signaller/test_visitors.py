"""`make visitors` runs this at its full length."""

import os

import pytest

from signaller.visitor import VISITORS, visitor_for

TRAINS = int(os.environ.get("TRAINS", "8"))
SEED = int(os.environ.get("SEED", "1"))


@pytest.mark.parametrize("type_name", VISITORS)
def test_a_careless_visitor_never_leaves_it_stuck(type_name, tmp_path):
    visitor = visitor_for(type_name, tmp_path, SEED)
    visitor.work(TRAINS)
    assert visitor.sent and visitor.received and visitor.mistakes
    hours = visitor.world.timeline.now_us / 3.6e9
    print(f"\n{type_name}: {visitor.sent} trains sent, {visitor.received} received, ", end="")
    print(f"{visitor.mistakes} mistakes, {hours:.1f} simulated hours")
