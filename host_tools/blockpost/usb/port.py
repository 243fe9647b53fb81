"""Opens a serial port, or says in plain words why it cannot be opened."""

import errno
import os
import sys

import serial

from ..problems import BadValueError
from ..quantities import TIME
from ..rigs.processor import RigError
from .addresses import other_device_at

TIMEOUT_VARIABLE = "BLOCKPOST_TIMEOUT"
_USUAL_TIMEOUT = "3 s"
_BAUD = 115200  # USB ignores it, but 1200 would start the boot loader

BUSY = "is in use by another program. Close that (Thonny, a terminal, another blockpost)."
LOST = "has been unplugged, or has restarted. Check its cable and its power, and try again."


def timeout_s() -> float:
    """How long a board may stay silent."""
    try:
        return TIME.read(os.environ.get(TIMEOUT_VARIABLE) or _USUAL_TIMEOUT, 100, 3.6e6) / 1000
    except BadValueError as bad:
        raise BadValueError(f"{TIMEOUT_VARIABLE}: {bad.cause}", bad.suggestion) from None


def leave_others_alone(name: str) -> None:
    if other := other_device_at(name):
        raise RigError(f"{name} is not a Pico with MicroPython, so it is left alone: {other}.")


def open_port(name: str) -> serial.Serial:
    """Reading from it never waits."""
    try:
        port = serial.serial_for_url(
            name, _BAUD, timeout=0, write_timeout=timeout_s(), exclusive=True, do_not_open=True
        )
        leave_others_alone(port.port or name)
        port.open()
    except (OSError, ValueError) as error:
        raise RigError(f"{name} {_why_not(name, error)}") from None
    return port


def _why_not(name: str, error: Exception) -> str:
    number = getattr(error, "errno", None)
    # On Windows pyserial keeps only the text of the error, and a busy port denies access.
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return BUSY
    if number in (errno.EACCES, errno.EPERM):
        group = _group_of(name)
        return (
            f"may not be opened by you. Join the group {group} "
            f"(sudo usermod -aG {group} $USER), then log out and in again."
        )
    gone = isinstance(error.__context__, ConnectionError) or "FileNotFoundError" in str(error)
    if gone or number in (errno.ENOENT, errno.ENODEV, errno.ENXIO):
        return "is not there. Check the cable, or that the bench is running."
    return f"cannot be opened as a serial port: {error}"


def _group_of(name: str) -> str:
    if sys.platform != "win32":
        import grp

        try:
            if group := os.stat(name).st_gid:  # nobody should be told to join root
                return grp.getgrgid(group).gr_name
        except (OSError, KeyError):
            pass
    return "dialout"
