"""The OECD, Istat and the BIS, which all answer in SDMX-CSV: a row for each observation."""

import csv
import io
from dataclasses import replace

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, from_pairs
from reroot.errors import RerootError

_ENGLISH = {"Accept-Language": "en"}  # with no language named, the OECD and Istat answer 500
# Istat's older flows name their dimensions in Italian.
_STANDARD_NAMES = {"ITTER107": "REF_AREA", "SESSO": "SEX", "CLASSE_ETA": "AGE"}


def download(client: Client, source: Source) -> Download:
    """Download a table, and keep the rows that `source.match` describes."""
    reply = client.send(_QUERIES[source.provider](source))
    header, *lines = csv.reader(io.StringIO(reply.content.decode("utf-8-sig"), newline=""))
    if any(line and len(line) < len(header) for line in lines):
        raise RerootError("the reply was cut off within a row")
    names = [_STANDARD_NAMES.get(name, name) for name in header]
    rows = [dict(zip(names, line, strict=True)) for line in lines if line]
    for dimension, wanted in source.match.items():
        offered = {row.get(dimension) for row in rows}
        code = next((code for code in wanted if code in offered), None)
        if code is None:
            raise RerootError(
                f"the reply is for another series: no row has {dimension} {' or '.join(wanted)}"
            )
        rows = [row for row in rows if row[dimension] == code]
    pairs = [(row["TIME_PERIOD"], row["OBS_VALUE"]) for row in rows]
    return Download(from_pairs(reply, pairs), [reply])


def _oecd(source: Source) -> Query:
    params = {"startPeriod": "1970-01", "format": "csvfile"}
    return Query(source.provider, f"public/rest/data/{source.path}", "oecd.csv", params, _ENGLISH)


def _istat(source: Source) -> Query:
    """Return Istat's query. It is retried only once, as Istat blocks those who ask often."""
    headers = {**_ENGLISH, "Accept": "application/vnd.sdmx.data+csv;version=1.0.0"}
    path = f"SDMXWS/rest/data/{source.path}"
    whole = Query(source.provider, path, "istat.csv", headers=headers, slowness=5, flaky=True)
    narrow = replace(whole, path=f"{path}/{source.narrow}") if source.narrow else whole
    return replace(whole, last_resort=narrow)


def _bis(source: Source) -> Query:
    path = f"api/v2/data/dataflow/{source.path}"
    return Query(source.provider, path, "bis.csv", {"format": "csv"})


_QUERIES = {"oecd": _oecd, "istat": _istat, "bis": _bis}
