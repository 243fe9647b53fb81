"""What `blockpost calibrate` found for each line, kept in flash."""

from ..storage import checked_json, files
from .refusal import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..wired_instrument import WiredInstrument

MID_SCALE = 0x8000
LARGEST_OFFSET = 0x1000  # a zero that is further out than this is a fault in the wiring


def load(instruments: "list[WiredInstrument]") -> "dict[str, Any]":
    """Gives each line its zero. Without a sound file, that stays at mid-scale."""
    try:
        lines = checked_json.read(files.CALIBRATION, files.CALIBRATION_FORMAT)["lines"]
    except ValueError:
        return {}
    for wired in instruments:
        if wired.line and wired.name in lines:
            wired.line.zero = lines[wired.name]["zero"]
    return lines


def store(lines: "dict[str, Any]", wired: "WiredInstrument", found: "dict[str, int]") -> None:
    if not wired.line:
        raise Refusal("that instrument has no line")
    if abs(found["zero"] - MID_SCALE) > LARGEST_OFFSET:
        raise Refusal("that zero is too far from mid-scale")
    changed = lines.copy()
    changed[wired.name] = found
    try:
        with open(files.CALIBRATION, "wb") as file:
            file.write(checked_json.pack({"format": files.CALIBRATION_FORMAT, "lines": changed}))
    except OSError as error:
        raise Refusal("it could not be stored (%s)" % error) from None
    lines[wired.name] = found
    wired.line.zero = found["zero"]
