"""Split the columns of a sheet into the tables that stand in it side by side."""

import re

from reroot.data.readers.cells import Column
from reroot.data.readers.layouts.date_column import holds_numeric_dates
from reroot.data.readers.layouts.roles import holds_dates, is_date_name, is_side_column, mostly
from reroot.data.readers.values.numbers import is_number
from reroot.timeline.labels.spellings import date_fields
from reroot.timeline.labels.words import fold


def side_by_side(columns: list[Column]) -> list[tuple[Column, list[Column]]]:
    """Return each table with its dates, or nothing if all columns belong to one table."""
    dated = [n for n, one in enumerate(columns) if holds_dates(one) or holds_numeric_dates(one)]
    if len(dated) < 2:
        return []
    valued = {
        n
        for n, one in enumerate(columns)
        if n not in dated and mostly(one, is_number) and not is_side_column(one)
    }
    dates, edges = [dated[0]], [0]
    for place in dated[1:]:
        # The first column after an empty one. Without such, a table begins with its dates.
        between = range(dates[-1] + 1, place + 1)
        edge = max((n for n in between if columns[n].number > columns[n - 1].number + 1), default=0)
        begins = edge or place
        have_values = any(edges[-1] <= n < begins for n in valued) and max(valued) >= begins
        if have_values and _has_own_dates(columns[place], columns[dates[-1]], bool(edge)):
            dates.append(place)
            edges.append(begins)
    spans = zip(dates, edges, [*edges[1:], None], strict=True)
    return [(columns[n], columns[a:b]) for n, a, b in spans] if len(dates) > 1 else []


def _has_own_dates(column: Column, previous: Column, is_set_off: bool) -> bool:
    """Tell another table's dates from this table's year, or from its days of release."""
    heading, other = (re.sub(r"\d+$", "", fold(one.name)) for one in (column, previous))
    # "GDP date" and "CPI date" are two tables, but "date" and "release date" are one.
    are_qualified = all("date" in each and each != "date" for each in (heading, other))
    if heading == other or (are_qualified and not _repeats(column)):
        return True
    if is_set_off:
        return len(set(column.cells) - {""}) > 1
    years, others = ([f.year for f in map(date_fields, c.cells) if f] for c in (column, previous))
    if years == others or _repeats(column):
        return False
    fewer, more = sorted((len(set(years)), len(set(others))))
    return not heading or is_date_name(heading) or more > 1.5 * fewer + 1


def _repeats(column: Column) -> bool:
    filled = [cell for cell in column.cells if cell]
    return len(set(filled)) < 0.9 * len(filled)
