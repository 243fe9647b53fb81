"""Reads the keyboard from a thread that may still be waiting when the program ends."""

from collections.abc import Iterator
from contextlib import suppress


def typed_lines() -> Iterator[str]:
    # Unbuffered, as a thread that waits inside sys.stdin would upset the interpreter's exit.
    with suppress(OSError), open(0, "rb", buffering=0, closefd=False) as keyboard:
        for line in keyboard:
            yield line.decode(errors="replace")
