"""Providers: each asks for a series within its service's limits, and checks whose reply it got.

A provider is one function with an entry in `_PROVIDERS`. docs/architecture.md says how to add one.
"""

import csv
from collections.abc import Callable, Iterable
from datetime import date

from reroot.data.catalog import Source
from reroot.data.providers import bls, dbnomics, dol, fed, fred, philadelphia, plain, sdmx
from reroot.data.providers.client import Client
from reroot.data.providers.replies import Download
from reroot.errors import RerootError, suggestion

_PROVIDERS: dict[str, Callable[[Client, Source], Download]] = {
    "bis": sdmx.download,
    "bls": bls.download,
    "bundesbank": plain.bundesbank,
    "dbnomics": dbnomics.download,
    "dol": dol.download,
    "fed": fed.download,
    "fed_history": fed.download_history,
    "fred": fred.download,
    "istat": sdmx.download,
    "oecd": sdmx.download,
    "philadelphia": philadelphia.download,
    "punitroots": plain.punitroots,
    "rdatasets": plain.rdatasets,
    "urca": plain.urca,
    "worldbank": plain.worldbank,
}
# The providers that can also give a series as it stood on a past day.
_ARCHIVES: dict[str, Callable[[Client, Source, date], Download]] = {
    "fred": fred.download,
    "philadelphia": philadelphia.download,
}


def has_archive(source: Source) -> bool:
    return source.provider in _ARCHIVES


def hosts_to_probe(sources: Iterable[Source], as_of: date | None) -> set[str]:
    """Name the providers that can show whether there is a network. Istat counts every request."""
    names = {source.provider for source in sources} - {"istat"}
    return {fred.service(as_of) if name == "fred" else name for name in names}


def download(client: Client, source: Source, as_of: date | None = None) -> Download:
    """Get a source's series: today's, or from its archive as it stood on `as_of`."""
    if source.provider not in _PROVIDERS:
        raise RerootError("no such provider.", suggestion(source.provider, _PROVIDERS))
    try:
        if as_of:
            return _ARCHIVES[source.provider](client, source, as_of)
        return _PROVIDERS[source.provider](client, source)
    except RerootError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, csv.Error) as error:
        # Whatever a provider changes or garbles, the next source must get its turn.
        raise RerootError(
            f"the reply is cut off or in an unknown layout ({type(error).__name__}: {error})"
        ) from None
