"""Open connections that trust the system's certificates, and say why one failed."""

import re
import socket
import ssl
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

import requests
import truststore
from requests.adapters import HTTPAdapter
from urllib3.exceptions import MaxRetryError, ReadTimeoutError

from reroot.errors import RerootError

_TRY_A_PROXY = "There may be no network; if yours needs a proxy, set HTTPS_PROXY."


class Setback(RerootError):
    """A failed request. A `general` one would hit any other query to the same provider too."""

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        *,
        curable: bool = True,  # by asking again
        general: bool = False,
        wait: float | None = None,  # as long as the provider asks for
    ) -> None:
        super().__init__(cause, remedy)
        self.curable, self.general, self.wait = curable, general, wait


class _SystemTrust(HTTPAdapter):
    """Trusts the system's certificates, where a company puts its own, beside those of requests."""

    def build_connection_pool_key_attributes(self, *args: Any, **kwargs: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*args, **kwargs)
        return host, {**pool, "ssl_context": truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)}


def session() -> requests.Session:
    opened = requests.Session()
    opened.mount("https://", _SystemTrust())
    return opened


def proxy_refusal(status: int) -> Setback:
    if status == 407:
        cause = "the proxy asks for a login (HTTP 407)."
        remedy = "Set HTTPS_PROXY=http://USER:PASSWORD@HOST:PORT."
    else:
        cause = f"the proxy does not pass the request on (HTTP {status})."
        remedy = "Ask its administrator to allow the hosts in config/sources.yaml."
    return Setback(cause, remedy, curable=status >= 500, general=True)


def diagnose(error: Exception, url: str, limit: float) -> Setback:
    """Say why a request failed. The error's own text can hold a key, so it is never passed on."""
    host, chain = urlsplit(url).hostname, list(_causes(error))

    def found(kind: type) -> Any:
        return next((link for link in chain if isinstance(link, kind)), None)

    if distrust := found(ssl.SSLCertVerificationError):
        return Setback(
            f"the certificate of {host} is not trusted "
            f"({getattr(distrust, 'verify_message', 'no reason given')}).",
            "If your network inspects traffic, add its certificate to the system's store, or name "
            "the file in REQUESTS_CA_BUNDLE. If not, check the clock, and sign in to the network.",
            curable=False,
            general=True,
        )
    if tunnel := re.search(r"Tunnel connection failed: (\d+)", str(error)):
        return proxy_refusal(int(tunnel[1]))
    if found(requests.exceptions.ProxyError):
        return Setback("cannot connect to the proxy.", "Check HTTPS_PROXY.", general=True)
    if found(ssl.SSLError) and found(MaxRetryError):
        cause = f"no secure connection to {host} could be agreed."
        return Setback(cause, "Check HTTPS_PROXY, and any firewall.", general=True)
    if found(ReadTimeoutError):
        cause = f"connected to {host}, but the reply timed out after {limit:g} s."
        return Setback(cause, "Try later, and check any firewall.", general=True)
    if found(socket.gaierror):
        return Setback(f"cannot look up {host}.", _TRY_A_PROXY, general=True)
    if found(MaxRetryError):
        how = "refused" if found(ConnectionRefusedError) else "no answer"
        return Setback(f"cannot connect to {host} ({how}).", _TRY_A_PROXY, general=True)
    if isinstance(error, ValueError) or not isinstance(error, requests.RequestException):
        return Setback(
            f"the request to {host} cannot be made ({type(error).__name__}).",
            "Check HTTPS_PROXY, REQUESTS_CA_BUNDLE and the address in sources.yaml.",
            curable=False,
            general=True,
        )
    return Setback(f"the reply was cut off ({type(error).__name__})")


def _causes(error: BaseException) -> Iterator[BaseException]:
    """Yield an error and all that it wraps, in any of the ways of requests and urllib3."""
    yield error
    for inner in (*error.args, getattr(error, "reason", None), error.__cause__):
        if isinstance(inner, BaseException):
            yield from _causes(inner)
