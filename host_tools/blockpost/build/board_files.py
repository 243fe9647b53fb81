"""The whole file system of a new board."""

import hashlib
import json

from blockpost_firmware.storage import checked_json, files
from blockpost_firmware.storage.record import first_record

from ..layout.model import BoardPlan, Layout
from ..rigs.processor import Files
from .config import board_config
from .firmware import firmware_digest, firmware_files


def board_identity(layout: Layout, board: BoardPlan) -> dict[str, str]:
    """By these digests a host knows what a board runs."""
    config = json.dumps(board_config(layout, board), sort_keys=True)
    return {"config": hashlib.sha256(config.encode()).hexdigest()[:12], "build": firmware_digest()}


def data_files(layout: Layout, board: BoardPlan) -> Files:
    settings = board_config(layout, board)
    settings["identity"] |= board_identity(layout, board)
    config = checked_json.pack(settings)
    found = {files.CONFIG: config, files.SPARE_CONFIG: config}
    for instrument in board.instruments.values():
        logic = instrument.type(instrument.options, far_box="")
        record = first_record(instrument.type_name, logic, logic.at_rest(instrument.options))
        found[files.record_path(files.NEW_RECORDS, instrument.name)] = record
    return found


def board_files(layout: Layout, board: BoardPlan) -> Files:
    instruments = board.instruments.values()
    type_names = {instrument.type_name for instrument in instruments}
    unattended = {each.type_name for each in instruments if each.options.get("unattended")}
    return data_files(layout, board) | firmware_files(type_names, unattended)
