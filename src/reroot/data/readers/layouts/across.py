"""Tables with a row for each series, under a row of dates."""

from itertools import pairwise

from reroot.data.readers.cells import Candidate, Column, Grid
from reroot.data.readers.layouts.labels import aliases, telling
from reroot.data.readers.values.numbers import is_number
from reroot.timeline.labels.spellings import date_fields, is_date, is_year

_FEWEST = 3


def date_headings(grid: Grid, top: int) -> list[int]:
    """Return the positions of the dates, if row `top` is a row of them."""
    row, below = grid.rows[top], grid.rows[top + 1 : top + 11]
    fields = {position: field for position, cell in enumerate(row) if (field := date_fields(cell))}
    if len(fields) < _FEWEST or not below:
        return []
    numbers = [row[position] for position in fields if not is_date(row[position])]
    if len(fields) - len(numbers) >= _FEWEST:
        # Years may stand among quarters and months.
        is_header = len(set(fields.values())) == len(fields) and all(map(_is_a_year, numbers))
    else:
        is_header = _count_time(grid, top, [row[position] for position in fields])
    has_values = any(is_number(cell) for position, cell in enumerate(row) if position not in fields)
    positions = [position for position in range(min(fields), max(fields) + 1) if row[position]]
    is_dated_down = any(is_date(below[0][position]) for position in positions) or (
        2 * sum(is_date(later[0]) for later in below) > len(below)
    )
    return positions if is_header and not has_values and not is_dated_down else []


def find_series(grid: Grid, top: int, positions: list[int]) -> list[Candidate]:
    def cells(row: int) -> Column:
        found = [grid.rows[row][position] for position in positions]
        return Column("", found, [grid.lines[row]] * len(found), grid.line_word)

    body = [n for n in range(top + 1, len(grid.rows)) if any(map(is_number, cells(n).cells))]
    header = grid.rows[top]
    places = [*range(positions[0])] or range(positions[-1] + 1, len(header))
    labels = [grid.column(place, header[place], body) for place in places]
    labels.sort(key=lambda label: all(map(is_number, label.cells)))  # words before line numbers
    keys = telling(labels, [""] * len(body)) or labels[:1]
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
    """Numbers can be values, unless they count up or down as years or months do."""
    if all(cell.isdecimal() for cell in cells):
        steps = {int(after) - int(before) for before, after in pairwise(cells)}
        if steps in ({1}, {-1}, {1, 89}, {-1, -89}):
            return True
    if not all(map(_is_a_year, cells)) or is_year(grid.rows[top][0]):
        return False
    # Years that skip or carry a footnote, in the first row that is as wide as the table.
    years = [field.year for field in map(date_fields, cells) if field]
    steps = {after - before for before, after in pairwise(years)}
    is_first = all(sum(map(bool, row)) < len(cells) for row in grid.rows[:top])
    return is_first and (steps <= set(range(1, 11)) or steps <= set(range(-10, 0)))
