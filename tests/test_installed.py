"""The package works away from its checkout."""

import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from support import ROOT


def test_the_wheel_carries_all_that_the_commands_need(tmp_path):
    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"]))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    (tmp_path / "s.scenario").write_text("layout tyer\nring A.to_B 2\nexpect B.to_A.heard 2")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode(errors="replace")

    places = python(
        "-c", "from blockpost import bundled as b; print(b.LAYOUTS, b.FIRMWARE_PACKAGE)"
    )
    assert places.count(str(tmp_path / "site")) == 2
    assert "line clear" in python("-m", "blockpost", "demo", "--fast")
    assert "1 passed" in python("-m", "blockpost", "run", "s.scenario", "--rig", "micropython")
    python("-m", "blockpost", "build", "tyer", "--out", "out")
    assert (tmp_path / "out/B/blockpost_firmware/instruments/tyer.mpy").is_file()
