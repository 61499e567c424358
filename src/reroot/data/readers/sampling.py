"""Set aside the faulty rows that lie outside the samples, so that they do not stop a reading."""

from contextlib import suppress

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.readers.cells import Column
from reroot.data.readers.options import DecimalMark, ReadOptions, Span
from reroot.data.readers.values import codes
from reroot.data.readers.values.dating import is_early_year, rows_by_unit
from reroot.data.readers.values.numbers import is_number, number, scale
from reroot.errors import RerootError
from reroot.timeline.labels import parsing
from reroot.timeline.labels.parsing import DateOrder
from reroot.timeline.labels.spellings import YEARS, date_fields


def rows_to_read(
    dates: Column, values: Column, options: ReadOptions, mark: DecimalMark
) -> list[int]:
    """Return the rows of the samples, and those outside them in which nothing is wrong.

    The latter are kept because a difference or a lag needs values from before its sample.
    """
    numbers = np.array([number(cell, mark) for cell in values.cells])
    is_sound = np.isfinite(numbers) & ~np.isin(numbers, codes.find_codes(numbers, options))
    groups = dated_rows(dates, options.date_order)
    undated = set(np.flatnonzero(np.isfinite(numbers)).tolist()).difference(*groups)
    needed, spare = set(), set()
    for rows in groups:
        inside = {row for span in options.samples for row in _inside(rows, undated, dates, span)}
        if inside:  # or else these are the years before a sample of quarters, say
            needed |= inside
            spare.update(_one_for_each_date(rows[is_sound[rows]], numbers))
    if not is_sound[[row for row in needed if np.isfinite(numbers[row])]].all():
        codes.refuse_codes(values, numbers, options)  # the sample alone may not show it as one
    scales = {scale(values.cells[row], mark) for row in needed if is_sound[row]}
    return sorted(needed | {row for row in spare if scale(values.cells[row], mark) in scales})


def dated_rows(dates: Column, order: DateOrder | None) -> list[pd.Series]:
    """Return, for each unit such as the month, the rows whose dates can be read, by date."""
    for test in (_is_date_or_number, parsing.is_in_calendar):
        rows = [row for row, cell in enumerate(dates.cells) if test(cell)]
        rows = [row for row in rows if not is_early_year(dates.cells[row])]
        with suppress(RerootError):
            units = rows_by_unit(dates, rows).values()
            groups = [pd.Series(own, parsing.parse(dates.take(own), order).index) for own in units]
            return [timeline.between(group, *YEARS).sort_index(kind="stable") for group in groups]
    return []


def _is_date_or_number(cell: str) -> bool:
    return bool(date_fields(cell)) or is_number(cell)


def _inside(rows: pd.Series, undated: set[int], dates: Column, span: Span) -> list[int]:
    """Return the rows of a sample. One whose date cannot be read is judged by its neighbours."""
    inside = timeline.between(rows, *span)
    if inside.empty:
        return []
    line = timeline.Timeline.of(inside.index.unique())
    beyond = line.at(line.ticks[[0, -1]] + [-1, 1]).index
    open_ends = set(timeline.between(inside.iloc[[0, -1]].set_axis(beyond), *span))
    low, high = inside.min(), inside.max()
    if low in open_ends:
        low = max(rows[rows < low], default=-1)
    if high in open_ends:
        high = min(rows[rows > high], default=len(dates.cells))
    doubtful = {row for row in undated if low < row < high}
    if span[0] is not None and timeline.parse(span[0]).year >= YEARS[0]:
        outermost = doubtful.difference(range(rows.min(), rows.max()))
        doubtful -= {row for row in outermost if is_early_year(dates.cells[row])}
    return [*inside, *doubtful]


def _one_for_each_date(rows: pd.Series, numbers: np.ndarray) -> pd.Series:
    """Keep one copy of a doubled row, and neither of two that disagree."""
    pairs = pd.MultiIndex.from_arrays([rows.index, numbers[rows]])
    distinct = rows[~pairs.duplicated()]
    return distinct[~distinct.index.duplicated(keep=False)]
