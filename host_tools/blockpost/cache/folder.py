"""Where the cache is, and how to add to it without ever showing half a result."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from blockpost.problems import UserError


def cache_folder() -> Path:
    chosen = os.environ.get("BLOCKPOST_CACHE")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return platformdirs.user_cache_path("blockpost", appauthor=False)


@contextmanager
def staging_folder() -> Iterator[Path]:
    """A private folder inside the cache, so that a rename out of it is atomic."""
    cache = cache_folder()
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(
            prefix="unfinished-", dir=cache, ignore_cleanup_errors=True
        ) as name:
            yield Path(name)
    except OSError as error:
        raise UserError(
            f"Cannot write to the cache {cache}: {error.strerror or error}. "
            "Make room there, or set BLOCKPOST_CACHE to another folder."
        ) from error
