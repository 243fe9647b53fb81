"""The example, copied as a user would copy it."""

import os
import shutil
import subprocess
import sys

import pytest

from blockpost.layout.reader import load_layout
from support import ROOT, write


@pytest.fixture
def run_pytest(in_folder):
    shutil.copytree(ROOT / "docs" / "examples" / "pytest", in_folder, dirs_exist_ok=True)

    def run(*options):
        command = [sys.executable, "-m", "pytest", "-p", "blockpost.pytest_plugin", "-rs", *options]
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    return run


def test_failures_say_what_was_expected(run_pytest):
    write("bad.scenario", "layout tyer\nexpect A.to_B.bell strokes 7")
    write("typo.scenario", "layout tyer\nexpct A.to_B.bell on")
    write("test_bad.py", "def test(blockpost):\n blockpost('tyer').expect('A.to_B.fault', 'on')")
    report = run_pytest()
    assert "3 failed, 5 passed" in report
    assert "bad.scenario:2: expect A.to_B.bell strokes 7" in report
    assert 'Did you mean "expect"' in report
    assert "expected: A.to_B.fault on within 500 ms" in report


def test_the_example_runs_on_boards(run_pytest, bench_of, in_folder):
    bench = bench_of(load_layout(in_folder / "my_line.toml"), pty=True)
    ports = [f"--blockpost-port={port}" for port in bench.ports]
    report = run_pytest("--blockpost-rig", "serial", *ports)
    assert "4 passed, 1 skipped" in report
    assert "cannot put a fault on a line" in report
    assert bench.world.devices["B.to_A.bell"].strokes == 7
