"""From a file to its series."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from reroot.data.readers import stand_ins
from reroot.data.readers.cells import Candidate, Column
from reroot.data.readers.opening import Table, file_content, open_table
from reroot.data.readers.options import DecimalMark, ReadOptions
from reroot.data.readers.readings import Reading
from reroot.data.readers.sampling import rows_to_read
from reroot.data.readers.values import codes
from reroot.data.readers.values.dating import parse_dates
from reroot.data.readers.values.frequencies import of_one_frequency
from reroot.data.readers.values.numbers import decimal_mark, parse_numbers
from reroot.errors import RerootError, option

_NO_OPTIONS = ReadOptions()


def read_file(path: Path, options: ReadOptions = _NO_OPTIONS) -> Reading:
    """Read one series from a file, with an account of what was read."""
    if (content := file_content(path)).startswith(stand_ins.START):
        return stand_ins.read_one(content, str(path), options)
    return _read(open_table(content, str(path), options), options)


def read_bytes(content: bytes, name: str, options: ReadOptions = _NO_OPTIONS) -> pd.Series:
    r"""Read one series from the content of a file. `name` is for messages only.

    The result holds floats, oldest first, under a normal index. A value that is marked missing
    is NaN inside the series, and is dropped at either end.

    >>> rate = read_bytes(b"Datum;Quote\n1980-Q2;7,3\n1980-Q1;6,3\n", "rate.csv")
    >>> rate.name, str(rate.index[0]), rate.tolist()
    ('Quote', '1980Q1', [6.3, 7.3])
    """
    return _read(open_table(content, name, options), options).series


def read_columns(
    path: Path, options: ReadOptions = _NO_OPTIONS, names: Iterable[str] = ()
) -> dict[str, Reading | RerootError]:
    """Read the named series of a file, or all of them. One that is refused gives its refusal.

    What concerns the whole file is raised, and so is a name that it lacks.
    """
    if (content := file_content(path)).startswith(stand_ins.START):
        return stand_ins.read_all(content, str(path), options)
    table = open_table(content, str(path), options)
    chosen = [table.choose(name) for name in names] or table.offered
    return {one.name: _outcome(table, one, options) for one in chosen or [table.choose(None)]}


def _read(table: Table, options: ReadOptions) -> Reading:
    outcome = _outcome(table, table.choose(options.column), options)
    if isinstance(outcome, RerootError):
        raise outcome.with_traceback(None)
    return outcome


def _outcome(table: Table, chosen: Candidate, options: ReadOptions) -> Reading | RerootError:
    """Read a series once for each set of samples, however often it is asked for."""
    key = chosen.name, repr((options.samples, chosen.values.number, len(chosen.values.cells)))
    if key not in table.readings:
        try:
            table.readings[key] = _reading(table, chosen, options)
        except RerootError as error:
            table.readings[key] = error.at(table.place)
    outcome = table.readings[key]
    if isinstance(outcome, RerootError):
        return outcome
    return replace(outcome, series=outcome.series.copy())


def _reading(table: Table, chosen: Candidate, options: ReadOptions) -> Reading:
    mark = options.decimal or decimal_mark(chosen.values, table.mark, table.grid.usual_decimal)
    chosen = replace(chosen, values=codes.decoded(chosen.values, options, mark))
    try:
        return _every_row(table, chosen, options, mark)
    except RerootError as fault:
        if not options.samples or chosen.dates is None:
            raise
        if not (rows := rows_to_read(chosen.dates, chosen.values, options, mark)):
            raise
        reading = _every_row(table, chosen.take(rows), options, mark)
        remark = f"Faults outside the sample are left out; the first is that {fault.cause}"
        return replace(reading, remarks=(*reading.remarks, remark))


def _every_row(table: Table, chosen: Candidate, options: ReadOptions, mark: DecimalMark) -> Reading:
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
        # The labels keep the rows of the file, so that two columns cannot be paired askew.
        return Reading(pd.Series(values[rows], rows, name=chosen.name), table.place, tuple(remarks))
    # Empty rows for dates to come must not decide the century.
    stamps = chosen.dates.take(rows)
    read = parse_dates(stamps, options.date_order)
    _refuse_repeats(read.index, stamps)
    series = pd.Series(values[rows], read.index, name=chosen.name).sort_index()
    series = series.iloc[_observed_span(series.to_numpy())]
    return Reading(series, table.place, tuple(filter(None, [*remarks, read.remark, chosen.remark])))


def _observed_span(values: np.ndarray) -> range:
    observed = np.flatnonzero(~np.isnan(values))
    return range(observed[0], observed[-1] + 1)


def _refuse_repeats(index: pd.Index, stamps: Column) -> None:
    if index.has_duplicates:
        again = int(index.duplicated().argmax())
        first = int((index == index[again]).argmax())
        raise RerootError(
            f"the date {stamps.quote(again)} repeats {stamps.quote(first)}.",
            "Remove one of them, choose a sample without that date, or name another column of "
            "dates with " + option("date_column") + ".",
        )
