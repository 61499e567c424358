"""Providers that offer a series as one plain file."""

from reroot import files
from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, read, require_line_end
from reroot.data.store import vintages
from reroot.data.store.vintages import RawFile
from reroot.errors import RerootError


def bundesbank(client: Client, source: Source) -> Download:
    """Download a series as the Bundesbank's English CSV file."""
    path = "rest/download/" + source.code.replace(".", "/", 1)
    params = {"format": "csv", "lang": "en"}
    query = Query(source.provider, path, f"{source.code}.csv", params, mark=source.code)
    reply = client.send(query)
    require_line_end(reply)
    return Download(read(reply, source.code), [reply])


def worldbank(client: Client, source: Source) -> Download:
    """Take a country's row from the workbook, which is asked for only once."""
    reply = client.send(Query(source.provider, source.path, "Inflation-data.xlsx", mark="PK"))
    return Download(read(reply, source.code, source.sheet), [reply])


def rdatasets(client: Client, source: Source) -> Download:
    """Download one of R's example series."""
    path = f"Rdatasets/csv/{source.code}.csv"
    reply = client.send(Query(source.provider, path, path.rpartition("/")[2], mark="value"))
    return Download(read(reply, "value"), [reply])


def punitroots(client: Client, source: Source) -> Download:
    """Take a country's column from a data file of the R package."""
    reply = _pinned_file(client, source)
    return Download(read(reply, source.code), [reply])


def urca(client: Client, source: Source) -> Download:
    """Return the bundled copy. It was extracted from the pinned file, so the hash checks it."""
    return Download(vintages.bundled().read("nelson_plosser"), [_pinned_file(client, source)])


def _pinned_file(client: Client, source: Source) -> RawFile:
    reply = client.send(Query(source.provider, source.path, source.path.rpartition("/")[2]))
    if files.sha256(reply.content) != source.sha256:
        raise RerootError("the file is not the pinned one: its SHA-256 differs")
    return reply
