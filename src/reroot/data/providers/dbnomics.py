"""DBnomics, which passes on the series of many other publishers."""

import json
from urllib.parse import quote

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, from_pairs
from reroot.errors import RerootError

_PARTS = ("provider_code", "dataset_code", "series_code")


def download(client: Client, source: Source) -> Download:
    """Download a series by its publisher, dataset and code, as in OECD/MEI/JPN.PIEAMP02.IXOB.M."""
    asked = dict(zip(_PARTS, source.code.split("/", 2), strict=True))
    path, params = f"v22/series/{quote(source.code)}", {"observations": "1"}
    reply = client.send(Query(source.provider, path, f"{asked['series_code']}.json", params))
    found = json.loads(reply.content)["series"]["docs"]
    if not found:
        raise RerootError(f"it has no series {source.code}; check the code, and its capitals")
    if len(found) > 1:
        raise RerootError(f"the code names {len(found)} series; give the full code of one")
    (series,) = found
    given = asked | {part: series[part] for part in _PARTS if part in series}
    if asked["dataset_code"].endswith(":latest"):  # the reply names the edition, as in WEO:2024-04
        given["dataset_code"] = given["dataset_code"].partition(":")[0] + ":latest"
    if given != asked or "series_code" not in series:
        raise RerootError(f"the reply is for another series, {'/'.join(given.values())}")
    values = ("" if value in (None, "NA") else value for value in series["value"])
    return Download(from_pairs(reply, zip(series["period"], values, strict=True)), [reply])
