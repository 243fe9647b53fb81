"""Who may look, and who may operate."""

import ipaddress
import secrets
import socket
import time
from urllib.parse import urlsplit

_ORDERS_PER_S = 30
_LONGEST_BURST = 90


class Access:
    def __init__(self, host: str, token: str | None = None) -> None:
        """`host` is what the panel listens on. Beyond loopback, it makes a token if given none."""
        self.is_loopback = _is_loopback(host)
        self.token = token or (None if self.is_loopback else secrets.token_urlsafe(16))
        self._names = {"localhost", host.casefold()}
        if not self.is_loopback:
            own = socket.gethostname().casefold()
            self._names |= {own, own.partition(".")[0] + ".local"}

    def knows_host(self, header: str, reached_at: str) -> bool:
        """A foreign name may have been pointed at this computer by a page that wants in."""
        try:
            parts = urlsplit(f"//{header}")
        except ValueError:
            return False
        is_plain = parts.netloc == header and "@" not in header
        return is_plain and parts.hostname in {*self._names, reached_at}

    def lets_operate(self, token: str) -> bool:
        given = token.encode(errors="replace")
        return self.token is None or secrets.compare_digest(given, self.token.encode())


class Allowance:
    """Bounds how fast one browser may send."""

    def __init__(self) -> None:
        self._left = float(_LONGEST_BURST)
        self._counted_s = time.monotonic()

    def take(self) -> bool:
        now_s = time.monotonic()
        earned, self._counted_s = (now_s - self._counted_s) * _ORDERS_PER_S, now_s
        self._left = min(_LONGEST_BURST, self._left + earned) - 1
        return self._left >= 0


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.casefold() == "localhost"
