"""HTTP for every provider: time limits, retries, and no request made twice."""

import queue
import re
import threading
import time
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from typing import Any

import requests

from reroot.data.catalog import Catalog
from reroot.data.providers import connection, keys
from reroot.data.providers.connection import Setback
from reroot.data.store.vintages import RawFile
from reroot.errors import RerootError

LARGEST_REPLY = 100 * 2**20
_HEADING = 20_000  # bytes within which a reply names its series
_WEB_PAGE = re.compile(rb"<(!doctype html|html|head|body)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Patience:
    """How long to wait, in seconds."""

    connect: float = 15
    reply: float = 60
    pauses: tuple[float, ...] = (2, 8, 30)  # before each retry
    long_pause: float = 60  # before the only retry at a provider that counts requests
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
    mark: str = ""  # words that the heading of the right reply holds
    slowness: float = 1  # multiplies the wait for a reply and, at most twice, for a connection
    flaky: bool = False  # the provider sends error pages under HTTP 200 that pass on a retry
    last_resort: "Query | None" = None  # sent once, after a long pause, in place of any retries


class Client:
    """Makes the requests of one download job, and remembers how each of them ended."""

    def __init__(self, catalog: Catalog, patience: Patience) -> None:
        self._catalog, self._patience = catalog, patience
        self._outcomes: dict[str, RawFile | RerootError] = {}
        self._given_up: dict[str, str] = {}

    def why_none_answers(self, providers: Collection[str]) -> Setback | None:
        """Say why no provider answers, if none does. All are tried at once, to save waiting."""
        urls = sorted({self._catalog.base_url(provider) for provider in providers})
        setback = self._probe(urls) if urls else None
        if setback and setback.curable and self._patience.pauses:
            self._patience.sleep(self._patience.pauses[0])
            return self._probe(urls)
        return setback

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

    def _probe(self, urls: list[str]) -> Setback | None:
        limits = (self._patience.connect, self._patience.reply)
        answers: queue.SimpleQueue[Setback | None] = queue.SimpleQueue()

        def probe(url: str) -> None:
            try:
                with connection.session() as session:
                    status = session.head(url, timeout=limits).status_code
                answers.put(connection.proxy_refusal(status) if status == 407 else None)
            except (OSError, ValueError) as error:
                answers.put(connection.diagnose(error, url, self._patience.reply))

        # A name look-up has no time limit, so the threads must not keep the process alive.
        for url in urls:
            threading.Thread(target=probe, args=[url], daemon=True).start()
        deadline, setbacks = time.monotonic() + sum(limits), []
        with suppress(queue.Empty):
            for _ in urls:
                if (setback := answers.get(timeout=max(deadline - time.monotonic(), 0))) is None:
                    return None
                setbacks.append(setback)
        silence = Setback(f"nothing came within {sum(limits):g} s.", "Check the network.")
        # A lasting cause, such as a certificate, says more than a failed connection.
        return min(setbacks, key=lambda each: (each.curable, each.cause), default=silence)

    def _send_patiently(self, query: Query) -> RawFile:
        if reason := self._given_up.get(query.provider):
            raise RerootError(reason)
        pauses, counted = list(self._patience.pauses), query.last_resort is not None
        if counted and pauses:
            pauses = [self._patience.long_pause]
        while True:
            try:
                return self._send_once(query)
            except Setback as setback:
                wait = setback.wait
                too_long = (wait or 0) > self._patience.longest_pause
                if not pauses or not setback.curable or too_long:
                    if setback.general:
                        self._given_up[query.provider] = str(setback)
                    raise
            pause = pauses.pop(0)
            self._patience.sleep(pause if wait is None else max(wait, pause * counted))
            query = query.last_resort or query

    def _send_once(self, query: Query) -> RawFile:
        url = f"{self._catalog.base_url(query.provider)}/{query.path}"
        limit = self._patience.reply * query.slowness
        try:
            with (
                connection.session() as session,
                session.request(
                    "POST" if query.form or query.json else "GET",
                    url,
                    params=query.params if query.json else {**query.params, **query.key},
                    json={**query.json, **query.key} if query.json else None,
                    data=query.form,
                    headers=query.headers,
                    timeout=(self._patience.connect * min(query.slowness, 2), limit),
                    stream=True,
                ) as response,
            ):
                content = _body(response)
        except (OSError, ValueError) as error:  # the errors of requests are among them
            raise connection.diagnose(error, url, limit) from None
        if len(content) > LARGEST_REPLY:
            raise RerootError(f"the reply is larger than {LARGEST_REPLY // 2**20} MB")
        if query.key:  # a provider may quote the key back
            content = keys.hide(content.decode("latin-1")).encode("latin-1")
        _require_success(query, response, content)
        _require_data(query, content)
        keyless_url = requests.Request("GET", url, params=query.params).prepare().url or url
        return RawFile(query.filename, content, re.sub("//[^/]*@", "//", keyless_url, count=1))


def _body(response: requests.Response) -> bytes:
    content = bytearray()
    for chunk in response.iter_content(2**15):
        content += chunk
        if len(content) > LARGEST_REPLY:
            break
    return bytes(content)


def _require_success(query: Query, response: requests.Response, content: bytes) -> None:
    status, wait = response.status_code, _retry_after(response)
    if status == 407:
        raise connection.proxy_refusal(status)
    if status == 429:
        advice = "later" if wait is None else f"in {wait:.0f} s"
        message = f"HTTP 429: the quota is spent; try {advice}"
        raise Setback(message, curable=not query.last_resort, general=True, wait=wait)
    if status != 200:
        message = f"HTTP {status} {_opening_words(content)}".strip()
        too_wide = status == 413 and query.last_resort is not None
        raise Setback(message, curable=status >= 500 or status == 408 or too_wide, wait=wait)


def _require_data(query: Query, content: bytes) -> None:
    if _WEB_PAGE.search(content[:1000]):
        raise Setback("the reply is a web page, not data", curable=query.flaky)
    if not content.strip():
        raise Setback("the reply is empty")
    heading = " ".join(content[:_HEADING].decode("latin-1").upper().split())
    if query.mark.upper() not in heading:
        raise Setback(
            f"the reply is for another series: it does not mention {query.mark}, and starts "
            f"{_opening_words(content)!r}",
            curable=query.flaky,
        )


def _opening_words(content: bytes) -> str:
    text = "" if _WEB_PAGE.search(content[:1000]) else content[:200].decode("latin-1")
    return " ".join(re.findall(r"[!-~]+", text))


def _retry_after(response: requests.Response) -> float | None:
    """Retry-After is a count of seconds or a date."""
    header = response.headers.get("Retry-After", "").strip()
    if header.isdecimal():
        return float(header)
    try:
        return max(parsedate_to_datetime(header).timestamp() - time.time(), 0)
    except ValueError:
        return None
