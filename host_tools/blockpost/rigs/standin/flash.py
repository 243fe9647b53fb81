"""The `os`, `vfs` and `rp2` modules and `open`, with littlefs's promises and the flash's stalls."""

from .clock import Clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_NO_SUCH_FILE = 2
_EXISTS = 17
_ERASE = 6
_BAD_BLOCK = -84
_PROGRAM_MS = 6  # two pages
_ERASE_MS = 45
_WRITES_FOR_EACH_ERASE = 8


class Flash:
    machine = "Raspberry Pi Pico with RP2040"
    release = "simulated"

    def __init__(self, clock: Clock, files: dict[str, bytes]) -> None:
        self._clock = clock
        self._files = files
        self._folders = {path.rpartition("/")[0] for path in files} | {""}
        self._writes = 0
        self._device: Any = _Chip()
        self.Flash = _Chip
        self.VfsLfs2 = lambda device, **_sizes: device
        self.least_stall_ms = 0

    def uname(self) -> "Flash":
        return self

    def urandom(self, count: int) -> bytes:
        return bytes(count)  # so that a run can be repeated

    def mount(self, volume: "Any", _path: str) -> None:
        self._device = volume

    def umount(self, _path: str) -> None:
        self._device = None

    def stat(self, path: str) -> None:
        if path not in self._folders:
            self._content(path)

    def mkdir(self, path: str) -> None:
        if path in self._folders or path in self._files:
            raise OSError(_EXISTS)
        answer = _BAD_BLOCK
        while answer == _BAD_BLOCK:  # a folder takes a block, and littlefs passes over bad ones
            answer = self._device.ioctl(_ERASE, 0)
        if answer:
            raise OSError(-answer)
        self.commit({})
        self._folders.add(path)

    def remove(self, path: str) -> None:
        self._content(path)
        self.commit({path: None})

    def rename(self, old: str, new: str) -> None:
        self._need_folder_of(new)
        self.commit({old: None, new: self._content(old)})

    def open(self, path: str, mode: str) -> "_File":
        if mode == "rb":
            return _File(self, None, self._content(path))
        self._need_folder_of(path)
        if path not in self._files:
            self.commit({path: b""})  # a power cut can leave a new file empty
        return _File(self, path, b"")

    def commit(self, changes: "dict[str, bytes | None]") -> None:
        """The changes count only if the power lasts until the end of the stall."""
        self._writes += 1
        erase_ms = 0 if self._writes % _WRITES_FOR_EACH_ERASE else _ERASE_MS
        stall_ms = max(self.least_stall_ms, _PROGRAM_MS + erase_ms)
        self._clock.emit("flash", stall_ms * 1000)
        self._clock.sleep_ms(stall_ms)
        for path, content in changes.items():
            self._clock.emit("file", (path, None if content is None else content.hex()))
            if content is None:
                del self._files[path]
            else:
                self._files[path] = content

    def _content(self, path: str) -> bytes:
        if path not in self._files:
            raise OSError(_NO_SUCH_FILE)
        return self._files[path]

    def _need_folder_of(self, path: str) -> None:
        if path.rpartition("/")[0] not in self._folders:
            raise OSError(_NO_SUCH_FILE)


class _Chip:
    """It holds nothing, as the files here have no blocks."""

    readblocks = None

    def ioctl(self, _request: int, _argument: int) -> int:
        return 0


class _File:
    def __init__(self, flash: Flash, path_to_write: "str | None", content: bytes) -> None:
        self._flash = flash
        self._path_to_write = path_to_write
        self._content = content

    def __enter__(self) -> "_File":
        return self

    def __exit__(self, *_: "Any") -> None:
        if self._path_to_write:
            self._flash.commit({self._path_to_write: self._content})

    def read(self) -> bytes:
        return self._content

    def write(self, data: bytes) -> None:
        self._content += data
