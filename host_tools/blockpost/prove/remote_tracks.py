"""Treadles and rails that the bridge feeds. An instrument can lose all word of them."""

from itertools import combinations
from typing import Any

from blockpost_firmware.feeds.protocol import UNKNOWN
from blockpost_firmware.instruments.declare import word

from ..layout.model import InstrumentPlan

UNKNOWN_TRACKS = "unknown_tracks"
RAILS = ("rail_1", "rail_2")  # of a Nord-Sud post
LOST_TOGETHER = "The bridge loses and finds both rails of a Nord-Sud post together."


def unknown_sets(plan: InstrumentPlan) -> list[tuple[str, ...]]:
    """Every value of its `unknown_tracks`, from none to all. No values, if nothing is remote."""
    groups: list[tuple[str, ...]] = [(port,) for port in plan.remote_tracks if port not in RAILS]
    if rails := tuple(port for port in RAILS if port in plan.remote_tracks):
        groups.append(rails)
    sizes = range(len(groups) + 1) if groups else ()
    return [sum(chosen, ()) for size in sizes for chosen in combinations(groups, size)]


def feeding_steps(plan: InstrumentPlan, before: Any, after: Any) -> list[str]:
    """For a scenario, from what the section saw before and after a change of `unknown_tracks`."""
    lost, found = set(after.unknown_tracks), set(before.unknown_tracks)
    return [
        f"feed {plan.path}.{port} {UNKNOWN if port in lost else word(getattr(after, port, False))}"
        for port in sorted(lost ^ found)
    ]
