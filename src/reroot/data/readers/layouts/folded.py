"""Tables that give the year in one place and the month or quarter in another."""

import re
from itertools import pairwise

import numpy as np

from reroot.data.readers.cells import Grid, evenly_chosen
from reroot.data.readers.layouts.roles import YEAR_NAME
from reroot.data.readers.values.numbers import is_number
from reroot.errors import RerootError
from reroot.timeline.labels.sequences import fiscal_years
from reroot.timeline.labels.spellings import date_fields, is_date, is_year
from reroot.timeline.labels.words import fold, is_yearly_figure, period_suffix

_SUMMARY = "M13"
_TWO_YEARS = re.compile(r"\D{0,3}\d{4} ?[-/–] ?(\d\d){1,2}(?![-/\d])")


def periods_across(grid: Grid, top: int) -> Grid | None:
    """Give each month or quarter of a table with a row for each year a row of its own."""
    below = grid.rows[top + 1 : top + 4]
    cells = [cell for row in below for cell in row[:-4]]
    if not any(is_year(cell) or _TWO_YEARS.match(cell) for cell in cells):
        return None  # which spares most files the loading of the names of months
    periods = _period_headings(grid.rows[top])
    first = min(periods, default=0)
    years = next((k for k in range(first) if any(is_year(row[k]) for row in below)), None)
    if years is None:
        if first and fiscal_years([row[first - 1] for row in below]):
            raise RerootError(
                f"the months or quarters on {grid.line_word} {grid.lines[top]} are those of "
                "fiscal years, so their calendar years are unclear.",
                "Give each value a row, with a date such as 1980-04.",
            )
        return None
    for position, cell in enumerate(grid.rows[top]):
        if position > first and is_yearly_figure(cell) and _SUMMARY not in periods.values():
            periods[position] = _SUMMARY
    ids = [row[1] for row in grid.rows[:top] if fold(row[0]) == "seriesid" and row[1]]
    headings = [*grid.rows[top][:first], "period", ids[0] if ids else "value"]
    headings[years] = "year"
    rows = [(grid.lines[top], headings)]
    for line, row in zip(grid.lines[top + 1 :], grid.rows[top + 1 :], strict=True):
        has_values = any(is_number(row[position]) for position in periods)
        if is_year(row[years]) or (has_values and row[years][:1].isdigit()):
            rows += [(line, [*row[:first], text, row[at]]) for at, text in periods.items()]
    return grid.rebuilt(rows)


def years_across(grid: Grid, top: int, positions: list[int]) -> Grid | None:
    """Give each value a row of its own, in a table with years across and months down."""
    header = grid.rows[top]
    if not all(is_year(header[position]) for position in positions):
        return None
    periods = {row: period_suffix(grid.rows[row][0]) for row in range(top + 1, len(grid.rows))}
    counts = [int(period[1:]) for period in periods.values() if period]
    # Rows for MAR and CZE are countries, and do not count up as months do.
    steps = [abs(after - before) in (1, 3) for before, after in pairwise(counts)]
    if len(set(counts)) < 4 or sum(steps) < 0.75 * len(steps):
        return None
    return grid.rebuilt(
        (grid.lines[row], [header[position][:4] + period, grid.rows[row][position]])
        for position in positions
        for row, period in periods.items()
        if period
    )


def with_headings_joined(grid: Grid) -> Grid:
    """Make one row of dates from a row of years over or under a row of months or quarters."""
    rows: dict[int, list[str]] = dict(enumerate(grid.rows))
    for number, row in enumerate(grid.rows):
        if (first := _first_of_years(row)) is None:
            continue
        for other in (number + 1, number - 1):
            if other in rows and (joined := _joined(grid, number, other, first)):
                rows[number] = joined
                del rows[other]
                break
    if len(rows) == len(grid.rows):
        return grid
    return grid.rebuilt((grid.lines[number], row) for number, row in rows.items())


