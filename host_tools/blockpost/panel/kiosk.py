"""Makes an exhibit of one box."""

from ..layout.instruments import Changes
from ..layout.model import Layout
from ..layout.options import settable_options
from ..layout.reader import load_layout
from .scene import is_unattended


def kiosk_boxes(layout: Layout, box: str) -> frozenset[str]:
    """A route has no signallers, so its visitor has the keys of all its stations."""
    routes = [{post.board for post in route.posts} for route in layout.routes.values()]
    return frozenset({box}.union(*[stations for stations in routes if box in stations]))


def with_far_boxes_unattended(layout: Layout, boxes: frozenset[str]) -> Layout:
    changes = Changes()
    for path, plan in layout.instruments().items():
        can_be = any(option.name == "unattended" for option in settable_options(plan.type))
        if can_be and plan.board not in boxes and not is_unattended(plan):
            changes.options[path] = {"unattended": True}
    return load_layout(layout.path, changes)
