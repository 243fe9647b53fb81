"""The instrument types, read from the firmware's own declarations."""

import importlib
import pkgutil
from functools import cache

from blockpost_firmware import instruments
from blockpost_firmware.instruments.base import Instrument


@cache
def instrument_types() -> dict[str, type[Instrument]]:
    found = {}
    for entry in pkgutil.iter_modules(instruments.__path__):
        module = importlib.import_module(f"{instruments.__name__}.{entry.name}")
        if hasattr(module, "TYPE"):
            found[entry.name] = module.TYPE
    return found
