"""`blockpost bench`, as a user runs it."""

import shlex
import subprocess
import sys

import pytest

from support import blockpost


def test_it_serves_boards_and_obeys_typed_steps():
    command = [sys.executable, "-m", "blockpost", "bench", "tyer", "--fast"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as bench:
        try:
            setting = next(line for line in bench.stdout if "BLOCKPOST_PORTS" in line)
            ports = shlex.split(setting)[-1].partition("=")[2].split()
            bench.stdin.write("rng A.to_B 2\nring A.to_B 2\n")
            bench.stdin.flush()
            assert 'unknown step "rng"' in bench.stderr.readline()
            assert any("B.to_A.bell on" in line for line in bench.stdout)
            outcome = blockpost("ports", "tyer", *(f"--port={port}" for port in ports))
            assert (outcome.status, outcome.out.count("matches")) == (0, 2)
        finally:
            bench.terminate()
        assert "Traceback" not in bench.communicate()[1]


@pytest.mark.parametrize(
    ("option", "message"), [("--blank", "Add --rig chip"), ("--rig=serial", "unknown rig")]
)
def test_what_it_cannot_serve(option, message):
    outcome = blockpost("bench", "tyer", option)
    assert (outcome.status, message in outcome.err) == (2, True)
