"""A blockpost deploy is being finished."""

# This runs on the board. Once every new file lies beside its old one, it takes the place of
# main.py, so a power cut leaves either the old firmware untouched or this to carry on. No pin is
# driven meanwhile. The real main.py comes last.

import os

STAGED = ".new"
_NO_SUCH_FILE = 2


def finish(unwanted: list[str], staged: list[str]) -> None:
    for path in unwanted + staged:
        print(".")  # the host gives up on a board that is silent
        try:
            if path in staged:
                os.rename(path + STAGED, path)
            elif path.endswith("/"):
                os.rmdir(path[:-1])
            else:
                os.remove(path)
        except OSError as error:
            if error.args[0] != _NO_SUCH_FILE:  # else it was done before the power went
                raise
