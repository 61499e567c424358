"""What a provider hands back, and the steps that several providers take to get there."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from reroot.data.readers import ReadOptions, read_bytes
from reroot.data.store.vintages import RawFile
from reroot.errors import RerootError


class Download(NamedTuple):
    values: pd.Series | pd.DataFrame
    raw: Sequence[RawFile]
    edition: str = ""  # which of the provider's editions it is, if there was a choice


def read(reply: RawFile, column: str | None = None, sheet: str | None = None) -> pd.Series:
    try:
        return read_bytes(reply.content, reply.name, ReadOptions(column=column, sheet=sheet))
    except RerootError as error:
        # Keep the cause alone: the reader's remedies are options that a download does not have.
        raise RerootError(error.cause.rstrip(".")) from None


def from_pairs(reply: RawFile, pairs: Iterable[tuple[str, str]]) -> pd.Series:
    """Read the dates and values that were picked out of a reply, as they are spelt there."""
    rows = [f"{date},{value}\n" for date, value in pairs]
    if not rows:
        raise RerootError("the reply holds no values")
    return read(RawFile(reply.name, "".join(["date,value\n", *rows]).encode()))


def require_line_end(reply: RawFile) -> None:
    """Refuse a reply that stops within a row, where half a number would pass for a whole one."""
    if not reply.content.endswith(b"\n"):
        raise RerootError("the reply was cut off within its last row")
