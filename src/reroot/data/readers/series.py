"""From a file to its series."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.readers.cells import MAX_BYTES, Candidate, Column, Grid, sample
from reroot.data.readers.choice import choose_series, choose_table, told_apart
from reroot.data.readers.formats import read_sheets
from reroot.data.readers.layouts import find_series
from reroot.data.readers.options import ReadOptions
from reroot.data.readers.values import codes
from reroot.data.readers.values.dating import parse_dates
from reroot.data.readers.values.frequencies import has_frequency, of_one_frequency
from reroot.data.readers.values.numbers import decimal_mark, parse_numbers
from reroot.errors import RerootError, option

_NO_OPTIONS = ReadOptions()


@dataclass(frozen=True)
class Reading:
    """A series, where it was found, and each choice that was made in reading it."""

    series: pd.Series
    place: str
    remarks: tuple[str, ...] = ()

    @property
    def account(self) -> str:
        """Say in one line what was read."""
        return f"{self.place}, column {self.series.name!r}: {self.extent}"

    @property
    def extent(self) -> str:
        present = self.series.dropna()
        line = timeline.Timeline.of(present.index)
        kinds = list(line.frequencies) if line.lengths.max() > 1 else [line.frequency]
        frequency = ", then ".join(kinds if len(kinds) < 3 else [kinds[0], "other steps"])
        span = f", {timeline.span(present.index)}" if line.dated else ""
        count = f"{len(present):,} value{'s' * (len(present) > 1)}"
        return " ".join([f"{frequency}{span}, {count}.", *self.remarks])


def accounts(readings: Iterable[Reading]) -> list[str]:
    """Say what was read, in one line for all the columns of which the same holds."""
    alike = defaultdict(list)
    for reading in readings:
        alike[reading.place, reading.extent].append(reading)
    return [
        f"{place}, {len(group)} columns: {extent}" if len(group) > 1 else group[0].account
        for (place, extent), group in alike.items()
    ]


@dataclass(frozen=True)
class _Table:
    place: str
    grid: Grid
    candidates: list[Candidate]


def read_file(path: Path, options: ReadOptions = _NO_OPTIONS) -> Reading:
    """Read one series from a file, with an account of what was read."""
    return _read(_table(_content(path), str(path), options), options)


def read_series(path: Path, options: ReadOptions = _NO_OPTIONS) -> pd.Series:
    """Read one series from a file. See `read_bytes`."""
    return read_file(path, options).series


def read_bytes(content: bytes, name: str, options: ReadOptions = _NO_OPTIONS) -> pd.Series:
    r"""Read one series from the content of a file. `name` is for messages only.

    The result holds floats, oldest first, under a normal index. A value that is marked missing
    is NaN inside the series, and is dropped at either end.

    >>> rate = read_bytes(b"Datum;Quote\n1980-Q2;7,3\n1980-Q1;6,3\n", "rate.csv")
    >>> rate.name, str(rate.index[0]), rate.tolist()
    ('Quote', '1980Q1', [6.3, 7.3])
    """
    return _read(_table(content, name, options), options).series


def read_columns(
    path: Path, options: ReadOptions = _NO_OPTIONS, names: Iterable[str] = ()
) -> dict[str, Reading | RerootError]:
    """Read the named series of a file, or all of them. One that is refused gives its refusal.

    What concerns the whole file is raised, and so is a name that it lacks.
    """
    table = _table(_content(path), str(path), options)
    chosen = [_choose(table, name) for name in names] or [
        one for one in table.candidates if not one.on_request
    ]
    found: dict[str, Reading | RerootError] = {}
    for candidate in chosen or [_choose(table, None)]:
        try:
            found[candidate.name] = _reading(table, candidate, options)
        except RerootError as error:
            found[candidate.name] = error.at(table.place)
    return found


def _content(path: Path) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from None


def _table(content: bytes, name: str, options: ReadOptions) -> _Table:
    return _parsed(content, name, options.model_copy(update={"column": None}))


@lru_cache(maxsize=1)  # a study reads one column of a file after another
def _parsed(content: bytes, name: str, options: ReadOptions) -> _Table:
    try:
        if len(content) > MAX_BYTES:
            raise RerootError(
                f"it is larger than {MAX_BYTES // 10**6} MB.",
                "Save the series in a file of its own.",
            )
        if not content.strip():
            raise RerootError("it is empty.", "Check that it is the right file.")
        place, grid = choose_table(read_sheets(content, options), options.sheet)
        name = f"{name}, {place}" if place else name
        candidates = told_apart(find_series(grid, options.date_column))
    except RerootError as error:
        raise error.at(name) from None
    if options.frequency and len(candidates) > 1:
        fitting = [one.on_request or has_frequency(one, options) for one in candidates]
        if any(fits and not one.on_request for one, fits in zip(candidates, fitting, strict=True)):
            candidates = [
                one if fits else replace(one, on_request=True)
                for one, fits in zip(candidates, fitting, strict=True)
            ]
    return _Table(name, grid, candidates)


def _choose(table: _Table, column: str | None) -> Candidate:
    try:
        return choose_series(table.candidates, column)
    except RerootError as error:
        raise error.at(table.place) from None


def _read(table: _Table, options: ReadOptions) -> Reading:
    chosen = _choose(table, options.column)
    try:
        return _reading(table, chosen, options)
    except RerootError as error:
        raise error.at(table.place) from None


def _reading(table: _Table, chosen: Candidate, options: ReadOptions) -> Reading:
    offered = (other for other in table.candidates if not other.on_request)
    neighbours = (cell for other in offered for cell in sample(other.values.cells))
    mark = options.decimal or decimal_mark(chosen.values, neighbours, table.grid.usual_decimal)
    chosen = replace(chosen, values=codes.decoded(chosen.values, options, mark))
    chosen = of_one_frequency(chosen, options)
    values = parse_numbers(chosen.values, mark)
    if np.isnan(values).all():
        raise RerootError(
            f"{chosen.name!r} has no values.", "Name another series with " + option("column") + "."
        )
    codes.refuse_codes(chosen.values, values, options)
    remarks = [*table.grid.remarks, *codes.settle_dashes(chosen.values, values, options)]
    rows = _observed_span(values)
    if chosen.dates is None:
        codes.refuse_total(chosen.values, values)
        return Reading(pd.Series(values[rows], name=chosen.name), table.place, tuple(remarks))
    # Empty rows for dates to come must not decide the century.
    stamps = chosen.dates.take(rows)
    read = parse_dates(stamps, options.date_order)
    _refuse_repeats(read.index, stamps)
    series = pd.Series(values[rows], read.index, name=chosen.name).sort_index()
    series = series.iloc[_observed_span(series.to_numpy())]
    return Reading(series, table.place, tuple(filter(None, [*remarks, read.remark])))


def _observed_span(values: np.ndarray) -> range:
    observed = np.flatnonzero(~np.isnan(values))
    return range(observed[0], observed[-1] + 1)


def _refuse_repeats(index: pd.Index, stamps: Column) -> None:
    if index.has_duplicates:
        again = int(index.duplicated().argmax())
        first = int((index == index[again]).argmax())
        raise RerootError(
            f"the date {stamps.quote(again)} repeats {stamps.quote(first)}.",
            "Remove one of them, or name another column of dates with "
            + option("date_column")
            + ".",
        )
