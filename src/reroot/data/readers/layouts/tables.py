"""Find the table in a grid: its body and its header, without titles above and notes below."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from reroot.data.readers.cells import Column, Grid, evenly_chosen
from reroot.data.readers.layouts.headers import completed_names, header_row, spread
from reroot.data.readers.layouts.roles import mostly
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.errors import RerootError
from reroot.timeline.labels.spellings import date_fields, is_date, is_year
from reroot.timeline.labels.words import fold

# 3.4x, about 870, inf, #DIV/0!; but not the headings "10y", "Series 1", "CPI 2010", "2010=100".
_MISTYPED = re.compile(
    r"\W?\d+([-/.,．]\d|\d\d)[^\s=]*|[a-z]+ (?![12]\d{3}$)-?\d[\d.,]{2,}|"
    r"[-+]?(?i:inf(inity)?)|#\S+[!?]"
)
_SUMMARY = re.compile(r"(grand)?(total|sum|summe|average|mean)")
_STATISTIC = re.compile(r"(min|max)(imum)?|median|count|variance|sd|std|st(d|andard)?dev\w*")


def find_columns(grid: Grid) -> list[Column]:
    """Return the table's columns. One without a heading has an empty name."""
    rows = [number for number, row in enumerate(grid.rows) if not is_decoration(row)]
    anchor, fits = _anchor([grid.rows[number] for number in evenly_chosen(rows)])
    start, stop = _span([grid.rows[number] for number in rows], anchor, fits)
    above = [row for row in grid.rows[: rows[start]] if not all(map(is_missing, row))]
    header = header_row(above, anchor) or [""] * len(grid.rows[0])
    body = [number for number in rows[start:stop] if grid.rows[number] != header]
    if _lacks_first_name(header, grid, body):
        header = ["", *header[:-1]]
    headings = [spread(row) if row != header else row for row in above]
    columns = [
        replace(
            grid.column(position, " ".join(name.split()).removeprefix("# "), body),
            above=tuple(row[position] for row in headings),
        )
        for position, name in enumerate(completed_names(header, above))
    ]
    _refuse_spilt_cells(columns, grid)
    return [column for column in columns if column.name or any(column.cells)]


def is_decoration(row: list[str]) -> bool:
    """Say whether a row is a comment or a ruled line, which may stand anywhere."""
    return row[0].startswith(("# ", "//", "----", "====")) or (
        row[0].startswith("#") and not any(row[1:]) and " " in row[0]
    )


def has_number_beside(row: list[str], position: int) -> bool:
    return any(map(is_number, row[:position] + row[position + 1 :]))


def _anchor(rows: list[list[str]]) -> tuple[int, Callable[[str], bool]]:
    """Return the column that marks a row as data, and the test for it: dates, else numbers."""
    columns = [evenly_chosen(column, 50) for column in zip(*rows, strict=True)]
    dates = [sum(map(is_date, column)) for column in columns]
    numbers = [sum(map(is_number, column)) for column in columns]
    if not any(numbers) and not any(dates):
        raise RerootError("it holds no numbers.", "Check that it is the right file.")
    counts, fits = (dates, is_date) if 2 * max(dates) > max(numbers) else (numbers, is_number)
    return next(n for n, count in enumerate(counts) if count >= 0.6 * max(counts)), fits


def _span(rows: list[list[str]], anchor: int, fits: Callable[[str], bool]) -> tuple[int, int]:
    """Return the first row of data and the one after the last. A bad row between is kept."""
    marks = [_is_data(row, anchor, fits) for row in rows]
    runs = [list(run) for is_data, run in groupby(range(len(rows)), marks.__getitem__) if is_data]

    def is_observation(row: list[str]) -> bool:
        return fits(row[anchor]) and has_number_beside(row, anchor)

    def is_stray(row: list[str]) -> bool:
        return is_missing(row[anchor]) or is_year(row[anchor])

    # A date or year that stands apart from the table is part of a title or a note.
    kept = [run for run in runs if any(is_observation(rows[n]) for n in run)]
    kept = kept or [run for run in runs if len(run) > 1 or not is_stray(rows[run[0]])]
    if not kept:
        raise RerootError("it holds no table of numbers.", "Check that it is the right file.")
    return kept[0][0], kept[-1][-1] + 1


def _is_data(row: list[str], anchor: int, fits: Callable[[str], bool]) -> bool:
    cell = row[anchor]
    if fits(cell):
        return anchor == 0 or not _labels_a_summary(row[0])
    if fits is is_number and cell and is_missing(cell):
        return True
    if len(cell) > 1 and cell.endswith(":"):
        return False
    # A mistyped date or value must be refused, not dropped as if it were a title or a note.
    beside_number = has_number_beside(row, anchor)
    if beside_number and (any(map(is_number, row[:anchor])) or re.search(r"\d", cell)):
        return not _SUMMARY.match(fold(cell))
    if beside_number and is_missing(cell):
        is_pandas_header = row == ["", "0"]
        return not is_pandas_header and not any(_SUMMARY.match(fold(other)) for other in row)
    return bool(_MISTYPED.fullmatch(cell))


def _labels_a_summary(cell: str) -> bool:
    return cell.endswith(":") or any(kind.fullmatch(fold(cell)) for kind in (_SUMMARY, _STATISTIC))


def _lacks_first_name(header: list[str], grid: Grid, body: list[int]) -> bool:
    """Say whether the first column numbers the rows and has no heading, as R writes it."""
    counted = all(grid.rows[row][0] == str(n) for n, row in enumerate(body, start=1))
    return counted and all(header[:-1]) and not header[-1] and all(grid.rows[body[0]][-1:])


def _refuse_spilt_cells(columns: list[Column], grid: Grid) -> None:
    """Refuse a number beyond the last heading, where an unquoted 3,4 or 1,234 puts one."""
    if grid.usual_decimal != "." or sum(bool(column.name) for column in columns) < 2:
        return
    last = max(position for position, column in enumerate(columns) if column.name)
    for column in columns[last + 1 :]:
        if mostly(column, date_fields):
            continue
        for row, cell in enumerate(column.cells):
            if is_number(cell):
                raise RerootError(
                    f"{column.quote(row)} stands beyond the last heading.",
                    "Put quotes around numbers that hold a comma, or give the column a heading.",
                )
