"""List the series in a grid, whether its dates run down, across, or both ways."""

from collections import defaultdict
from itertools import pairwise

from reroot.data.readers.cells import Candidate, Column, Grid, fold, make_grid
from reroot.data.readers.layouts.roles import counts_rows, find_dates, is_side_column
from reroot.data.readers.layouts.tables import find_columns
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.data.readers.values.spellings import date_fields, is_date, is_year, period_suffix

_DEEPEST_HEADER = 50
_FEWEST_ACROSS = 3


def find_series(grid: Grid, date_column: str | None) -> list[Candidate]:
    for top, (row, below) in enumerate(pairwise(grid.rows[:_DEEPEST_HEADER])):
        if periods := _period_headings(row):
            for years in range(min(periods)):
                if any(is_year(later[years]) for later in grid.rows[top + 1 : top + 4]):
                    return _dates_down(find_columns(_unfolded(grid, top, years, periods)), None)
        positions = _date_headings(row) if date_column is None else []
        if positions and not any(is_date(below[position]) for position in positions):
            return _dates_across(grid, top, positions)
    return _dates_down(find_columns(grid), date_column)


def _period_headings(row: list[str]) -> dict[int, str]:
    """Return the months, or else the quarters, that head a table with a row for each year."""
    labels = [cell for cell in row if cell]
    for letter, count in (("M", 12), ("Q", 4)):
        numbered = [str(number + 1) for number in range(count)]
        if labels[1:] == numbered and fold(labels[0]) == "year":
            return {row.index(number): letter + number for number in numbered}
    if any(map(is_number, labels)):
        return {}
    suffixes = {position: period_suffix(cell) or "" for position, cell in enumerate(row)}
    for letter in "MQ":
        found = {position: text for position, text in suffixes.items() if text.startswith(letter)}
        # M1, M2 and M3 alone are money stocks.
        if len(set(found.values())) >= (6 if letter == "M" else 4):
            return found
    return {}


def _unfolded(grid: Grid, top: int, years: int, periods: dict[int, str]) -> Grid:
    """Give each month or quarter of a year-by-period table a row of its own."""
    ids = [row[1] for row in grid.rows[:top] if fold(row[0]) == "seriesid" and row[1]]
    first = min(periods)
    headings = [*grid.rows[top][:first], "period", ids[0] if ids else "value"]
    headings[years] = "year"
    rows = [(grid.lines[top], headings)]
    for line, row in zip(grid.lines[top + 1 :], grid.rows[top + 1 :], strict=True):
        has_values = any(is_number(row[position]) for position in periods)
        if is_year(row[years]) or (has_values and row[years][:1].isdigit()):
            rows += [(line, [*row[:first], text, row[at]]) for at, text in periods.items()]
    return make_grid(rows, grid.line_word, grid.usual_decimal)


def _date_headings(row: list[str]) -> list[int]:
    """Return the positions of the dates that head a table with a row for each series."""
    fields = {position: field for position, cell in enumerate(row) if (field := date_fields(cell))}
    if len(fields) < _FEWEST_ACROSS or len({field.kind for field in fields.values()}) > 2:
        return []
    if all(is_date(row[position]) for position in fields):
        is_header = len(set(fields.values())) == len(fields)
    else:
        # Numbers can be values, unless they count up or down as years or months do.
        numbers = [row[position] for position in fields]
        is_header = all(cell.isdecimal() for cell in numbers) and {
            int(after) - int(before) for before, after in pairwise(numbers)
        } in ({1}, {-1}, {1, 89}, {-1, -89})
    has_values = any(is_number(cell) for position, cell in enumerate(row) if position not in fields)
    return list(range(min(fields), max(fields) + 1)) if is_header and not has_values else []


def _dates_across(grid: Grid, top: int, positions: list[int]) -> list[Candidate]:
    header = grid.rows[top]
    positions = [position for position in positions if header[position]]

    def across(row: int) -> Column:
        cells = [grid.rows[row][position] for position in positions]
        return Column("", cells, [grid.lines[row]] * len(cells), grid.line_word)

    dates = across(top)
    body = [n for n in range(top + 1, len(grid.rows)) if any(map(is_number, across(n).cells))]
    labels = [grid.column(position, header[position], body) for position in range(positions[0])]
    periods = {row: period_suffix(grid.rows[row][0]) for row in range(top + 1, len(grid.rows))}
    if all(map(is_year, dates.cells)) and len(set(periods.values()) - {None}) >= 4:
        # Years across and months down are one series.
        cells = [
            (grid.lines[row], [f"{year}{period}", value])
            for row, period in periods.items()
            for year, value in zip(dates.cells, across(row).cells, strict=True)
            if period
        ]
        return _dates_down(find_columns(make_grid(cells, grid.line_word, grid.usual_decimal)), None)
    keys = _telling(labels, [""] * len(body)) or labels[:1]
    return [
        Candidate(
            ",".join(key.cells[number] for key in keys) or "value",
            frozenset(label.cells[number] for label in labels),
            dates,
            across(row),
        )
        for number, row in enumerate(body)
    ]


def _dates_down(columns: list[Column], date_column: str | None) -> list[Candidate]:
    dates, others = find_dates(columns, date_column)
    observed = [column for column in others if fold(column.name) == "obsvalue"]
    numeric = [column for column in others if any(map(is_number, set(column.cells)))]
    keys = _keys(dates, others, numeric, bool(observed)) if dates else []
    values = observed or _value_columns(
        [column for column in numeric if column not in keys], columns[0], dates is not None
    )
    offered = set(values)
    labels = [column for column in others if column not in offered]
    groups = defaultdict(list)
    for row in range(len((dates or columns[0]).cells)):
        groups[tuple(key.cells[row] for key in keys)].append(row)
    # A column of text can be asked for too, so that the refusal names its first bad cell.
    readable = others if len(groups) == 1 else list(dict.fromkeys(values + numeric))

    candidates = []
    for codes, rows in groups.items():
        its_dates = dates.take(rows) if dates else None
        constant = {one.cells[rows[0]] for one in labels if len(set(one.take(rows).cells)) == 1}
        for column in readable:
            is_only = values == [column]
            heading = column.name or ("value" if is_only else column.title)
            name = ",".join(codes if codes and is_only else (*codes, heading))
            aliases = frozenset({heading, str(column.number), *column.above, *constant})
            on_request = column not in offered
            candidates.append(Candidate(name, aliases, its_dates, column.take(rows), on_request))
    return candidates


def _value_columns(numeric: list[Column], first: Column, is_dated: bool) -> list[Column]:
    plain = [column for column in numeric if not is_side_column(column)] or (
        [] if is_dated else numeric
    )
    return [one for one in plain if not counts_rows(one, one is first, is_dated)] or plain


def _keys(
    dates: Column, others: list[Column], numeric: list[Column], is_sdmx: bool
) -> list[Column]:
    """Return the columns that tell apart the series stacked in a long table."""
    before = [column for column in others if column.number < dates.number]
    if is_sdmx:
        dimensions = [one for one in before if fold(one.name) not in ("action", "obsvalue")]
        if keys := _telling(dimensions, [""] * len(dates.cells)):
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
    return _telling(labels, dates.cells)


def _telling(labels: list[Column], known: list[str]) -> list[Column]:
    """Keep each label that tells apart some rows which `known` and earlier labels do not."""
    kept: list[Column] = []
    count = len(set(known))
    for label in labels:
        refined = len(set(zip(known, label.cells, *(one.cells for one in kept), strict=True)))
        if refined > count:
            kept.append(label)
            count = refined
    return kept
