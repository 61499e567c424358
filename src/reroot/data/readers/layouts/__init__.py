"""List the series in a table, whether its dates run down, across, or both ways."""

from reroot.data.readers.cells import Candidate, Grid
from reroot.data.readers.layouts import across, down, folded

_DEEPEST_HEADER = 50


def find_series(grid: Grid, date_column: str | None) -> list[Candidate]:
    for top in range(min(len(grid.rows) - 1, _DEEPEST_HEADER)):
        if unfolded := folded.periods_across(grid, top):
            return down.find_series(unfolded, None)
        if date_column is None and (positions := across.date_headings(grid, top)):
            if unfolded := folded.years_across(grid, top, positions):
                return down.find_series(unfolded, None)
            return across.find_series(grid, top, positions)
    return down.find_series(folded.with_years_carried(grid), date_column)
