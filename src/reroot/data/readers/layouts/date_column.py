"""Find the column of a table that holds its dates. One that cannot be read is refused."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Column, advice, evenly_chosen, listing
from reroot.data.readers.layouts.date_parts import joined, period_column
from reroot.data.readers.layouts.roles import (
    DATE_NAME,
    YEAR_NAME,
    counts_rows,
    holds_dates,
    is_date_name,
    mostly,
    role,
)
from reroot.data.readers.layouts.unread_dates import unrecognised_dates
from reroot.data.readers.options import NONE
from reroot.data.readers.values.dating import parse_dates
from reroot.data.readers.values.numbers import is_number
from reroot.errors import RerootError, option
from reroot.timeline.labels.spellings import YEARS, date_fields, is_year
from reroot.timeline.labels.words import fold

_FORMATTED = re.compile(r"\d{1,3}([,.'’\s]\d{3}){1,2}|[12][.,]\d+[eE]\+0?[357]")


def find_dates(columns: list[Column], wanted: str | None) -> tuple[Column | None, list[Column]]:
    """Return the dates, and the other columns."""
    if wanted == NONE:
        return None, columns
    columns = [_unformatted(column) for column in columns]
    if wanted is None:
        found = _spelt_as_dates(columns) or _year_beside_period(columns) or _numeric(columns)
    else:
        found = _named(columns, wanted)
    if (found := found or unrecognised_dates(columns)) is None:
        return None, columns
    return joined(found, [column for column in columns if column is not found])


def holds_numeric_dates(column: Column) -> bool:
    """Say whether numbers such as 1980 or 198001 are dates, by their heading or by their steps."""
    if column.is_named(DATE_NAME) or column.is_named(YEAR_NAME):
        numbers = column.take([row for row, cell in enumerate(column.cells) if is_number(cell)])
        return mostly(column, is_number) and (
            mostly(column, date_fields) or _read(numbers) is not None
        )
    return _runs_like_dates(column) and (not column.name or _counts_years(column))


def _unformatted(column: Column) -> Column:
    """Undo a format for numbers that was given to dates too: 2,015 or 2.01501E+05."""
    if (column.name and not is_date_name(column.name)) or not mostly(column, _FORMATTED.fullmatch):
        return column

    def plain(cell: str) -> str:
        if not _FORMATTED.fullmatch(cell):
            return cell
        return f"{float(cell.replace(',', '.')):.10g}" if "+" in cell else re.sub(r"\D", "", cell)

    other = replace(column, cells=[plain(cell) for cell in column.cells])
    return other if _runs_like_dates(other) else column


def _named(columns: list[Column], wanted: str) -> Column:
    found = [column for column in columns if fold(column.name) == fold(wanted)]
    found = found or [column for column in columns if wanted == str(column.number)]
    if not found:
        names = [column.title for column in columns]
        raise RerootError(f"there is no column {wanted!r}.", advice("date_column", wanted, names))
    return found[0]


def _spelt_as_dates(columns: list[Column]) -> Column | None:
    for column in columns:
        if role(column) == "timeperiod" and any(column.cells):
            return column
    found = [column for column in columns if holds_dates(column)]
    # A column of codes and one of labels may spell the same dates.
    distinct: dict[tuple, Column] = {}
    for one in sorted(found, key=lambda one: not one.is_named(DATE_NAME)):
        distinct.setdefault(tuple(map(date_fields, evenly_chosen(one.cells))), one)
    found = [one for one in found if one in distinct.values()]
    # A date that never changes is that of the release.
    found = [one for one in found if len(set(one.cells)) > 1 or len(one.cells) == 1] or [
        one for one in found if is_date_name(one.name)
    ]
    if len(found) > 1:
        named = [column for column in found if column.is_named(DATE_NAME)]
        if len(named) != 1:
            names = listing([column.title for column in found])
            raise RerootError(
                f"several columns hold dates: {names}.",
                "Name one with " + option("date_column") + ".",
            )
        return named[0]
    return found[0] if found else None


def _year_beside_period(columns: list[Column]) -> Column | None:
    years = [column for column in columns if column.is_named(YEAR_NAME)]
    for column in years or [column for column in columns if not column.name]:
        if period_column(column, [other for other in columns if other is not column]):
            return column
    return None


def _numeric(columns: list[Column]) -> Column | None:
    """Find dates that are written as numbers, by their heading or by their even steps."""
    numeric = [column for column in columns if mostly(column, is_number)]
    for column in numeric:
        if is_date_name(column.name) and (mostly(column, date_fields) or _read(column) is not None):
            return column
    if numeric and _read(numeric[0]) is None and counts_rows(numeric[0], True, True):
        numeric = numeric[1:]
    for column in numeric if len(numeric) > 1 else ():
        may_be = column is numeric[0] or not column.name or _counts_years(column)
        if may_be and _runs_like_dates(column):
            return column
    index = _read(numeric[0]) if len(numeric) > 1 else None
    if index is None or len(index) < 2:
        return None
    # Ordinary values such as 3000 are Excel serials too, of the early 1900s.
    if not mostly(numeric[0], date_fields) and index.min().year < 1940:
        return None
    steps = np.diff(index.asi8) * (1 if index[0] < index[-1] else -1)
    return numeric[0] if steps.min() >= 0 and np.median(steps) == steps.min() else None


def _counts_years(column: Column) -> bool:
    """Say whether each year follows the last, on as many rows. No series of values does that."""
    years = list(filter(is_year, column.cells))
    if len(years) < max(10, 0.8 * sum(map(bool, column.cells))):
        return False
    runs = [(int(cell[:4]), len(list(rows))) for cell, rows in groupby(years)]
    steps = {after[0] - before[0] for before, after in pairwise(runs)}
    lengths = {length for _, length in runs[1:-1]}
    return steps in ({1}, {-1}) and lengths in ({1}, {4}, {12})


def _runs_like_dates(column: Column) -> bool:
    """Say whether most cells run on as dates do, so that a faulty one cannot hide the column."""
    dated = [found for cell in column.cells if cell.isdecimal() and (found := date_fields(cell))]
    dated = [one for one in dated if one.year <= YEARS[1] and one.part <= 12 and one.day <= 31]
    if len(dated) < max(5, 0.8 * sum(map(bool, column.cells))):
        return False
    places = [one.year if one.kind == "year" else 12 * one.year + one.part for one in dated]
    most = 1 if dated[0].kind == "year" else 3
    steps = np.diff(places)
    rising, falling = (steps >= 0) & (steps <= most), (steps <= 0) & (steps >= -most)
    is_modern = max(dated).year >= YEARS[0]
    return is_modern and len(set(dated)) > 2 and bool(max(rising.mean(), falling.mean()) >= 0.8)


def _read(column: Column) -> pd.Index | None:
    try:
        return parse_dates(column).index
    except RerootError:
        return None
