"""blockpost build"""

from pathlib import Path

from ..build.folders import built_pins, write_folders
from ..layout.reader import find_layout, load_layout
from .check import record_and_warn


def build_layout(name: str, out: Path) -> None:
    path = find_layout(name)
    layout = load_layout(path)
    if earlier := built_pins(layout, out):
        layout = load_layout(path, built=earlier)
    for folder in write_folders(layout, out):
        print(f"Built {folder}")
    record_and_warn(layout, accept_moves=True)
