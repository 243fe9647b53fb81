"""Where the broker is, and how to log in to it."""

import os
import re
import ssl
from dataclasses import dataclass, field
from pathlib import Path

from ..problems import BadValueError, UserError, quote
from ..quantities import read_count

USER_VARIABLE = "BLOCKPOST_MQTT_USER"
PASSWORD_VARIABLE = "BLOCKPOST_MQTT_PASSWORD"
_PLAIN_PORT = 1883
_TLS_PORT = 8883
_ADDRESS = re.compile(r"(?:\[(?P<v6>[0-9A-Fa-f:.]+)\]|(?P<name>[\w.-]+))(?::(?P<port>[^:/]*))?")


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: ssl.SSLContext | None = None

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def read_broker(address: str, user: str | None, tls: bool, ca_file: Path | None) -> Broker:
    if "@" in address:  # not quoted, as it may hold a password
        raise BadValueError(
            "--broker takes no user name or password", f"Use --user and {PASSWORD_VARIABLE}."
        )
    match = _ADDRESS.fullmatch(address.strip())
    if not match or not _may_be_a_host(host := match["v6"] or match["name"]):
        raise BadValueError(
            f"{quote(address)} is not a broker's address", "Write it like localhost:1883."
        )
    context = _tls_context(ca_file) if tls or ca_file else None
    port = _TLS_PORT if context else _PLAIN_PORT
    if match["port"] is not None:
        port = read_count(match["port"], 1, 65535)
    user = user or os.environ.get(USER_VARIABLE) or None
    password = os.environ.get(PASSWORD_VARIABLE) or None
    if password and not user:
        raise UserError(f"{PASSWORD_VARIABLE} is set, so a user name is needed. Add --user NAME.")
    if not f"{user}{password}".isprintable():
        raise UserError("the user name or the password has characters that cannot be sent.")
    return Broker(host, port, user, password, context)


def _may_be_a_host(name: str) -> bool:
    try:
        name.encode("idna")
    except UnicodeError:
        return False
    return True


def _tls_context(ca_file: Path | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except ssl.SSLError:
        raise UserError(f"{ca_file}: this is not a certificate in PEM form.") from None
    except OSError as error:
        raise UserError(f"{ca_file}: {error.strerror}") from None
