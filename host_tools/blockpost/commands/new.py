"""blockpost new"""

import sys
from pathlib import Path

from .. import bundled
from ..layout.pin_record import record_path
from ..problems import UserError, choose
from ..text_files import read_text, write_file


def write_new_layout(kind: str, file: Path) -> None:
    name = choose(kind.replace("-", "_"), bundled.names_in(bundled.LAYOUTS), "type")
    if file.exists():
        raise UserError(f"{file} is already there, and was left as it is. Choose another name.")
    write_file(file, read_text(bundled.LAYOUTS / f"{name}.toml"))
    if record_path(file).exists():
        print(f"warning: it will get the pins that {record_path(file)} records", file=sys.stderr)
    print(f"Wrote {file}. Edit it, then: blockpost check {file}")
