"""Find a dead address without a download: one small request to each source."""

import threading
import time

from reroot.data import providers
from reroot.data.catalog import Catalog, Source
from reroot.data.providers import keys
from reroot.data.providers.client import Client, Patience
from reroot.data.providers.fetching import Attempt, require_online
from reroot.errors import RerootError

_HASTE = Patience(connect=15, reply=40, pauses=())


def probe(catalog: Catalog, patience: Patience = _HASTE) -> list[Attempt]:
    """Ask all providers at once, and each for one thing at a time. Stop after one full wait."""
    require_online()
    asked = [(key, source) for key, info in catalog.series.items() for source in info.sources]
    client, limit = Client(catalog, patience, peek=True), patience.connect + patience.reply
    answers: dict[int, Attempt] = {}

    def ask(provider: str) -> None:
        for place, (series_id, source) in enumerate(asked):
            if source.provider == provider:
                answers[place] = _attempt(series_id, source, _fault(client, source))

    names = {source.provider for _, source in asked}
    threads = [threading.Thread(target=ask, args=[name], daemon=True) for name in names]
    deadline = time.monotonic() + limit
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))
    late = f"no reply within {limit:g} s; a download waits longer"
    return [answers.get(place) or _attempt(*pair, late) for place, pair in enumerate(asked)]


def _fault(client: Client, source: Source) -> str:
    try:
        client.send(providers.probe(source))
    except RerootError as error:
        return keys.hide(str(error))
    return ""


def _attempt(series_id: str, source: Source, fault: str) -> Attempt:
    return Attempt(series_id, f"{source.provider} {source.code}", not fault, fault or "answers")
