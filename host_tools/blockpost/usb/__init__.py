"""Boards on USB, or on a bench that stands in for them."""

import importlib.util

from ..problems import MissingExtraError

if not all(map(importlib.util.find_spec, ("serial", "mpremote"))):
    raise MissingExtraError("Working with boards", "serial")
