"""Puts the firmware and a layout's settings on boards."""

from .. import usb  # noqa: F401  (it says what to install, if that is needed)
