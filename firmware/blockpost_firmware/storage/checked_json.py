"""JSON with a checksum: {"crc":"<8 hex digits>","data":<the bytes that it covers>}."""

import json
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HEAD = '{"crc":"%08x","data":'
_HEAD_BYTES = 25


def pack(data: "dict[str, Any]") -> bytes:
    body = json.dumps(data, separators=(",", ":")).encode()
    return (_HEAD % crc32(body)).encode() + body + b"}"


def unpack(packed: bytes, newest_format: int) -> "dict[str, Any]":
    """Raises ValueError with the end of a sentence that begins "the file is"."""
    body = packed[_HEAD_BYTES:-1]
    if packed[:_HEAD_BYTES] != (_HEAD % crc32(body)).encode() or packed[-1:] != b"}":
        raise ValueError("damaged")
    try:
        data = json.loads(body)
    except ValueError:
        raise ValueError("damaged") from None
    if not isinstance(data, dict) or data.get("format") not in range(1, newest_format + 1):
        raise ValueError("in a format that this firmware does not know")
    return data


def read(path: str, newest_format: int) -> "dict[str, Any]":
    try:
        with open(path, "rb") as file:
            packed = file.read()
    except OSError:
        raise ValueError("missing") from None
    return unpack(packed, newest_format)
