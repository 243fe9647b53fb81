"""Where to look for boards. Nothing here opens a port."""

import os
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass

from serial.tools import list_ports

from ..layout.model import Layout
from ..problems import BadValueError, choose, quote

PORTS_VARIABLE = "BLOCKPOST_PORTS"
_MICROPYTHON_ON_A_PICO = (0x2E8A, 0x0005)


@dataclass(frozen=True)
class Address:
    port: str  # a port's name or a pyserial URL; empty if no port has this serial number
    serial: str = ""  # as USB gives it
    board: str = ""  # the board that the user says is here


def picos_on_usb() -> list[Address]:
    return [
        Address(port.device, (port.serial_number or "").casefold())
        for port in sorted(list_ports.comports())
        if (port.vid, port.pid) == _MICROPYTHON_ON_A_PICO
    ]


def other_device_at(port: str) -> str:
    """What is there, if it is on USB and is no Pico with MicroPython."""
    for listed in list_ports.comports():
        same = _real_name(listed.device) == _real_name(port)
        if same and listed.vid and (listed.vid, listed.pid) != _MICROPYTHON_ON_A_PICO:
            return f"{listed.description} ({listed.vid:04X}:{listed.pid:04X})"
    return ""


def _real_name(port: str) -> str:
    name = port.removeprefix("\\\\.\\").replace("/dev/tty.", "/dev/cu.")
    return os.path.normcase(os.path.realpath(name))


def addresses(layout: Layout | None, given: Iterable[str]) -> list[Address]:
    """Ports that the user gives take the place of every other way of finding boards."""
    found = [_read(text, layout) for text in list(given) or _from_environment()]
    if not found:
        plans = layout.boards.values() if layout else ()
        found = [_resolve(plan.port, plan.name) for plan in plans if plan.port]
        named = {_real_name(address.port) for address in found}
        found += [pico for pico in picos_on_usb() if _real_name(pico.port) not in named]
    found = list(dict.fromkeys(found))
    for what in ("board", "port"):
        names = [name for address in found if (name := getattr(address, what))]
        for name in names:
            if names.count(name) > 1:
                raise BadValueError(f"the {what} {quote(name)} is given twice", "Give it once.")
    return found


def _from_environment() -> list[str]:
    text = os.environ.get(PORTS_VARIABLE, "")
    try:
        return shlex.split(text.replace("\\", "\\\\"))
    except ValueError:
        raise BadValueError(f"{PORTS_VARIABLE} has a quotation mark with no partner") from None


def _read(text: str, layout: Layout | None) -> Address:
    named = re.fullmatch(r"([\w-]+)=(.*)", text.strip())
    board, port = named.groups() if named else ("", text.strip())
    if not port:
        raise BadValueError(f"{quote(text)} names no port", "Write it like --port A=COM3.")
    return _resolve(port, choose(board, layout.boards, "board") if board and layout else board)


def _resolve(port: str, board: str) -> Address:
    if not re.fullmatch(r"[0-9a-fA-F]{16}", port):
        return Address(port, "", board)
    ports = {pico.serial: pico.port for pico in picos_on_usb()}
    return Address(ports.get(port.casefold(), ""), port.casefold(), board)
