"""Providers that offer a series as one plain file."""

from reroot import files
from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, read, require_line_end, require_mention
from reroot.data.store import vintages
from reroot.errors import RerootError


def bundesbank(client: Client, source: Source) -> Download:
    path = "rest/download/" + source.code.replace(".", "/", 1)
    params = {"format": "csv", "lang": "en"}
    reply = client.send(Query(source.provider, path, f"{source.code}.csv", params))
    require_mention(reply, source.code)
    require_line_end(reply)
    return Download(read(reply, source.code), [reply])


def worldbank(client: Client, source: Source) -> Download:
    """Take a country's row from the workbook, which is asked for only once."""
    reply = client.send(Query(source.provider, source.path, "Inflation-data.xlsx"))
    return Download(read(reply, source.code, source.sheet), [reply])


def rdatasets(client: Client, source: Source) -> Download:
    path = f"Rdatasets/csv/{source.code}.csv"
    reply = client.send(Query(source.provider, path, path.rpartition("/")[2]))
    return Download(read(reply, "value"), [reply])


def urca(client: Client, source: Source) -> Download:
    """The bundled copy was extracted from the pinned bytes, so their hash is the whole check."""
    reply = client.send(Query(source.provider, source.path, f"{source.code}.rda"))
    if files.sha256(reply.content) != source.sha256:
        raise RerootError("the file is not the pinned one: its SHA-256 differs")
    return Download(vintages.bundled().read("nelson_plosser"), [reply])
