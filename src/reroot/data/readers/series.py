"""From a file to one series."""

from pathlib import Path

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Column, Grid, sample
from reroot.data.readers.choice import choose_series, choose_sheet
from reroot.data.readers.formats import read_grids
from reroot.data.readers.layouts import find_series
from reroot.data.readers.options import ReadOptions
from reroot.data.readers.values.dating import parse_dates
from reroot.data.readers.values.numbers import decimal_mark, parse_numbers
from reroot.errors import RerootError

MAX_BYTES = 50_000_000
_NO_OPTIONS = ReadOptions()


def read_series(path: Path, options: ReadOptions = _NO_OPTIONS) -> pd.Series:
    """Read one series from a file. See `read_bytes`."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    return read_bytes(content, str(path), options)


def read_bytes(content: bytes, name: str, options: ReadOptions = _NO_OPTIONS) -> pd.Series:
    r"""Read one series from the content of a file. `name` is for messages only.

    The result holds floats, oldest first, under a normal index. A value that is marked missing
    is NaN inside the series, and is dropped at either end.

    >>> rate = read_bytes(b"Datum;Quote\n1980-Q2;7,3\n1980-Q1;6,3\n", "rate.csv")
    >>> rate.name, str(rate.index[0]), rate.tolist()
    ('Quote', '1980Q1', [6.3, 7.3])
    """
    try:
        if len(content) > MAX_BYTES:
            raise RerootError(
                f"it is larger than {MAX_BYTES // 10**6} MB. Save the series in a file of its own."
            )
        if not content.strip():
            raise RerootError("it is empty. Check that it is the right file.")
        grids = read_grids(content, options)
        sheet = choose_sheet(grids)
        if len(grids) > 1 or (sheet and options.sheet):
            name = f"{name}, sheet {sheet!r}"
        return _read_grid(grids[sheet], options)
    except RerootError as error:
        raise RerootError(f"{name}: {error}") from None


def _read_grid(grid: Grid, options: ReadOptions) -> pd.Series:
    candidates = find_series(grid, options.date_column)
    chosen = choose_series(candidates, options.column)
    neighbours = (
        cell for other in candidates if not other.on_request for cell in sample(other.values.cells)
    )
    mark = options.decimal or decimal_mark(chosen.values, neighbours, grid.usual_decimal)
    values = parse_numbers(chosen.values, mark)
    if np.isnan(values).all():
        raise RerootError(f"{chosen.name!r} has no values. Name another series with --column.")
    rows = _observed_span(values)
    if chosen.dates is None:
        return pd.Series(values[rows], name=chosen.name)
    # Empty rows for dates to come must not decide the century.
    dates = chosen.dates.take(rows)
    index = parse_dates(dates, options.date_order)
    _refuse_repeats(index, dates)
    series = pd.Series(values[rows], index, name=chosen.name).sort_index()
    return series.iloc[_observed_span(series.to_numpy())]


def _observed_span(values: np.ndarray) -> range:
    observed = np.flatnonzero(~np.isnan(values))
    return range(observed[0], observed[-1] + 1)


def _refuse_repeats(index: pd.Index, dates: Column) -> None:
    if index.has_duplicates:
        again = int(index.duplicated().argmax())
        first = int((index == index[again]).argmax())
        raise RerootError(
            f"the date {dates.quote(again)} repeats {dates.quote(first)}. Remove one of them, "
            "or name another column of dates with --date-column."
        )
