"""Tell apart the releases of a series, in a table that gives each date once for each release."""

import re

from reroot.data.readers.cells import Column, grouped
from reroot.data.readers.layouts.roles import holds_dates
from reroot.errors import RerootError
from reroot.timeline.labels.spellings import ISO_DAY

Groups = dict[tuple[str, ...], list[int]]  # the rows of each series, by its labels

_VALID_FROM = re.compile(r"realtimestart(date)?|valid(ity)?(from|start)")
_VALID_TO = re.compile(r"realtimeend(date)?|valid(ity)?(to|until|end)")


def by_release(groups: Groups, dates: Column, others: list[Column]) -> Groups:
    """Split each series whose dates repeat by the days of release that stand beside them."""
    first, last = (
        next((column for column in others if column.is_named(name)), None)
        for name in (_VALID_FROM, _VALID_TO)
    )
    split: Groups = {}
    for labels, rows in groups.items():
        count = len({dates.cells[row] for row in rows})
        releases: dict[str, list[int]] = {}
        if first and last and count < len(rows):
            releases = _valid_on_each_day(rows, dates, first, last)
        # A few repeated dates are a mistake, and no further release.
        elif 3 * count <= 2 * len(rows) and (days := next(filter(holds_dates, others), None)):
            releases = grouped((days.cells[row], row) for row in rows)
        if 1 < len(releases) < len(rows):
            split |= {(*labels, day): own for day, own in releases.items()}
        else:
            split[labels] = rows
    return split


def _valid_on_each_day(
    rows: list[int], dates: Column, first: Column, last: Column
) -> dict[str, list[int]]:
    """Return the rows that were valid on each day of release.

    A value that a release does not revise keeps its row, which stays valid.
    """
    if not all(ISO_DAY.match(first.cells[row]) for row in rows):
        raise RerootError(
            f"it holds several releases of each date, and {first.quote(rows[0])} is not written "
            "as 1980-01-31.",
            "Write the days of release so, or keep the rows of one release.",
        )
    ends = {row: last.cells[row] if last.cells[row][:1].isdigit() else "9999" for row in rows}
    in_order = sorted(rows, key=first.cells.__getitem__)
    releases = {}
    for day in sorted({first.cells[row] for row in rows}):
        # Of a row that ends on this day and one that starts on it, the later one counts.
        valid = {dates.cells[row]: row for row in in_order if first.cells[row] <= day <= ends[row]}
        releases[day] = sorted(valid.values())
    return releases
