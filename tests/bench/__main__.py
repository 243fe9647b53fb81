"""`make bench` measures every figure, and `make bench ARGS="boot scan"` those named."""

import sys

from . import chip, host

BENCHMARKS = chip.BENCHMARKS | host.BENCHMARKS

for name in sys.argv[1:] or BENCHMARKS:
    if name not in BENCHMARKS:
        sys.exit(f"The benchmarks are: {', '.join(BENCHMARKS)}")
    for figure in BENCHMARKS[name]():
        print(f"{name:10} {figure}", flush=True)
