"""Tables with a row for each series, under a row of dates."""

import re
from contextlib import suppress

import numpy as np

from reroot.data.readers.cells import Candidate, Column, Grid
from reroot.data.readers.layouts.labels import aliases, distinguishing
from reroot.data.readers.values.dating import is_early_year
from reroot.data.readers.values.numbers import is_number
from reroot.errors import RerootError
from reroot.timeline import Timeline
from reroot.timeline.labels import parsing
from reroot.timeline.labels.damage import FEWEST_IN_ORDER, is_in_order
from reroot.timeline.labels.spellings import Labels, date_fields, is_date, is_year

_FEWEST = 3
_DECIMAL_YEAR = re.compile(r"(1[5-9]|2[01])\d\d[.,]\d+")


def may_be_date(cell: str) -> bool:
    return bool(date_fields(cell) or _DECIMAL_YEAR.fullmatch(cell))


def date_headings(grid: Grid, top: int) -> list[int]:
    """Return the positions of the dates, if row `top` is a row of them."""
    row, below = grid.rows[top], grid.rows[top + 1 : top + 11]
    dates = {position: cell for position, cell in enumerate(row) if may_be_date(cell)}
    if len(dates) < _FEWEST or not below:
        return []
    numbers = [cell for cell in dates.values() if not is_date(cell)]
    if len(dates) - len(numbers) >= _FEWEST:
        # Years may stand among quarters and months.
        is_distinct = len(set(map(date_fields, dates.values()))) == len(dates)
        is_header = is_distinct and all(map(_is_a_year, numbers))
    else:
        is_header = _count_time(grid, top, list(dates.values()))
    if not is_header:
        return []
    others = [cell for position, cell in enumerate(row) if position not in dates]
    if len(dates) >= FEWEST_IN_ORDER:  # the long series of historians start with the year 1
        others = [cell for cell in others if not is_early_year(cell)]
    has_values = any(map(is_number, others))
    positions = [position for position in range(min(dates), max(dates) + 1) if row[position]]
    is_dated_down = any(is_date(below[0][position]) for position in positions) or (
        2 * sum(is_date(later[0]) for later in below) > len(below)
    )
    return [] if has_values or is_dated_down else positions


def find_series(grid: Grid, top: int, positions: list[int]) -> list[Candidate]:
    def cells(row: int) -> Column:
        found = [grid.rows[row][position] for position in positions]
        return Column(found, "", [grid.lines[row]] * len(found), grid.line_word)

    body = [n for n in range(top + 1, len(grid.rows)) if any(map(is_number, cells(n).cells))]
    header = grid.rows[top]
    places = [*range(positions[0])] or range(positions[-1] + 1, len(header))
    labels = [grid.column(place, header[place], body) for place in places]
    labels.sort(key=lambda label: all(map(is_number, label.cells)))  # words before line numbers
    keys = distinguishing(labels) or labels[:1]
    dates = cells(top)
    return [
        Candidate(
            ",".join(key.cells[number] for key in keys) or "value",
            aliases(label.cells[number] for label in labels),
            dates,
            cells(row),
        )
        for number, row in enumerate(body)
    ]


def _is_a_year(cell: str) -> bool:
    return (field := date_fields(cell)) is not None and field.kind == "year"


def _count_time(grid: Grid, top: int, cells: list[str]) -> bool:
    """Say whether a row of numbers counts up or down as years or months do."""
    whole = [int(cell[:4]) for cell in cells if cell[:4].isdecimal()]
    if whole in (sorted(whole), sorted(whole)[::-1]):  # which spares most rows of values the rest
        with suppress(RerootError):
            index = parsing.parse(Labels(cells)).index
            if is_in_order(index) and index.is_unique:
                line = Timeline.of(index.sort_values())
                if np.mean(line.absent == 0) >= 0.75 and line.grid.has_name(1):
                    return True
    if not all(map(_is_a_year, cells)) or is_year(grid.rows[top][0]):
        return False
    # Years that skip or carry a footnote, in the first row that is as wide as the table.
    years = [field.year for field in map(date_fields, cells) if field]
    steps = set(np.diff(years))
    is_first = all(sum(map(bool, row)) < len(cells) for row in grid.rows[:top])
    return is_first and (steps <= set(range(1, 11)) or steps <= set(range(-10, 0)))
