"""The Philadelphia Fed's real-time files: a row for each period, and a column for each vintage."""

from datetime import date, timedelta

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, read
from reroot.errors import RerootError

_FIRST_VINTAGE = date(1965, 11, 15)
_POSTING_DELAY = timedelta(days=30)  # how long a new vintage may take to reach the file


def download(client: Client, source: Source, as_of: date | None = None) -> Download:
    """Take the last vintage on or before the day. A later one would know the future."""
    day = as_of or date.today()
    if day < _FIRST_VINTAGE:
        raise RerootError(f"its first vintage is that of {_FIRST_VINTAGE}")
    reply = client.send(Query(source.provider, source.path, f"{source.code}.xlsx", mark="PK"))
    vintage = _vintage_at(day)
    try:
        values = read(reply, _column(source, vintage))
    except RerootError:
        if date.today() - vintage > _POSTING_DELAY:
            raise
        vintage = _vintage_at(vintage - timedelta(days=1))
        values = read(reply, _column(source, vintage))
    return Download(values, [reply], f"the quarterly vintage of {vintage}")


def _vintage_at(day: date) -> date:
    """Return the last 15th of February, May, August or November that is not after the day."""
    days = (date(year, month, 15) for year in (day.year - 1, day.year) for month in (2, 5, 8, 11))
    return max(each for each in days if each <= day)


def _column(source: Source, vintage: date) -> str:
    return f"{source.code}{vintage:%y}Q{vintage.month // 3 + 1}"
