"""Keeps the official MicroPython image for the Pico, which the chip rig boots."""

import hashlib
import http.client
import time
import urllib.error
import urllib.request
from pathlib import Path

from blockpost.problems import UserError

from .folder import cache_folder, staging_folder

IMAGE_NAME = "RPI_PICO-20250415-v1.25.0.uf2"
IMAGE_URL = f"https://micropython.org/resources/firmware/{IMAGE_NAME}"
IMAGE_SHA256 = "e0c40eacf1afc550a6add74888c48bb981b28788a6d75a62a0e2444e997b9864"
LARGEST_IMAGE = 4 << 20  # a Pico's whole flash, as a UF2 file

_CHUNK = 1 << 16
_HOW_TO_INSTALL = (
    "Run `blockpost setup --image download`, "
    f"or `blockpost setup --image FILE` with a copy of {IMAGE_URL}"
)


def image_path(*, sha256: str = IMAGE_SHA256) -> Path:
    path = cache_folder() / IMAGE_NAME
    if _holds(path, sha256):
        return path
    state = f"at {path} is damaged" if path.exists() else "is not in the cache"
    raise UserError(f"The Pico image {state}. {_HOW_TO_INSTALL}")


def install_image(
    source: str, *, url: str = IMAGE_URL, sha256: str = IMAGE_SHA256, timeout_s: float = 120
) -> Path:
    """`source` is a file's path, or the word "download"."""
    path = cache_folder() / IMAGE_NAME
    if source.casefold() != "download":
        origin, image = source, _read_file(source)
    elif _holds(path, sha256):
        return path
    else:
        origin, image = url, _download(url, timeout_s)
    if len(image) > LARGEST_IMAGE:
        raise UserError(f"{origin} is too large to be {IMAGE_NAME}.")
    found = hashlib.sha256(image).hexdigest()
    if found != sha256:
        raise UserError(
            f"{origin} has the wrong checksum: its SHA-256 is {found}, not {sha256}. "
            f"The chip rig needs exactly {IMAGE_NAME}. The cache is unchanged."
        )
    with staging_folder() as staging:
        (staging / IMAGE_NAME).write_bytes(image)
        (staging / IMAGE_NAME).replace(path)
    return path


def _holds(path: Path, sha256: str) -> bool:
    try:
        with path.open("rb") as file:
            return hashlib.sha256(file.read(LARGEST_IMAGE + 1)).hexdigest() == sha256
    except OSError:
        return False


def _read_file(source: str) -> bytes:
    path = Path(source).expanduser()
    advice = f'Give the path of {IMAGE_NAME}, or the word "download".'
    try:
        if path.is_dir():
            raise UserError(f"{path} is a folder. {advice}")
        with path.open("rb") as file:
            return file.read(LARGEST_IMAGE + 1)
    except FileNotFoundError:
        raise UserError(f"There is no file {source}. {advice}") from None
    except OSError as error:
        raise UserError(f"Cannot read {source}: {error.strerror}. {advice}") from error


def _download(url: str, timeout_s: float) -> bytes:
    try:
        return _fetch(url, timeout_s)
    except urllib.error.HTTPError as error:
        error.close()
        cause = f"the server answered with HTTP status {error.code}"
    except urllib.error.URLError as error:
        cause = f"the server cannot be reached ({error.reason})"
    except TimeoutError:
        cause = f"it took more than {timeout_s:g} s"
    except (http.client.HTTPException, OSError):
        cause = "the download was cut off"
    raise UserError(
        f"Could not download {url}: {cause}. "
        "Try again, or fetch it another way and run `blockpost setup --image FILE`."
    )


def _fetch(url: str, timeout_s: float) -> bytes:
    deadline = time.monotonic() + timeout_s
    request = urllib.request.Request(url, headers={"User-Agent": "blockpost"})
    image = bytearray()
    with urllib.request.urlopen(request, timeout=timeout_s) as response:
        # The socket's own timeout would let a trickle of bytes go on for ever.
        while len(image) <= LARGEST_IMAGE and (chunk := response.read1(_CHUNK)):
            image += chunk
            if time.monotonic() > deadline:
                raise TimeoutError
        if response.length and len(image) <= LARGEST_IMAGE:
            raise http.client.IncompleteRead(b"", response.length)
    return bytes(image)
