"""Boards on USB, or on a bench that stands in for them."""

import importlib.util

from ..problems import UserError

if not all(map(importlib.util.find_spec, ("serial", "mpremote"))):
    raise UserError(
        "Working with boards needs the optional part `serial`. In blockpost's folder, run: "
        "pip install '.[serial]'"
    )
