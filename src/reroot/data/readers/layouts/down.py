"""Tables with a row for each date: one series to a column, or many stacked under their codes."""

import re
from dataclasses import replace

from reroot.data.readers.cells import Candidate, Column, Grid, grouped
from reroot.data.readers.layouts.beside import side_by_side
from reroot.data.readers.layouts.date_column import find_dates
from reroot.data.readers.layouts.labels import aliases, distinguishing, spelt_alike
from reroot.data.readers.layouts.releases import by_release
from reroot.data.readers.layouts.roles import (
    counts_rows,
    is_side_column,
    names_series,
    names_units,
    role,
)
from reroot.data.readers.layouts.tables import find_columns
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.errors import RerootError
from reroot.timeline.labels.words import fold, period_suffix

_BESIDE = "It stands beside another table, and its dates are those of column {}."


def find_series(grid: Grid, date_column: str | None) -> list[Candidate]:
    columns = find_columns(grid)
    tables = [] if date_column else side_by_side(columns)
    if not tables:
        return _candidates(columns, date_column)
    return [
        replace(one, remark=_BESIDE.format(dates.number)) if number else one
        for number, (dates, table) in enumerate(tables)
        for one in _candidates(table, str(dates.number))
    ]


def _candidates(columns: list[Column], date_column: str | None) -> list[Candidate]:
    dates, others = find_dates(columns, date_column)
    numeric = [column for column in others if any(map(is_number, set(column.cells)))]
    is_numeric = set(numeric)
    others = [column if column in is_numeric else spelt_alike(column) for column in others]
    observed = [column for column in others if role(column) == "obsvalue"]
    keys = _keys(dates, others, numeric, bool(observed)) if dates else []
    keys = keys or _named_keys(others, numeric, bool(observed))
    values = observed or _value_columns(
        [column for column in numeric if column not in keys], columns[0], dates is not None
    )
    offered = set(values)
    labels = [column for column in others if column not in offered]
    units = [column for column in labels if names_units(column)]
    every_row = range(len((dates or columns[0]).cells))
    groups = grouped((tuple(key.cells[row] for key in keys), row) for row in every_row)
    if dates:
        groups = by_release(groups, dates, others)
    # A column of text can be asked for too, so that the refusal names its first bad cell.
    readable = others if len(groups) == 1 else list(dict.fromkeys(values + numeric))

    candidates = []
    for codes, rows in groups.items():
        its_dates = dates.take(rows) if dates else None
        constant = aliases(
            one.cells[rows[0]] for one in labels if len(set(one.take(rows).cells)) == 1
        )
        unit = frozenset(one.cells[row] for one in units for row in rows)
        for column in readable:
            is_only = values == [column]
            heading = column.name or ("value" if is_only else column.title)
            name = ",".join(codes if codes and is_only else (*codes, heading))
            # A small number over a column is a code or a count, and would pass for its place.
            above = (cell for cell in column.above if not re.fullmatch(r"\d{1,3}", cell))
            known = constant | {heading, str(column.number), *above}
            cells, on_request, label = column.take(rows), column not in offered, ",".join(codes)
            candidates.append(Candidate(name, known, its_dates, cells, on_request, label, unit))
    return candidates


def _value_columns(numeric: list[Column], first: Column, is_dated: bool) -> list[Column]:
    plain = [column for column in numeric if not is_side_column(column)] or (
        [] if is_dated else numeric
    )
    return [one for one in plain if not counts_rows(one, one is first, is_dated)] or plain


def _named_keys(others: list[Column], numeric: list[Column], is_sdmx: bool) -> list[Column]:
    """Return the labels of series that follow one another, which no repeated date gives away."""
    labels = [one for one in others if names_series(one) and (is_sdmx or one not in numeric)]
    return distinguishing(labels)


def _keys(
    dates: Column, others: list[Column], numeric: list[Column], is_sdmx: bool
) -> list[Column]:
    """Return the columns that tell apart the series stacked in a long table."""
    before = [column for column in others if column.number < dates.number]
    if is_sdmx:
        dimensions = [one for one in before if role(one) not in ("action", "obsvalue")]
        if keys := distinguishing(dimensions):
            return keys
    if 3 * len(set(dates.cells)) > 2 * len(dates.cells):
        return []  # a few repeated dates are a mistake, not another series
    labels = [
        column
        for column in others
        if (column in before or column not in numeric or fold(column.name).endswith(("id", "code")))
        and not is_side_column(column)
        and not all(map(is_missing, column.cells))
        and 2 * len(set(column.cells)) <= len(column.cells)
    ]
    keys = distinguishing(labels, dates)
    for key in keys:
        if len(set(key.cells)) >= 4 and all(map(period_suffix, set(key.cells))):
            raise RerootError(
                f"{key.quote(0)} is a part of {dates.quote(0)}, which is not a calendar year.",
                "Give each value a date such as 1980-04.",
            )
    return keys
