"""Shortens the time that a Pico takes to start.

MicroPython asks the file system three questions before it opens a module, and six before it
uses a built-in one. littlefs takes milliseconds over each. So the firmware is imported through a
mount that knows the answers.
"""

import io
import os
import sys

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PACKAGE = "blockpost_firmware"
_HOME = "/" + _PACKAGE + "/"
_MOUNT = "/modules"
_FOLDER = 0x4000
_FILE = 0x8000
_NO_SUCH_FILE = 2


class QuickImport:
    def __enter__(self) -> None:
        self._search_path = sys.path[:]
        self._folders = [_HOME + each[0] for each in os.ilistdir(_HOME) if each[1] == _FOLDER]
        vfs.mount(self, _MOUNT)
        self._move_package(_MOUNT + "/" + _PACKAGE)
        sys.path[:] = [_MOUNT]

    def __exit__(self, *_: object) -> None:
        """Whoever gets the prompt must find the usual search path."""
        sys.path[:] = self._search_path
        self._move_package(_PACKAGE)
        vfs.umount(_MOUNT)

    def _move_package(self, path: str) -> None:
        package: Any = sys.modules[_PACKAGE]
        package.__path__ = path  # not a list, in MicroPython

    # What MicroPython asks of a file system

    def mount(self, read_only: bool, make_new: bool) -> None:
        pass

    def umount(self) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        if path in self._folders or (path.startswith(_HOME) and path.endswith(".mpy")):
            return (_FOLDER if path in self._folders else _FILE, 0, 0, 0, 0, 0, 0, 0, 0, 0)
        raise OSError(_NO_SUCH_FILE)

    def open(self, path: str, mode: str) -> "Any":
        try:
            with open(path, "rb") as file:
                return io.BytesIO(file.read())
        except OSError:
            raise ImportError("cannot read " + path) from None