def with_years_carried(grid: Grid) -> Grid:
    """Write out a column that names each year once: 1980 Nov, Dec, 1981 Jan, Feb."""
    for position in range(min(2, len(grid.rows[0]) - 1) if grid.rows else 0):
        cells = [row[position] for row in grid.rows]
        some = evenly_chosen(cells)
        if 3 * sum(not re.search(r"\d{4}", cell) for cell in some) < len(some):
            continue
        years = {
            n: field.year
            for n, cell in enumerate(cells)
            if (is_year(cell) or is_date(cell)) and (field := date_fields(cell))
        }
        after_years = (cell for n, cell in enumerate(cells) if n - 1 in years and n not in years)
        if not any(map(period_suffix, after_years)):
            continue
        rows, year = [], None
        for n, row in enumerate(grid.rows):
            year = years.get(n, year)
            if n not in years and (suffix := period_suffix(cells[n])):
                if year is None:
                    raise _without_year(grid, n, cells[n])
                row = [*row[:position], f"{year}{suffix}", *row[position + 1 :]]
            rows.append((grid.lines[n], list(row)))
        return grid.rebuilt(rows)
    return grid


def _period_headings(row: list[str]) -> dict[int, str]:
    """Return the months, or else the quarters, that head a table with a row for each year."""
    labels = [cell for cell in row if cell]
    for letter, count in (("M", 12), ("Q", 4)):
        numbered = [str(number + 1) for number in range(count)]
        if labels[1:] == numbered and YEAR_NAME.fullmatch(fold(labels[0])):
            return {row.index(number): letter + number for number in numbered}
    if not 4 <= len(labels) <= 40 or any(map(is_number, labels)):
        return {}
    suffixes = {position: period_suffix(cell) or "" for position, cell in enumerate(row)}
    if {"aug", "avg"} <= set(names := list(map(fold, row))):
        del suffixes[names.index("avg")]  # the average here, though August in Slovenian
    for letter in "MQ":
        found = {position: text for position, text in suffixes.items() if text.startswith(letter)}
        # M1, M2 and M3 alone are money stocks.
        if len(set(found.values())) >= (6 if letter == "M" else 4):
            return found
    return {}


def _first_of_years(row: list[str]) -> int | None:
    """Return where the years start, in a row whose only numbers are years that follow closely."""
    years = {place: int(cell) for place, cell in enumerate(row) if len(cell) == 4 and is_year(cell)}
    if len(set(years.values())) < 2 or any(abs(b - a) > 10 for a, b in pairwise(years.values())):
        return None
    return None if sum(map(is_number, row)) > len(years) else min(years)


def _joined(grid: Grid, years_row: int, labels_row: int, first: int) -> list[str] | None:
    years, labels = grid.rows[years_row], grid.rows[labels_row]
    written = [label for label in labels[first:] if label]
    suffixes = {label: period_suffix(label) for label in written}
    if all(label.isdecimal() and len(label) < 3 for label in written):
        counts = [int(label) for label in written]
        # Numbers are months or quarters if they count round, with one year to each round.
        for letter, count in (("M", 12), ("Q", 4)):
            steps = set(np.diff(counts) % count)
            is_round = max(counts, default=0) == count and steps in ({1}, {count - 1})
            if is_round and len(set(filter(is_year, years))) < len(counts) / 2:
                suffixes = {label: f"{letter}{int(label)}" for label in written}
    if 2 * sum(suffixes[label] is not None for label in written) <= max(len(written), 4):
        return None
    if first and period_suffix(labels[first - 1]):
        raise _without_year(grid, labels_row, labels[first - 1])
    dates, year = [], ""
    for above, label in zip(years[first:], labels[first:], strict=True):
        year = above or year
        suffix = suffixes.get(label) or (_SUMMARY if is_yearly_figure(label) else f" {label}")
        dates.append(year + suffix if label else above)
    return [one or other for one, other in zip(years[:first], labels, strict=False)] + dates


def _without_year(grid: Grid, row: int, label: str) -> RerootError:
    return RerootError(
        f"{label!r} on {grid.line_word} {grid.lines[row]} comes before any year.",
        "Write the year beside each month or quarter.",
    )
