"""Read a file's column of dates with the parser of `timeline`, and say which options could help."""

import re
from functools import lru_cache

import numpy as np

from reroot.data.readers.cells import Column, grouped
from reroot.data.readers.options import NONE
from reroot.errors import RerootError, option
from reroot.timeline.labels import parsing
from reroot.timeline.labels.damage import FEWEST_IN_ORDER
from reroot.timeline.labels.parsing import DateOrder, Dates
from reroot.timeline.labels.spellings import YEARS, date_fields, is_year
from reroot.timeline.labels.words import period_suffix

_GARBLED = re.compile(r"[\x80-\xff]{2}|[\ufffd\u0152\u201d]")  # other scripts, read as Western


@lru_cache(maxsize=32)  # the columns of a table share their dates
def parse_dates(column: Column, order: DateOrder | None = None) -> Dates:
    """Return the dates of the cells, in their order."""
    try:
        dates = parsing.parse(column, order)
    except RerootError as error:
        raise _with_options(error, column) from None
    outside = (dates.index.year < YEARS[0]) | (dates.index.year > YEARS[1])
    if outside.any():
        raise _out_of_range(column, int(outside.argmax()))
    return dates


def rows_by_unit(column: Column, rows: list[int]) -> dict[str, list[int]]:
    """Group some rows by the unit of their dates, such as "year" or "month"."""
    return grouped(zip(_units(column.take(rows)), rows, strict=True))


@lru_cache(maxsize=32)
def _units(column: Column) -> list[str]:
    try:
        return parsing.units(column)
    except RerootError as error:
        raise _with_options(error, column) from None


def is_early_year(cell: str) -> bool:
    return re.fullmatch(r"-?[0-9]{1,4}", cell) is not None and int(cell) < YEARS[0]


def counts(column: Column) -> np.ndarray | None:
    """Return the one or two counts in each label, as in 4/85, IV-85 or Oct."""

    def of_cell(cell: str) -> list[int]:
        words = re.findall(r"\d{1,9}|[^\W\d_]+", cell)
        named = (word if word.isdecimal() else (period_suffix(word) or "")[1:] for word in words)
        return [int(count) for count in named if count]

    if len(column.cells) < FEWEST_IN_ORDER or len(of_cell(column.cells[0])) not in (1, 2):
        return None
    found = [of_cell(cell) for cell in column.cells]
    return np.array(found) if len(set(map(len, found))) == 1 else None


def month_named(cell: str) -> int:
    """Return the number of the first month that a label names, or 0."""
    suffixes = (period_suffix(word) or "" for word in re.findall(r"[^\W\d_]{3,}", cell))
    return next((int(suffix[1:]) for suffix in suffixes if suffix.startswith("M")), 0)


def _with_options(error: RerootError, column: Column) -> RerootError:
    early = [row for row, cell in enumerate(column.cells) if is_early_year(cell)]
    if early and any(map(is_year, column.cells)):
        return _out_of_range(column, early[0])
    if error.options:
        return error
    if any(_GARBLED.search(cell) and not date_fields(cell) for cell in column.cells):
        remedy = "If its letters are garbled, name the file's code with " + option("encoding")
        return RerootError(error.cause, remedy + ", such as gbk, shift_jis, euc_kr or cp1251.")
    if _runs_forwards_without_gaps(column):
        other = " Or give " + option("date_column", NONE) + ", which reads the rows in their order."
    else:
        other = " Or name another column with " + option("date_column") + "."
    return RerootError(error.cause, error.remedy + other)


def _out_of_range(column: Column, row: int) -> RerootError:
    return RerootError(
        f"{column.quote(row)} is not a date in the years {YEARS[0]} to {YEARS[1]}.",
        "Correct it, or choose a sample within those years with "
        + option("start")
        + " and "
        + option("end")
        + ".",
    )


def _runs_forwards_without_gaps(column: Column) -> bool:
    """Say whether it is safe to read the rows without their dates."""

    def month(cell: str) -> int:
        fields = date_fields(cell)
        return fields.part if fields and fields.kind in ("month", "day") else month_named(cell)

    months = np.array([month(cell) for cell in column.cells])
    if len(months) >= FEWEST_IN_ORDER and months.all():
        return set(np.diff(months) % 12) in ({1}, {3})
    parts = counts(column)
    return parts is not None and (_goes_round(parts) or _goes_round(parts[:, ::-1]))


def _goes_round(parts: np.ndarray) -> bool:
    """Say whether the last count goes round without a skip, and the first rises with each round."""
    values, ranks = np.unique(parts[:, -1], return_inverse=True)
    if parts.shape[1] == 1:
        steps = np.diff(ranks) % len(values)
    else:
        steps = np.diff(parts[:, 0]) % 100 * len(values) + np.diff(ranks)
    return bool((steps == 1).all()) and len(set(np.diff(values))) == 1
