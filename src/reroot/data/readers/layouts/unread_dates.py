"""Notice a column that orders the rows and was not taken for dates.

To read such a table as undated would hide its gaps and its direction.
"""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from reroot.data.readers.cells import Column, evenly_chosen
from reroot.data.readers.layouts.roles import counts_rows, is_date_name, mostly
from reroot.data.readers.values.dating import counts, month_named, parse_dates
from reroot.data.readers.values.numbers import finite_numbers, is_number
from reroot.errors import RerootError
from reroot.timeline.labels.damage import FEWEST_IN_ORDER
from reroot.timeline.labels.spellings import YEARS
from reroot.timeline.labels.words import fold

_YEAR = re.compile(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)")
# 1980, 3.4.19, 4月19, but not 1.5 or A1.
_LIKE_A_DATE = re.compile(_YEAR.pattern + r"|\d[-/.:]\d\d?[-/.:]\d|\d[年月日년월]")
_ORDERED = 0.7  # the share of steps that go one way; quarters turn back once in four
_MONTHS_DIFFER = 0.12  # in length, by this share


def unrecognised_dates(columns: list[Column]) -> Column | None:
    """Return a column that looks like dates and can be read. Refuse one that cannot."""
    for position, column in enumerate(columns):
        if counts_rows(column, position == 0, False) or not any(column.cells):
            continue
        is_named = is_date_name(column.name) and len(columns) > 1
        if is_named or (not mostly(column, is_number) and _looks_like_dates(column)):
            parse_dates(column)
            return column
        if len(columns) > 1 and (position == 0 or fold(column.name) == "t"):
            _refuse_count(column)
    return None


def _looks_like_dates(column: Column) -> bool:
    if mostly(column, _LIKE_A_DATE.search) or _names_months(column) or _names_years_once(column):
        return True
    if (parts := counts(column)) is None:
        return False
    directions = np.array([_directions(parts), _directions(parts[:, ::-1])])
    if max((directions == way).mean(axis=1).max() for way in (1, -1)) < _ORDERED:
        return False
    # Labels such as obs1, obs2 only number the rows.
    return parts.shape[1] > 1 or not (np.diff(parts[:, 0]) == 1).all()


def _directions(parts: np.ndarray) -> np.ndarray:
    steps = np.sign(np.diff(parts, axis=0))
    return np.where(steps[:, 0], steps[:, 0], steps[:, -1])


def _names_months(column: Column) -> bool:
    def month(cell: str) -> int:
        return month_named(cell) if re.search(r"\d", cell) else 0

    return mostly(column, month) and len(set(map(month, evenly_chosen(column.cells))) - {0}) > 1


def _names_years_once(column: Column) -> bool:
    """Say whether one year after another stands in the labels, as many rows apart."""
    found = [(row, _YEAR.search(cell)) for row, cell in enumerate(column.cells)]
    years = [(row, int(year[0])) for row, year in found if year]
    apart = Counter(b[0] - a[0] for a, b in pairwise(years) if abs(b[1] - a[1]) == 1)
    return max(apart.values(), default=0) >= max(2, len(years) - 3)


def _refuse_count(column: Column) -> None:
    """Refuse some program's count of time if it runs backwards, or is known as one and skips."""
    numbers = finite_numbers([cell.replace(",", ".") for cell in column.cells])
    if numbers is None or len(numbers) < FEWEST_IN_ORDER:
        return
    steps = np.diff(numbers)
    usual = np.sort(steps)[len(steps) // 2]
    is_ordered = (steps * usual > 0).all()
    are_years = (
        is_ordered and abs(usual) < 1 and YEARS[0] < numbers.min() < numbers.max() < YEARS[1]
    )
    is_time = are_years or fold(column.name) == "t"
    # Values may fall steadily too, but not in equal steps.
    is_usual = np.isclose(steps, usual, rtol=_MONTHS_DIFFER if is_time else 1e-6, atol=0)
    if usual == 0 or is_usual.mean() <= 0.5:
        return
    if usual < 0 and (steps < 0).mean() > _ORDERED:
        raise RerootError(
            f"the column {column.title!r} counts down from {column.quote(0)}, as dates do that "
            "run backwards.",
            "Write them as 1980-01-31, or put the oldest row first.",
        )
    if is_time and not is_usual.all():
        raise RerootError(
            f"the times in column {column.title!r} jump at "
            f"{column.quote(int(is_usual.argmin()) + 1)}.",
            "Write them as 1980-01-31, or keep one series, with a row for each time.",
        )
