"""Finds the firmware and the ready-made files, in a checkout and in an installed package."""

from pathlib import Path

import blockpost_firmware

FIRMWARE_PACKAGE = Path(blockpost_firmware.__file__).parent
_INSTALLED = Path(__file__).parent / "bundled"
_ROOT = _INSTALLED if (_INSTALLED / "boards").is_dir() else FIRMWARE_PACKAGE.parent.parent

MAIN_PY = _ROOT / "firmware" / "main.py"
MODELS = _ROOT / "boards" / "models.toml"
LAYOUTS = _ROOT / "boards" / "layouts"
CODE_BOOKS = _ROOT / "boards" / "code_books"
PROFILES = _ROOT / "boards" / "profiles"
WIRING = _ROOT / "wiring"


def names_in(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.toml"))
