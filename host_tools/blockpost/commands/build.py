"""blockpost build"""

import os
import sys
from pathlib import Path

from ..build.board_files import board_files
from ..build.folders import built_pins, write_folders
from ..layout.model import Layout
from ..layout.reader import find_layout, load_layout
from ..problems import UserError
from ..text_files import write_file
from .check import record_and_warn

_REPLACES_STATE = (
    "warning: a .uf2 file replaces all that a board has stored: its needles, staffs, seal counts "
    "and calibration. Use it only with the line clear and every staff in. `blockpost deploy` "
    "keeps them."
)


def build_layout(name: str, out: Path, uf2: bool, images: list[Path]) -> None:
    if images and not uf2:
        raise UserError("--image is only for drag-and-drop files. Add --uf2.")
    path = find_layout(name)
    layout = load_layout(path)
    if earlier := built_pins(layout, out):
        layout = load_layout(path, built=earlier)
    for built in _write_images(layout, out, images) if uf2 else write_folders(layout, out):
        print(f"Built {built}")
    record_and_warn(layout, accept_moves=True)
    if uf2:
        print(_REPLACES_STATE, file=sys.stderr)


def _write_images(layout: Layout, out: Path, given: list[Path]) -> list[Path]:
    from ..build.uf2 import Image
    from ..cache import image_path

    images = [Image(path) for path in given]
    built = {}
    for board in layout.boards.values():
        image = next((image for image in images if image.is_for(board.model)), None)
        if not image and (given or board.model.name != "pico"):
            raise UserError(
                f"Board {board.name} is a {board.model.title}. Get MicroPython for that model from "
                "https://micropython.org/download/ and name the file with --image."
            )
        target = out / f"{board.name}.uf2"
        if os.path.realpath(target) in map(os.path.realpath, given):
            raise UserError(f"{target} would overwrite the image. Choose another --out folder.")
        image = image or Image(image_path())
        built[target] = image.with_files(board.model, board_files(layout, board))
    for target, content in built.items():
        write_file(target, content)
    return list(built)
