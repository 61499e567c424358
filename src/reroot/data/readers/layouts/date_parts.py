"""Join a date that is spread over columns: year, month or quarter, day, and time of day."""

import re
from dataclasses import replace

import numpy as np

from reroot.data.readers.cells import Column
from reroot.data.readers.layouts.roles import (
    DAY_NAME,
    MONTH_NAME,
    QUARTER_NAME,
    is_date_name,
    mostly,
)
from reroot.timeline.labels.spellings import is_year
from reroot.timeline.labels.words import is_yearly_figure, period_suffix, unit_letter

_UP_TO_TWELVE = re.compile(r"0?\d|1[012]")
_TWO_DIGITS = re.compile(r"\d\d?")
_DAY_OR_WEEK = re.compile(rf"{DAY_NAME.pattern}|week")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm])?")


def joined(dates: Column, others: list[Column]) -> tuple[Column, list[Column]]:
    """Return the whole dates, and the columns that are no part of them."""
    if period := period_column(dates, others):
        day = next((other for other in others if other.is_named(DAY_NAME)), None)
        # The BLS puts each half-year's average among its months.
        kept = [n for n, cell in enumerate(period.cells) if cell not in ("S01", "S02")]
        dates = _with_periods(dates, period, day).take(kept)
        others = [other.take(kept) for other in others if other not in (period, day)]
    clocks = [other for other in others if other.cells and all(map(_CLOCK.fullmatch, other.cells))]
    days_repeat = len(set(dates.cells)) < len(dates.cells)
    if len(clocks) == 1 and days_repeat and len(set(clocks[0].cells)) > 1:
        cells = [f"{day} {time}" for day, time in zip(dates.cells, clocks[0].cells, strict=True)]
        return replace(dates, cells=cells), [other for other in others if other not in clocks]
    return dates, others


def period_column(years: Column, others: list[Column]) -> Column | None:
    """Return the column of months, quarters, halves or weeks that goes with a column of years."""
    if not mostly(years, is_year):
        return None
    repeats = 2 * len(set(years.cells) - {""}) <= len(years.cells)
    months_first = sorted(others, key=lambda other: not other.is_named(MONTH_NAME))
    for other in months_first:
        is_named = is_date_name(other.name)
        # MAR and CZE are countries too.
        may_name = is_named or not other.name or len(set(other.cells)) > 2
        if may_name and mostly(other, period_suffix):
            return other
        may_count = (is_named and not other.is_named(_DAY_OR_WEEK)) or (
            repeats and (not other.name or _counts_round(other, years))
        )
        if may_count and mostly(other, _UP_TO_TWELVE.fullmatch):
            return other
    counts = (other for other in others if repeats and mostly(other, _TWO_DIGITS.fullmatch))
    return next((other for other in counts if unit_letter(other.name)), None)


def _counts_round(column: Column, years: Column) -> bool:
    """Say whether it counts from 1 to 12 once in each year, whatever its heading."""
    months = [int(cell) for cell in column.cells if _UP_TO_TWELVE.fullmatch(cell)]
    steps = set(np.diff(months) % 12)
    is_unique = len(set(zip(years.cells, months, strict=False))) == len(years.cells)
    return steps in ({1}, {11}) and is_unique and len(months) > 12 and min(months) == 1


def _with_periods(years: Column, period: Column, day: Column | None) -> Column:
    joint = "Q" if period.is_named(QUARTER_NAME) else "M" if period.is_named(MONTH_NAME) else None
    cells, year = [], ""
    for row, label in enumerate(period.cells):
        year = years.cells[row].removesuffix(".0") or year  # often written only once
        if not year or not label:  # such as the year's own row, over its months
            cells.append(label or years.cells[row])
            continue
        suffix = "M13" if is_yearly_figure(label) else period_suffix(label)
        suffix = suffix or (joint or unit_letter(period.name) or ":") + label
        is_day = day is not None and suffix[0] in "M:"
        cells.append(f"{year}-{suffix[1:]}-{day.cells[row]}" if day and is_day else year + suffix)
    return replace(years, cells=cells)
