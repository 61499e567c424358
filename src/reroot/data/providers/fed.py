"""The Federal Reserve's H.10 exchange rates."""

import io
import zipfile
import zlib
from functools import lru_cache

import pandas as pd
from lxml import etree

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, from_pairs, read
from reroot.errors import RerootError

_AGENT = {"User-Agent": "reroot (replication of unit-root tests)"}  # the default can get a 403
_MEMBER = "H10_data.xml"
_LARGEST_MEMBER = 500 * 2**20
_CLOSED = "-9999"
_HISTORY_FILES = ("dat89", "dat96")  # 1971-1989 and 1990-1998


def download(client: Client, source: Source) -> Download:
    """Take a currency from the release file, which is asked for only once."""
    reply = client.send(_query(source, "data", "FRB_h10_xml.zip", "PK"))
    rates = _rates(reply.content)
    if source.code not in rates:  # the code gives the direction of the quote too
        raise RerootError(f"the reply is for another series: it does not hold {source.code}")
    return Download(from_pairs(reply, rates[source.code]), [reply])


def download_history(client: Client, source: Source) -> Download:
    """Join the text files of a currency that the euro replaced."""
    names = (f"{stem}_{source.code}.txt" for stem in _HISTORY_FILES)
    replies = [client.send(_query(source, "hist", name, source.heading)) for name in names]
    values = pd.concat([read(reply) for reply in replies])
    if not (values.index.is_unique and values.index.is_monotonic_increasing):
        raise RerootError("the files of the two periods overlap")
    return Download(values, replies)


def _query(source: Source, folder: str, name: str, mark: str) -> Query:
    return Query(source.provider, f"releases/h10/{folder}/{name}", name, headers=_AGENT, mark=mark)


@lru_cache(maxsize=1)
def _rates(content: bytes) -> dict[str, list[tuple[str, str]]]:
    """Return the days on which each series was quoted, with the rates as they are spelt."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if archive.getinfo(_MEMBER).file_size > _LARGEST_MEMBER:
                raise RerootError(f"{_MEMBER} is larger than {_LARGEST_MEMBER // 2**20} MB")
            with archive.open(_MEMBER) as file:
                elements = etree.iterparse(file, tag="{*}Series", resolve_entities=False)
                return {series.get("SERIES_NAME"): _quotes(series) for _, series in elements}
    except (zipfile.BadZipFile, zlib.error, EOFError, etree.XMLSyntaxError):
        raise RerootError("the release file is cut off or damaged") from None


def _quotes(series: etree._Element) -> list[tuple[str, str]]:
    quotes = [
        (day.get("TIME_PERIOD"), day.get("OBS_VALUE"))
        for day in series.iterfind("{*}Obs")
        if day.get("OBS_STATUS") == "A" and day.get("OBS_VALUE") != _CLOSED
    ]
    series.clear()
    return quotes
