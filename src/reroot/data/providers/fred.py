"""FRED and its archive ALFRED: CSV through pandas-datareader, or the API if there is a key."""

import io
import json
from datetime import date
from typing import Any

import requests

from reroot import timeline
from reroot.data.catalog import Source
from reroot.data.providers import keys
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, from_pairs, require_line_end
from reroot.errors import RerootError


def service(as_of: date | None) -> str:
    """Name the entry of sources.yaml to ask. FRED's own CSV address ignores a vintage date."""
    if keys.get(keys.FRED):
        return "fred_api"
    return "alfred" if as_of else "fred"


def download(client: Client, source: Source, as_of: date | None = None) -> Download:
    provider = service(as_of)
    if provider == "fred_api":
        return _from_api(client, source.code, as_of)
    from pandas_datareader.fred import FredReader  # slow to import, and seldom needed

    params, column = {"id": source.code}, source.code
    if as_of:
        params["vintage_date"] = as_of.isoformat()
        column += f"_{as_of:%Y%m%d}"
    reply = client.send(Query(provider, f"graph/{provider}graph.csv", f"{column}.csv", params))
    header = reply.content.decode("utf-8-sig").splitlines()[0]
    if header not in (f"observation_date,{column}", f"DATE,{column}"):
        raise RerootError(
            f"the reply is for another series or day: it is headed {header[:60]!r}, not {column}"
        )
    require_line_end(reply)
    session = _Replaying(reply.content)
    # Left to itself, the reader keeps only the last five years.
    reader = FredReader(source.code, "1678-01-01", "2200-01-01", retry_count=0, session=session)
    values = reader.read()[source.code].astype(float)
    return Download(values.set_axis(timeline.normalise(values.index)), [reply])


class _Replaying(requests.Session):
    """Gives pandas-datareader a reply that we have checked and kept, which it would not do."""

    def __init__(self, content: bytes) -> None:
        super().__init__()
        self._content = content

    def request(self, *args: Any, **kwargs: Any) -> requests.Response:
        response = requests.Response()
        response.status_code, response.raw = 200, io.BytesIO(self._content)
        return response


def _from_api(client: Client, code: str, as_of: date | None) -> Download:
    params = {"series_id": code, "file_type": "json"}
    if as_of:
        params |= {"realtime_start": as_of.isoformat(), "realtime_end": as_of.isoformat()}
    key = {"api_key": keys.get(keys.FRED)}
    query = Query("fred_api", "fred/series/observations", f"{code}.json", params, key=key)
    reply = client.send(query)
    answer = json.loads(reply.content)
    rows = answer["observations"]
    if len(rows) != answer["count"]:
        raise RerootError(f"the reply was cut off after {len(rows)} of {answer['count']} values")
    if as_of and not all(r["realtime_start"] <= str(as_of) <= r["realtime_end"] for r in rows):
        raise RerootError(f"the reply is for another day than {as_of}")
    return Download(from_pairs(reply, [(row["date"], row["value"]) for row in rows]), [reply])
