import ast
from pathlib import PurePosixPath

import pytest

from blockpost.build.firmware import firmware_files
from blockpost.catalogue import instrument_types
from support import ROOT

INSTRUMENTS = sorted((ROOT / "firmware/blockpost_firmware/instruments").rglob("*.py"))


@pytest.mark.parametrize("path", INSTRUMENTS[1:], ids=lambda path: path.stem)
def test_an_instrument_imports_no_pins_and_no_clock(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    assert all(getattr(node, "level", 0) == 1 for node in imports)


def test_the_build_is_plain_bytecode_that_micropython_1_23_loads():
    built = firmware_files(set(instrument_types()), set(instrument_types()) - {"nord_sud"})
    headers = {code[:4] for path, code in built.items() if path.endswith(".mpy")}
    assert headers == {b"M\x06\x00\x1f"}


@pytest.mark.parametrize(
    ("unattended", "carried", "left_out"),
    [(set(), set(), {"__init__", "duties"}), ({"firth_leake"}, {"tyer", "duties"}, {"cardani"})],
)
def test_a_board_carries_only_the_signallers_that_it_uses(unattended, carried, left_out):
    built = firmware_files({"firth_leake", "cardani"}, unattended)
    found = {PurePosixPath(path).stem for path in built if "/signaller/" in path}
    assert carried <= found
    assert not left_out & found
