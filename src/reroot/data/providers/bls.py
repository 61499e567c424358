"""The Bureau of Labor Statistics' API, which reports most of its failures under HTTP 200."""

import json
from datetime import date

from reroot import timeline
from reroot.data.catalog import Source
from reroot.data.providers import keys
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, from_pairs
from reroot.data.store.vintages import RawFile
from reroot.errors import RerootError


def download(client: Client, source: Source) -> Download:
    """Download a monthly series, 10 years at a time, or 20 with a key."""
    span, this_year = 20 if keys.get(keys.BLS) else 10, date.today().year
    replies, pairs = [], []
    for start in range(source.since, this_year + 1, span):
        replies.append(client.send(_query(source, start, min(start + span - 1, this_year))))
        pairs += _months(replies[-1], source.code)
    values = from_pairs(replies[0], pairs)
    # The BLS lists a month that it did not survey, so a month that is absent was lost.
    if len(lost := timeline.Timeline.of(values.index).gaps(limit=1)):
        raise RerootError(f"the replies were cut short: they skip {timeline.label(lost[0])}")
    return Download(values, replies)


def _query(source: Source, start: int, end: int) -> Query:
    key = keys.get(keys.BLS)
    return Query(
        source.provider,
        f"publicAPI/{'v2' if key else 'v1'}/timeseries/data/",
        f"{source.code}_{start}-{end}.json",
        json={"seriesid": [source.code], "startyear": str(start), "endyear": str(end)},
        key={"registrationkey": key} if key else {},
    )


def _months(reply: RawFile, code: str) -> list[tuple[str, str]]:
    """Return the dates and values of a reply, or raise the failure that its message reports."""
    answer = json.loads(reply.content)
    # A year with no figures yet is no fault. Anything else is, a shortened span above all.
    notes = " ".join(note for note in answer["message"] if "No Data Available" not in note)
    if "daily threshold" in notes:
        raise RerootError(f"the daily quota is spent; try tomorrow, or set {keys.BLS}")
    if notes or answer["status"] != "REQUEST_SUCCEEDED":
        raise RerootError(f"the BLS says: {notes or answer['status']}")
    (series,) = answer["Results"]["series"]
    if series["seriesID"] != code:
        raise RerootError(f"the reply is for another series, {series['seriesID']}")
    rows = [row for row in series["data"] if row["period"] != "M13"]  # the year's average
    return [(row["year"] + row["period"], row["value"]) for row in rows]
