"""What the formats with typed values share: cells as text, and their libraries' failures."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Grid, StoredNumber, make_grid, require_size, trim
from reroot.errors import RerootError

_LETTERS = {2: "H", 4: "Q", 12: "M"}  # by how many periods make a year


def grid_of_rows(rows: Iterable[Iterable[Any]], first: int = 1) -> Grid:
    return make_grid(enumerate(([_text(value) for value in row] for row in rows), first), "row")


def grid_of_columns(columns: Mapping[str, Any]) -> Grid:
    require_size(max(map(len, columns.values()), default=0), len(columns))
    return grid_of_rows([columns, *zip(*columns.values(), strict=True)], first=0)


def period_label(count: int, per_year: int) -> str:
    """Write a period as 1980, 1980H1, 1980Q1 or 1980M1. `count` runs from the start of year 0."""
    year, part = divmod(count, per_year)
    return str(year) if per_year == 1 else f"{year}{_LETTERS[per_year]}{part + 1}"


@contextmanager
def decoding(kind: str) -> Iterator[None]:
    """Turn any failure of a library on a damaged file into a refusal."""
    try:
        yield
    except (RerootError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        raise RerootError(
            f"this starts as {kind} but is damaged or locked ({error}).",
            "Download it again, or save it as CSV.",
        ) from None


def _text(value: Any) -> str:
    if value is None or value is pd.NaT:
        return ""
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, timedelta):  # as a spreadsheet shows it, and as it took 1980:1
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return StoredNumber(str(value).removesuffix(".0"))
    return trim(str(value))
