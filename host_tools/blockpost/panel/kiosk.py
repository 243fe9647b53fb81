"""Makes an exhibit of one box."""

from dataclasses import dataclass

from ..layout.instruments import Changes
from ..layout.model import Layout
from ..layout.reader import load_layout
from ..layout.unattended import has_signaller
from .scene import is_unattended

# Visitors are slow on the plunger, and quick to tire of waiting.
_SIGNALLER = {"unattended": True, "running_time": 12_000, "patience": 120_000}
_QUIET_SPELL_MS = 30_000


@dataclass(frozen=True)
class Kiosk:
    boxes: frozenset[str]  # one, or all the stations of its route
    idle_s: float
    #: Its clock starts at the first touch, so that no bell calls to an empty room.
    waits_for_visitor: bool = False


def make_kiosk(layout: Layout, box: str, idle_s: float, real: bool) -> tuple[Layout, Kiosk]:
    """Simulated far boxes get the automatic signaller. Real ones are as they were deployed."""
    # A route has no signallers, so its visitor has the keys of all its stations.
    routes = [{post.board for post in route.posts} for route in layout.routes.values()]
    boxes = frozenset({box}.union(*[stations for stations in routes if box in stations]))
    changes = Changes()
    for path, plan in layout.instruments().items():
        if not (real or plan.board in boxes or is_unattended(plan)) and has_signaller(plan.type):
            quiet_spell = _QUIET_SPELL_MS if plan.far_box == box else 0
            changes.options[path] = _SIGNALLER | {"quiet_spell": quiet_spell}
    return load_layout(layout.path, changes), Kiosk(boxes, idle_s, bool(changes.options))
