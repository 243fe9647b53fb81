"""Writes the files into a folder, and touches none that someone else has made or changed."""

import hashlib
import json
from pathlib import Path

from ..problems import UserError
from ..text_files import write_file

FORMAT = 1
RECORD = ".blockpost-wiring.json"  # the checksum of each file as it was written


def write_folder(out: Path, files: dict[str, bytes]) -> None:
    if out.exists() and not out.is_dir():
        raise UserError(f"{out} is a file. Choose a folder for --out.")
    written = _read_record(out / RECORD)
    sums = {name: _checksum(content) for name, content in files.items()}
    found = {
        path.name: _checksum(path.read_bytes()) if path.is_file() else ""
        for path in (out.iterdir() if out.exists() else ())
        if path.name in written or path.name.casefold() in map(str.casefold, files)
    }
    for name, checksum in sorted(found.items()):
        is_ours = checksum in (written.get(name), sums.get(name))
        if not is_ours and name.casefold() in map(str.casefold, files):
            raise UserError(
                f"{out / name} was made or changed by someone else. "
                "Move it away, or choose another --out folder."
            )
    for name, checksum in found.items():
        if name not in files and checksum == written.get(name):
            (out / name).unlink()
    for name, content in files.items():
        write_file(out / name, content)
    write_file(out / RECORD, json.dumps({"format": FORMAT, "files": sums}, indent=2) + "\n")


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_record(path: Path) -> dict[str, str]:
    """With no record that can be read, nothing counts as ours."""
    try:
        record = json.loads(path.read_bytes())
        return dict(record["files"]) if record["format"] == FORMAT else {}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return {}
