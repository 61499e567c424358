"""Tell which columns of a table hold the dates, and which only count rows or flag values."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Column, advice, fold, listing, sample
from reroot.data.readers.options import NONE
from reroot.data.readers.values.dating import parse_dates
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.data.readers.values.spellings import date_fields, is_date, is_year
from reroot.data.readers.values.words import is_yearly_figure, period_suffix
from reroot.errors import RerootError, option

_YEAR_NAME = re.compile(r"years?|yr|yyyy|jahr|annee|anno|ano")
_QUARTER_NAME = re.compile(r"quarter|qtr|q|quartal|trimestre")
_MONTH_NAME = re.compile(r"month|mon|mm|monat|mois|mese|mes")
_DAY_NAME = re.compile(r"day|dd|tag|jour|giorno|dia")
_DATE_NAME = re.compile(
    r"(obs|observation|ref|sas)?date|dates|datetime|timestamp|datum|fecha|time|timeperiod|periode?|"
    r"periodo|zeit|zeitraum|week|weekended|weekending|yearmonth|yyyymm|yyyymmdd"
)
_COUNTER_NAME = re.compile(r"|unnamed0|index|id|no|nr|n|t|obs|row|rownames|rownumber|time|period")
_FLAG_NAME = re.compile(r".*flags?|footnote.*|(obs)?status|powercode(code)?|.*periodcode")
_FORMATTED = re.compile(r"\d{1,3}([,.'’\s]\d{3}){1,2}|[12][.,]\d+[eE]\+0?[357]")
# 1980, 3.4.19, 4月19, but not 1.5 or A1.
_LIKE_A_DATE = re.compile(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)|\d[-/.:]\d\d?[-/.:]\d|\d[年月日년월]")


def role(name: str) -> str:
    """The BIS writes a label after the code, as in "OBS_VALUE:Observation value"."""
    return fold(name.partition(":")[0])


def is_date_name(name: str) -> bool:
    names = (_DATE_NAME, _YEAR_NAME, _QUARTER_NAME, _MONTH_NAME, _DAY_NAME)
    return any(pattern.fullmatch(fold(name)) for pattern in names)


def is_side_column(column: Column) -> bool:
    """Say whether the heading marks a flag or a part of the date, or the cells are dates."""
    name = fold(column.name)
    is_date_part = len(name) > 1 and is_date_name(name)
    return bool(_FLAG_NAME.fullmatch(name)) or is_date_part or _holds_dates(column)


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
    if wanted == NONE:
        return None, columns
    columns = [_unformatted(column) for column in columns]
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
    # The BLS puts each half-year's average among its months.
    kept = [n for n, cell in enumerate(period.cells) if cell not in ("S01", "S02")]
    rest = [other.take(kept) for other in others if other is not period and other is not day]
    return _joined(found, period, day).take(kept), rest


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
        if role(column.name) == "timeperiod" and any(column.cells):
            return column
    found = [column for column in columns if _holds_dates(column)]
    # A column of codes and one of labels may spell the same dates.
    distinct: dict[tuple, Column] = {}
    for one in sorted(found, key=lambda one: not _DATE_NAME.fullmatch(fold(one.name))):
        distinct.setdefault(tuple(map(date_fields, sample(one.cells))), one)
    found = [one for one in found if one in distinct.values()]
    # A date that never changes is that of the release.
    found = [one for one in found if len(set(one.cells)) > 1 or len(one.cells) == 1] or [
        one for one in found if is_date_name(one.name)
    ]
    if len(found) > 1:
        named = [column for column in found if _DATE_NAME.fullmatch(fold(column.name))]
        if len(named) != 1:
            names = listing([column.title for column in found])
            raise RerootError(
                f"several columns hold dates: {names}.",
                "Name one with " + option("date_column") + ".",
            )
        return named[0]
    return found[0] if found else None


def _holds_dates(column: Column) -> bool:
    """Years may outnumber the quarters or months in a table that has them all."""
    if mostly(column, is_date):
        return True
    return mostly(column, lambda cell: is_year(cell) or is_date(cell)) and any(
        map(is_date, column.cells)
    )


def _year_beside_period(columns: list[Column]) -> Column | None:
    years = [column for column in columns if _YEAR_NAME.fullmatch(fold(column.name))]
    for column in years or [column for column in columns if not column.name]:
        if _period_column(column, [other for other in columns if other is not column]):
            return column
    return None


def _numeric(columns: list[Column]) -> Column | None:
    """Numbers are dates if the heading says so, or if they lead the table in even steps."""
    numeric = [column for column in columns if mostly(column, is_number)]
    for column in numeric:
        if is_date_name(column.name) and (mostly(column, date_fields) or _read(column) is not None):
            return column
    if numeric and _read(numeric[0]) is None and counts_rows(numeric[0], True, True):
        numeric = numeric[1:]
    for column in numeric if len(numeric) > 1 else ():
        if (column is numeric[0] or not column.name) and _runs_like_dates(column):
            return column
    index = _read(numeric[0]) if len(numeric) > 1 else None
    if index is None or len(index) < 2:
        return None
    # Ordinary values such as 3000 are Excel serials too, of the early 1900s.
    if not mostly(numeric[0], date_fields) and index.min().year < 1940:
        return None
    steps = np.diff(index.asi8) * (1 if index[0] < index[-1] else -1)
    return numeric[0] if steps.min() >= 0 and np.median(steps) == steps.min() else None


def _runs_like_dates(column: Column) -> bool:
    """Know a column of dates by most of its cells, so that a faulty one cannot hide it."""
    dated = [found for cell in column.cells if cell.isdecimal() and (found := date_fields(cell))]
    dated = [one for one in dated if 1500 <= one.year <= 2200 and one.part <= 12 and one.day <= 31]
    if len(dated) < max(5, 0.8 * sum(map(bool, column.cells))):
        return False
    places = [one.year if one.kind == "year" else 12 * one.year + one.part for one in dated]
    most = 1 if dated[0].kind == "year" else 3
    steps = np.diff(places)
    rising, falling = (steps >= 0) & (steps <= most), (steps <= 0) & (steps >= -most)
    return len(set(dated)) > 2 and bool(max(rising.mean(), falling.mean()) >= 0.8)


def _read(column: Column) -> pd.Index | None:
    try:
        return parse_dates(column).index
    except RerootError:
        return None


def _period_column(years: Column, others: list[Column]) -> Column | None:
    """Return the column of months or quarters that goes with a column of years."""
    written = [cell for cell in years.cells if cell]
    if not written or not mostly(years, is_year):
        return None
    repeats = 2 * len(set(written)) <= len(years.cells)
    months_first = sorted(others, key=lambda other: not _MONTH_NAME.fullmatch(fold(other.name)))
    for other in months_first:
        if mostly(other, period_suffix):
            return other
        may_count = is_date_name(other.name) or (repeats and not other.name)
        is_day_or_week = re.fullmatch(rf"{_DAY_NAME.pattern}|week", fold(other.name))
        if may_count and not is_day_or_week and mostly(other, re.compile(r"0?\d|1[012]").fullmatch):
            return other
    return None


def _joined(years: Column, period: Column, day: Column | None) -> Column:
    name = fold(period.name)
    joint = "Q" if _QUARTER_NAME.fullmatch(name) else "M" if _MONTH_NAME.fullmatch(name) else ":"
    cells, year = [], ""
    for row, label in enumerate(period.cells):
        year = years.cells[row].removesuffix(".0") or year  # often written only once
        suffix = "M13" if is_yearly_figure(label) else period_suffix(label) or joint + label
        if not year:
            cells.append(label)
            continue
        if not label:  # the year's own row, over its months
            cells.append(years.cells[row])
            continue
        is_day = day is not None and suffix[0] != "Q"
        cells.append(f"{year}-{suffix[1:]}-{day.cells[row]}" if day and is_day else year + suffix)
    return replace(years, cells=cells)


def _refuse_unread_dates(columns: list[Column]) -> None:
    """To read a dated table as undated would hide its gaps and its order."""
    for position, column in enumerate(columns):
        if counts_rows(column, position == 0, False) or not any(column.cells):
            continue
        is_text = not mostly(column, is_number)
        is_named = is_date_name(column.name) and len(columns) > 1
        if is_named or (is_text and mostly(column, _is_like_a_date)):
            parse_dates(column)


def _is_like_a_date(cell: str) -> bool:
    if _LIKE_A_DATE.search(cell):
        return True
    words = re.findall(r"[^\W\d_]{3,}", cell) if re.search(r"\d", cell) else []
    return any(map(period_suffix, words))


def mostly(column: Column, test: Callable[[str], object]) -> bool:
    cells = [cell for cell in sample(column.cells, 50) if not is_missing(cell)]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)
