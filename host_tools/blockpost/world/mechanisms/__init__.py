"""What moves by itself or is counted: staffs, signal lamps, relays, cables and trains."""

from ...layout.model import Layout
from .bench import Bench
from .cables import Cable
from .posts import SignalPost
from .staffs import Column, staff_columns
from .trains import Track


class Mechanisms:
    def __init__(self, layout: Layout, bench: Bench) -> None:
        self.columns: dict[str, Column] = {}
        for line in layout.lines.values():
            self.columns |= staff_columns(bench, line)
        self.cables = {name: Cable(bench, plan) for name, plan in layout.cables.items()}
        self.posts = {
            post.path: SignalPost(bench, post)
            for route in layout.routes.values()
            for post in route.posts
        }
        self.tracks = {
            name: Track(bench.timeline, name, [self.posts[post.path] for post in route.posts])
            for name, route in layout.routes.items()
        }
