"""Installs the two emulators, which are npm packages, exactly as the lock file names them."""

import hashlib
import json
import shutil
import subprocess
from pathlib import Path

from blockpost.problems import UserError

from .folder import cache_folder, staging_folder
from .node_wheel import npm_command

_MANIFEST = Path(__file__).with_name("package.json")
_LOCK = Path(__file__).with_name("package-lock.json")
_TIMEOUT_S = 600
_MOST_LINES_QUOTED = 8
_NPM_ARGUMENTS = (
    "ci",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--no-update-notifier",
    "--loglevel=error",
    # The default retries keep someone who is offline waiting for over a minute.
    "--fetch-retries=1",
    "--fetch-retry-mintimeout=1000",
)


def emulators_folder() -> Path:
    """The folder that holds `node_modules`."""
    folder = _folder_for_lock()
    if not _is_complete(folder):
        npm_command()  # without Node, `blockpost setup` would be the wrong advice
        raise UserError("The emulators are not installed. Run: blockpost setup")
    return folder


def install_emulators() -> Path:
    folder = _folder_for_lock()
    if _is_complete(folder):
        return folder
    npm = npm_command()
    with staging_folder() as staging:
        fresh = staging / "fresh"
        fresh.mkdir()
        for file in (_MANIFEST, _LOCK):
            shutil.copyfile(file, fresh / file.name)
        _run_npm(npm, fresh)
        try:
            if folder.exists() and not _is_complete(folder):
                folder.rename(staging / "damaged")
            fresh.rename(folder)
        except OSError:
            if not _is_complete(folder):  # else another install got there first
                raise
    return folder


def _folder_for_lock() -> Path:
    # Read as text, so that a checkout with CRLF line ends shares the folder.
    digest = hashlib.sha256(_LOCK.read_text("utf-8").encode()).hexdigest()
    return cache_folder() / f"emulators-{digest[:12]}"


def _is_complete(folder: Path) -> bool:
    packages = json.loads(_MANIFEST.read_bytes())["dependencies"]
    return all((folder / "node_modules" / name / "package.json").is_file() for name in packages)


def _run_npm(npm: list[str], folder: Path) -> None:
    advice = "Check the network connection, then run `blockpost setup` again."
    try:
        result = subprocess.run(
            [*npm, *_NPM_ARGUMENTS],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=_TIMEOUT_S,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise UserError(f"The emulators did not arrive within {_TIMEOUT_S} s. {advice}") from None
    except OSError as error:
        raise UserError(f"Cannot start Node ({npm[0]}): {error.strerror}.") from error
    if result.returncode or not _is_complete(folder):
        said = "".join(f"\n    {line}" for line in result.stdout.splitlines()[:_MOST_LINES_QUOTED])
        raise UserError(f"Could not install the emulators. {advice} npm said:{said}")
