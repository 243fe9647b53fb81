"""Reads a record of format 1, which named its fields. Loaded only where there is one."""

from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..instruments.base import Instrument


def fields_of(
    data: "dict[str, Any]", type_name: str, instrument: "Instrument", declaration: str
) -> "list[Any]":
    """The fields of format 2. `declaration` is passed on only if the old one is as it should be."""
    stored = repr([(item.name, item.values) for item in instrument.STORED])
    fits = (data.get("type"), data.get("declared")) == (type_name, "%08x" % crc32(stored.encode()))
    seals = data.get("seals")
    counts = [seals.get(name, 0) for name in instrument.sealed] if isinstance(seals, dict) else None
    return [declaration if fits else "", data.get("number"), data.get("state"), counts]
