"""Reads text as people's editors save it, and writes files so that a failure loses nothing."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from .problems import FileError, Problem, UserError

LARGEST_FILE_BYTES = 2_000_000

_AS_WINDOWS_1252 = "blockpost-windows-1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u200b": "", "\ufeff": "", "\x1a": ""}
)


def read_text(path: Path) -> str:
    def refuse(cause: str, suggestion: str) -> FileError:
        return FileError([Problem(str(path), None, cause, suggestion)])

    try:
        if path.is_dir():
            raise refuse("this is a folder", "Name a file in it.")
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise refuse(f"cannot be read: {why}", "Check its name and folder.") from None
    if len(data) > LARGEST_FILE_BYTES:
        limit = f"{LARGEST_FILE_BYTES // 1_000_000} MB"
        raise refuse(f"larger than the limit of {limit}", "Check that it is the right file.")
    text = _decode(data)
    if text is None or "\0" in text or text.startswith("{\\rtf"):
        raise refuse("this is not a plain text file", "Save it as plain text, in UTF-8.")
    if _is_in_another_code_page(data):
        raise refuse("its letters are in a code page that cannot be told", "Save it in UTF-8.")
    text = unicodedata.normalize("NFC", text).translate(_LOOKALIKES)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str | None:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    try:
        return data.decode(encodings[0]) if encodings else data.decode("utf-8", _AS_WINDOWS_1252)
    except UnicodeDecodeError:
        return None


def _is_in_another_code_page(data: bytes) -> bool:
    """No Western word is a long run of accented letters. A garbled comment does no harm."""
    if b"\0" in data:
        return False
    runs = re.findall("#.*|([\udc80-\udcff]{4,})", data.decode(errors="surrogateescape"))
    return any(len(set(run)) > 2 for run in runs)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, so that one old character does not garble a file that is otherwise UTF-8."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252"), error.start + 1


codecs.register_error(_AS_WINDOWS_1252, _as_windows_1252)


def is_one_line(text: str) -> bool:
    return all(unicodedata.category(character) not in ("Cc", "Zl", "Zp") for character in text)


def write_file(path: Path, content: str | bytes) -> None:
    """The file has its old content or the new one, never a part."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe must not be replaced
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UserError(f"{path}: cannot be written: {error.strerror}") from None
