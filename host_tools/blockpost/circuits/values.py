"""Values that can be bought, and how they are written."""

import math
from collections.abc import Iterable

POWER_RATINGS_W = (0.25, 0.5, 1, 2, 3, 5, 10, 25, 50, 100)
_E24 = "10 11 12 13 15 16 18 20 22 24 27 30 33 36 39 43 47 51 56 62 68 75 82 91"
_PREFIXES = ((1e6, "M"), (1e3, "k"), (1, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"))


def next_up(needed: float, sizes: Iterable[float]) -> float:
    """The smallest size that is enough, or the need itself if none is."""
    return next((size for size in sizes if size >= needed - 1e-9), math.ceil(needed))


def standard_ohm(at_least_ohm: float) -> float:
    sizes = (int(step) * 10**power / 10 for power in range(7) for step in _E24.split())
    return next_up(at_least_ohm, sizes)


def engineering(value: float, unit: str) -> str:
    factor, prefix = next((pair for pair in _PREFIXES if value >= pair[0]), (1, ""))
    return f"{value / factor:.3g} {prefix}{unit}"
