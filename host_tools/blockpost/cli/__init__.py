"""The `blockpost` command. Status 0 is good, 1 a failed check, and 2 bad input or a missing rig.

Each command imports its work only when it runs, so that the quick ones stay quick.
"""

import importlib
import io
import pkgutil
import sys

from ..problems import UserError
from .app import app, group_commands

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
group_commands()


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old terminal may lack a name's letters
    try:
        app(prog_name="blockpost")
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"{error.filename or 'blockpost'}: {error.strerror or error}", file=sys.stderr)
        sys.exit(2)
