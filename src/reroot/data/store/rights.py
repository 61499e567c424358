"""Decide whether a series may be passed on. In doubt it may not, and the user can say otherwise."""

import re
from collections.abc import Iterable
from functools import lru_cache

from reroot.data.store import unpacking
from reroot.data.store.records import Record

_FRED = re.compile(r"\b(AL)?FRED\b|^(al)?fred\b|stlouisfed\.org")
_BAN = re.compile(
    r"\b(not?|never|cannot|without)\b[^.;]{0,40}?"
    r"\b((re-?)?distribut|shar(e|ing)|pass(ed|ing)? on|(re)?publish|cop(y|ied)|reproduc)"
    r"|\b(proprietary|confidential|restricted|prohibit|forbid|all rights reserved|subscri"
    r"|(personal|internal)\b[^.;]{0,20}\buse|written (consent|permission))",
    re.IGNORECASE,
)
# How FRED heads its CSV files, its workbooks and the replies of its API.
_FRED_FILE = re.compile(
    rb"observation_date|realtime_start|stlouisfed\.org|Federal Reserve Economic"
)


def ban(record: Record, raw: Iterable[bytes] = ()) -> str:
    """Say why a series may not be passed on, or return "". `raw` are the files that hold it."""
    if record.restricted is False:
        return ""
    if names_fred(record):
        return "FRED's terms forbid passing it on"
    if record.restricted:
        return "it is marked as restricted"
    if _BAN.search(record.rights):
        return "its terms seem to forbid passing it on"
    unsourced = () if record.downloaded else raw
    if any(map(_looks_like_fred, unsourced)):
        return "its file seems to come from FRED, whose terms forbid passing it on"
    return ""


def names_fred(record: Record) -> bool:
    places = (record.source, record.citation, record.url, *(file.url for file in record.files))
    return any(_FRED.search(place or "") for place in places)


@lru_cache(8)  # all the columns of a wide file ask about the same bytes
def _looks_like_fred(content: bytes) -> bool:
    return unpacking.search(_FRED_FILE, content)
