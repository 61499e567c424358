"""HTTP for every provider: time limits, retries, and no request made twice."""

import queue
import re
import threading
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from typing import Any

import requests
from urllib3.exceptions import MaxRetryError, ReadTimeoutError

from reroot.data.catalog import Catalog
from reroot.data.providers import keys
from reroot.data.store.vintages import RawFile
from reroot.errors import RerootError

LARGEST_REPLY = 100 * 2**20
_WEB_PAGE = re.compile(rb"<(!doctype html|html|head|body)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Patience:
    """How long to wait, in seconds."""

    connect: float = 5  # for a connection, and for the first sign of a network
    reply: float = 60  # three times this for a provider known to be slow
    pauses: tuple[float, ...] = (2, 8, 30)  # before each retry
    longest_pause: float = 120  # a longer Retry-After means that the quota is spent
    sleep: Callable[[float], None] = time.sleep


@dataclass(frozen=True)
class Query:
    """One request. It is a POST if it has a `form` or `json`."""

    provider: str
    path: str
    filename: str  # to store the reply under
    params: Mapping[str, str] = field(default_factory=dict)
    headers: Mapping[str, str] = field(default_factory=dict)
    form: Mapping[str, str] | None = None
    json: Mapping[str, Any] | None = None
    key: Mapping[str, str] = field(default_factory=dict, repr=False)  # joins `json` or `params`
    slow: bool = False
    retry: bool = True


class _Setback(RerootError):
    """A failure that asking again may cure. A `general` one would hit any other query too."""

    def __init__(self, message: str, *, general: bool = False, wait: float | None = None) -> None:
        super().__init__(message)
        self.general = general
        self.wait = wait


class Client:
    """Makes the requests of one download job, and remembers how each of them ended."""

    def __init__(self, catalog: Catalog, patience: Patience) -> None:
        self._catalog = catalog
        self._patience = patience
        self._outcomes: dict[str, RawFile | RerootError] = {}
        self._given_up: dict[str, str] = {}

    def any_answers(self, providers: Collection[str]) -> bool:
        """Knock at all providers at once, so that a dead network costs a single short wait."""
        urls = {self._catalog.base_url(provider) for provider in providers}
        answers: queue.SimpleQueue[bool] = queue.SimpleQueue()

        def knock(url: str) -> None:
            try:
                requests.head(url, timeout=self._patience.connect)
                answers.put(True)
            except (requests.RequestException, ValueError):
                answers.put(False)

        # A name look-up has no time limit, so the threads must not keep the process alive.
        for url in urls:
            threading.Thread(target=knock, args=[url], daemon=True).start()
        deadline = time.monotonic() + self._patience.connect
        try:
            return any(answers.get(timeout=max(deadline - time.monotonic(), 0)) for _ in urls)
        except queue.Empty:
            return False

    def send(self, query: Query) -> RawFile:
        """Return the reply to a query, or raise a RerootError that says what went wrong."""
        identity = repr(query)
        if identity not in self._outcomes:
            try:
                self._outcomes[identity] = self._send_patiently(query)
            except RerootError as error:
                self._outcomes[identity] = error
        outcome = self._outcomes[identity]
        if isinstance(outcome, RerootError):
            raise outcome
        return outcome

    def _send_patiently(self, query: Query) -> RawFile:
        if reason := self._given_up.get(query.provider):
            raise RerootError(f"not asked again after an earlier failure: {reason}")
        pauses = list(self._patience.pauses) if query.retry else []
        while True:
            try:
                return self._send_once(query)
            except _Setback as setback:
                if not pauses or (setback.wait or 0) > self._patience.longest_pause:
                    if setback.general:
                        self._given_up[query.provider] = str(setback)
                    raise
                pause = pauses.pop(0)
                self._patience.sleep(pause if setback.wait is None else setback.wait)

    def _send_once(self, query: Query) -> RawFile:
        base_url = self._catalog.base_url(query.provider)
        url = f"{base_url}/{query.path}"
        limit = self._patience.reply * (3 if query.slow else 1)
        # The text of a requests error can hold the key, so none is passed on.
        try:
            with requests.request(
                "POST" if query.form or query.json else "GET",
                url,
                params=query.params if query.json else {**query.params, **query.key},
                json={**query.json, **query.key} if query.json else None,
                data=query.form,
                headers=query.headers,
                timeout=(self._patience.connect, limit),
                stream=True,
            ) as response:
                content = _body(response)
        except requests.RequestException as error:
            cause = error.args[0] if error.args else None
            if isinstance(cause, ReadTimeoutError):
                raise _Setback(f"timed out after {limit:g} s", general=True) from None
            if isinstance(cause, MaxRetryError) or isinstance(error, ValueError):
                reason = f"cannot connect to {base_url} ({type(error).__name__})"
                self._given_up[query.provider] = reason
                raise RerootError(reason) from None
            raise _Setback(f"the reply was cut off ({type(error).__name__})") from None
        if query.key:  # a provider may quote the key back
            content = keys.hide(content.decode("latin-1")).encode("latin-1")
        _require_data(response, content)
        keyless_url = requests.Request("GET", url, params=query.params).prepare().url
        return RawFile(query.filename, content, keyless_url)


def _body(response: requests.Response) -> bytes:
    content = bytearray()
    for chunk in response.iter_content(2**16):
        content += chunk
        if len(content) > LARGEST_REPLY:
            raise RerootError(f"the reply is larger than {LARGEST_REPLY // 2**20} MB")
    return bytes(content)


def _require_data(response: requests.Response, content: bytes) -> None:
    status, is_page = response.status_code, _WEB_PAGE.search(content[:1000])
    if status == 429:
        wait = _retry_after(response)
        advice = "later" if wait is None else f"in {wait:.0f} s"
        raise _Setback(f"HTTP 429: the quota is spent; try {advice}", general=True, wait=wait)
    if status != 200:
        words = re.findall(r"[!-~]+", "" if is_page else content[:200].decode("latin-1"))
        message = f"HTTP {status} {' '.join(words)}".strip()
        if status >= 500:
            raise _Setback(message, wait=_retry_after(response))
        raise RerootError(message)
    if is_page:
        raise RerootError("the reply is a web page, not data")
    if not content.strip():
        raise _Setback("the reply is empty")


def _retry_after(response: requests.Response) -> float | None:
    """Retry-After is a count of seconds or a date."""
    header = response.headers.get("Retry-After", "").strip()
    if header.isdecimal():
        return float(header)
    try:
        return max(parsedate_to_datetime(header).timestamp() - time.time(), 0)
    except ValueError:
        return None
