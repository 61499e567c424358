"""The Federal Reserve's H.10 exchange rates."""

import re
from datetime import date

import pandas as pd

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, read, require_mention
from reroot.errors import RerootError

_ALL_DAILY_RATES = "60f32914ab61dfab590e0e470153e3ae"
_HISTORY_FILES = ("dat89", "dat96")  # 1971-1989 and 1990-1998
# The package's last row has no line end, but a whole rate has four decimals.
_WHOLE_ENDING = re.compile(rb"(\n|ND|\.\d{4})\Z")


def download(client: Client, source: Source) -> Download:
    """Take a currency from the package of all daily rates, which is asked for only once."""
    params = {
        "rel": "H10",
        "series": _ALL_DAILY_RATES,
        "lastobs": "",
        "from": f"01/01/{source.since}",
        "to": f"12/31/{date.today().year}",
        "filetype": "csv",
        "label": "include",
        "layout": "seriescolumn",
    }
    reply = client.send(Query(source.provider, "datadownload/Output.aspx", "FRB_H10.csv", params))
    require_mention(reply, source.code)  # the code gives the direction of the quote too
    if not _WHOLE_ENDING.search(reply.content[-20:]):
        raise RerootError("the reply was cut off within its last row")
    return Download(read(reply, source.code), [reply])


def download_history(client: Client, source: Source) -> Download:
    """Join the text files of a currency that the euro replaced."""
    replies = []
    for stem in _HISTORY_FILES:
        name = f"{stem}_{source.code}.txt"
        replies.append(client.send(Query(source.provider, f"releases/h10/hist/{name}", name)))
        require_mention(replies[-1], source.heading)
    values = pd.concat([read(reply) for reply in replies])
    if not (values.index.is_unique and values.index.is_monotonic_increasing):
        raise RerootError("the files of the two periods overlap")
    return Download(values, replies)
