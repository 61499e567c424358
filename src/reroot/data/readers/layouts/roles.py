"""What a column is for, by its heading and its cells: dates, flags, or a count of rows."""

import re
from collections.abc import Callable

import numpy as np

from reroot.data.readers.cells import Column, evenly_chosen
from reroot.data.readers.values.numbers import finite_numbers, is_missing
from reroot.timeline.labels.spellings import is_date, is_year
from reroot.timeline.labels.words import fold

YEAR_NAME = re.compile(r"years?|yr|yyyy|jahr|annee|anno|ano")
QUARTER_NAME = re.compile(r"quarter|qtr|q|quartal|trimestre")
MONTH_NAME = re.compile(r"month|mon|mm|monat|mois|mese|mes")
DAY_NAME = re.compile(r"day|dd|tag|jour|giorno|dia")
DATE_NAME = re.compile(
    r"(obs|observation|ref|sas)?date|dates|datetime|timestamp|datum|fecha|time|timeperiod|periode?|"
    r"periodo|zeit|zeitraum|week|weekended|weekending|yearmonth|yyyymm|yyyymmdd"
)
_COUNTER_NAME = re.compile(r"|unnamed0|index|id|no|nr|n|t|obs|row|rownames|rownumber|time|period")
_FLAG_NAME = re.compile(r".*flags?|footnote.*|(obs)?status|powercode(code)?|.*periodcode")
# Rows that differ in one of these are told apart, even if their dates do not overlap.
_UNIT_NAME = re.compile(
    r"units?|unitmult|unitmeasure|powercode|scalarfactor|base(per|period|year)?"
)
_KEY_NAME = re.compile(
    r"country(code|name)?|geo|refarea|location|entity|region|ticker|series(id|name)?|variable|"
    rf"indicator|{_UNIT_NAME.pattern}"
)


def role(column: Column) -> str:
    """Return a heading's code, without the label that follows it in "OBS_VALUE:Value"."""
    return fold(column.name.partition(":")[0])


def is_date_name(name: str) -> bool:
    names = (DATE_NAME, YEAR_NAME, QUARTER_NAME, MONTH_NAME, DAY_NAME)
    return any(pattern.fullmatch(fold(name)) for pattern in names)


def is_side_column(column: Column) -> bool:
    """Say whether the heading marks a flag or a part of the date, or the cells are dates."""
    name = fold(column.name)
    is_date_part = len(name) > 1 and is_date_name(name)
    return bool(_FLAG_NAME.fullmatch(name)) or is_date_part or holds_dates(column)


def names_series(column: Column) -> bool:
    """Say whether the column tells countries, variables or units apart."""
    is_label = all(column.cells) and 3 * len(set(column.cells)) <= len(column.cells)
    return is_label and _KEY_NAME.fullmatch(role(column)) is not None


def names_units(column: Column) -> bool:
    return _UNIT_NAME.fullmatch(role(column)) is not None


def counts_rows(column: Column, is_first: bool, is_dated: bool) -> bool:
    """Say whether the column only numbers the rows."""
    if (numbers := finite_numbers(column.cells)) is None:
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


def holds_dates(column: Column) -> bool:
    """Say whether a column holds dates. Plain years count if some quarters or months are there."""
    are_dates = mostly(column, lambda cell: is_year(cell) or is_date(cell))
    return are_dates and any(map(is_date, column.cells))


def mostly(column: Column, test: Callable[[str], object]) -> bool:
    cells = [cell for cell in evenly_chosen(column.cells, 50) if not is_missing(cell)]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)
