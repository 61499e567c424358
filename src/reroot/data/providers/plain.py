"""Providers that offer a series as one plain file."""

import json

from reroot import files
from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, from_pairs, read, require_line_end
from reroot.data.store import vintages
from reroot.errors import RerootError


def bundesbank_file(source: Source) -> Query:
    path = "rest/download/" + source.code.replace(".", "/", 1)
    params = {"format": "csv", "lang": "en"}
    return Query(source.provider, path, f"{source.code}.csv", params, mark=source.code)


def bundesbank(client: Client, source: Source) -> Download:
    reply = client.send(bundesbank_file(source))
    require_line_end(reply)
    return Download(read(reply, source.code), [reply])


def dbnomics_file(source: Source) -> Query:
    """The code is a publisher, a dataset and a series, as in OECD/MEI/JPN.PIEAMP02.IXOB.M."""
    series = source.code.rpartition("/")[2]
    path, params = f"v22/series/{source.code}", {"observations": "1"}
    return Query(source.provider, path, f"{series}.json", params)


def dbnomics(client: Client, source: Source) -> Download:
    reply = client.send(dbnomics_file(source))
    (series,) = json.loads(reply.content)["series"]["docs"]
    if not source.code.endswith(f"/{series['series_code']}"):
        raise RerootError(f"the reply is for another series, {series['series_code']}")
    values = ("" if value in (None, "NA") else value for value in series["value"])
    return Download(from_pairs(reply, zip(series["period"], values, strict=True)), [reply])


def worldbank_file(source: Source) -> Query:
    return Query(source.provider, source.path, "Inflation-data.xlsx", mark="PK")


def worldbank(client: Client, source: Source) -> Download:
    """Take a country's row from the workbook, which is asked for only once."""
    reply = client.send(worldbank_file(source))
    return Download(read(reply, source.code, source.sheet), [reply])


def rdatasets_file(source: Source) -> Query:
    path = f"Rdatasets/csv/{source.code}.csv"
    return Query(source.provider, path, path.rpartition("/")[2], mark="value")


def rdatasets(client: Client, source: Source) -> Download:
    reply = client.send(rdatasets_file(source))
    return Download(read(reply, "value"), [reply])


def urca_file(source: Source) -> Query:
    return Query(source.provider, source.path, f"{source.code}.rda")


def urca(client: Client, source: Source) -> Download:
    """The bundled copy was extracted from the pinned bytes, so their hash is the whole check."""
    reply = client.send(urca_file(source))
    if files.sha256(reply.content) != source.sha256:
        raise RerootError("the file is not the pinned one: its SHA-256 differs")
    return Download(vintages.bundled().read("nelson_plosser"), [reply])
