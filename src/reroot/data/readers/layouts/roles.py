"""Tell which columns of a table hold the dates, and which only count rows or flag values."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Column, fold, listing, sample
from reroot.data.readers.choice import advice
from reroot.data.readers.values.dating import parse_dates
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.data.readers.values.spellings import date_fields, is_date, is_year, period_suffix
from reroot.errors import RerootError

_YEAR_NAME = re.compile(r"years?|yr|yyyy|jahr|annee|anno|ano")
_QUARTER_NAME = re.compile(r"quarter|qtr|q|quartal|trimestre")
_MONTH_NAME = re.compile(r"month|mon|mm|monat|mois|mese|mes")
_DAY_NAME = re.compile(r"day|dd|tag|jour|giorno|dia")
_DATE_NAME = re.compile(
    r"(obs|observation)?date|dates|datetime|timestamp|datum|fecha|time|timeperiod|periode?|"
    r"periodo|zeit|zeitraum|week|weekended|weekending|yearmonth|yyyymm|yyyymmdd"
)
_COUNTER_NAME = re.compile(r"|unnamed0|index|id|no|nr|n|t|obs|row|rownames|rownumber|time|period")
_FLAG_NAME = re.compile(r".*flags?|footnote.*|(obs)?status")
_YEARLY_FIGURE = re.compile(r"m13|q05|s0[123]|annual(average|avg)?")


def is_date_name(name: str) -> bool:
    names = (_DATE_NAME, _YEAR_NAME, _QUARTER_NAME, _MONTH_NAME, _DAY_NAME)
    return any(pattern.fullmatch(fold(name)) for pattern in names)


def is_side_column(column: Column) -> bool:
    """Say whether the heading marks a flag or a part of the date."""
    name = fold(column.name)
    return bool(_FLAG_NAME.fullmatch(name)) or (len(name) > 1 and is_date_name(name))


def counts_rows(column: Column, is_first: bool, is_dated: bool) -> bool:
    """Say whether the column only numbers the rows."""
    try:
        numbers = np.array(column.cells, dtype=float)
    except ValueError:
        return False
    if not np.isfinite(numbers).all():
        return False
    name, steps = fold(column.name), np.diff(numbers)
    if name in ("t", "time") and len(steps) and steps[0] > 0 and np.allclose(steps, steps[0]):
        return True
    if not _COUNTER_NAME.fullmatch(name):
        return bool(is_first and numbers[0] in (0, 1) and (steps == 1).all())
    if (numbers % 1).any() or (not is_first and name in ("", "index")):
        return False
    # Without dates, a skipped number could be a gap, and a falling count the newest first.
    is_leftover_index = is_dated and is_first and name != "index" and (steps > 0).all()
    return bool((steps == 1).all() or (is_dated and (steps == -1).all()) or is_leftover_index)


def find_dates(columns: list[Column], wanted: str | None) -> tuple[Column | None, list[Column]]:
    """Return the dates, and the other columns."""
    if wanted is None:
        found = _spelt_as_dates(columns) or _year_beside_period(columns) or _numeric(columns)
    else:
        found = _named(columns, wanted)
    if found is None:
        _refuse_unread_dates(columns)
        return None, columns
    others = [column for column in columns if column is not found]
    period = _period_column(found, others)
    if period is None:
        return found, others
    day = next((other for other in others if _DAY_NAME.fullmatch(fold(other.name))), None)
    # BLS and others put each year's average among its months.
    kept = [n for n, cell in enumerate(period.cells) if not _YEARLY_FIGURE.fullmatch(fold(cell))]
    rest = [other.take(kept) for other in others if other is not period and other is not day]
    return _joined(found, period, day).take(kept), rest


def _named(columns: list[Column], wanted: str) -> Column:
    found = [column for column in columns if fold(column.name) == fold(wanted)]
    found = found or [column for column in columns if wanted == str(column.number)]
    if not found:
        names = [column.title for column in columns]
        raise RerootError(
            f"there is no column {wanted!r}. {advice('--date-column', wanted, names)}"
        )
    return found[0]


def _spelt_as_dates(columns: list[Column]) -> Column | None:
    for column in columns:
        if fold(column.name) == "timeperiod" and any(column.cells):
            return column
    found = [column for column in columns if _mostly(column, is_date)]
    # A date that never changes is that of the release.
    found = [one for one in found if len(set(one.cells)) > 1 or len(one.cells) == 1] or [
        one for one in found if is_date_name(one.name)
    ]
    if len(found) > 1:
        named = [column for column in found if _DATE_NAME.fullmatch(fold(column.name))]
        if len(named) != 1:
            names = listing([column.title for column in found])
            raise RerootError(f"several columns hold dates: {names}. Name one with --date-column.")
        return named[0]
    return found[0] if found else None


def _year_beside_period(columns: list[Column]) -> Column | None:
    years = [column for column in columns if _YEAR_NAME.fullmatch(fold(column.name))]
    for column in years or [column for column in columns[:3] if not column.name]:
        if _period_column(column, [other for other in columns if other is not column]):
            return column
    return None


def _numeric(columns: list[Column]) -> Column | None:
    """Numbers are dates if the heading says so, or if they lead the table in even steps."""
    numeric = [column for column in columns if _mostly(column, is_number)]
    for column in numeric:
        if is_date_name(column.name) and (
            _mostly(column, date_fields) or _read(column) is not None
        ):
            return column
    if numeric and _read(numeric[0]) is None and counts_rows(numeric[0], True, True):
        numeric = numeric[1:]
    index = _read(numeric[0]) if len(numeric) > 1 else None
    if index is None or len(index) < 2:
        return None
    # Ordinary values such as 3000 are Excel serials too, of the early 1900s.
    if not _mostly(numeric[0], date_fields) and index.min().year < 1940:
        return None
    steps = np.diff(index.asi8) * (1 if index[0] < index[-1] else -1)
    return numeric[0] if steps.min() >= 0 and np.median(steps) == steps.min() else None


def _read(column: Column) -> pd.Index | None:
    try:
        return parse_dates(column)
    except RerootError:
        return None


def _period_column(years: Column, others: list[Column]) -> Column | None:
    """Return the column of months or quarters that goes with a column of years."""
    written = [cell for cell in years.cells if cell]
    if not is_year(years.cells[0]) or not _mostly(years, is_year):
        return None
    repeats = 2 * len(set(written)) <= len(years.cells)
    months_first = sorted(others, key=lambda other: not _MONTH_NAME.fullmatch(fold(other.name)))
    for other in months_first:
        if _mostly(other, period_suffix):
            return other
        may_count = is_date_name(other.name) or (repeats and not other.name)
        is_day_or_week = re.fullmatch(rf"{_DAY_NAME.pattern}|week", fold(other.name))
        if (
            may_count
            and not is_day_or_week
            and _mostly(other, re.compile(r"0?\d|1[012]").fullmatch)
        ):
            return other
    return None


def _joined(years: Column, period: Column, day: Column | None) -> Column:
    name = fold(period.name)
    joint = "Q" if _QUARTER_NAME.fullmatch(name) else "M" if _MONTH_NAME.fullmatch(name) else ":"
    cells, year = [], ""
    for row, label in enumerate(period.cells):
        year = years.cells[row].removesuffix(".0") or year  # often written only once
        suffix = period_suffix(label) or joint + label
        is_day = day is not None and suffix[0] != "Q"
        cells.append(f"{year}-{suffix[1:]}-{day.cells[row]}" if day and is_day else year + suffix)
    return replace(years, cells=cells)


def _refuse_unread_dates(columns: list[Column]) -> None:
    """To read a dated table as undated would hide its gaps and its order."""
    for position, column in enumerate(columns):
        if counts_rows(column, position == 0, False) or not any(column.cells):
            continue
        is_text = not _mostly(column, is_number)
        has_years = _mostly(column, re.compile(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)").search)
        if (is_date_name(column.name) and len(columns) > 1) or (is_text and has_years):
            parse_dates(column)


def _mostly(column: Column, test: Callable[[str], object]) -> bool:
    cells = [cell for cell in sample(column.cells, 50) if not is_missing(cell)]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)
