"""Notice dates that another program has changed on their way into the file."""

from datetime import date
from itertools import pairwise

import pandas as pd

from reroot.errors import RerootError
from reroot.timeline.labels.spellings import Fields, Labels

FEWEST_IN_ORDER = 10  # fewer labels can fall into an order or a pattern by chance
# Read as a spreadsheet's, the weekends of these programs' day numbers move to other weekdays.
_MOVED_WEEKENDS: dict[tuple[int, ...], str] = {(0, 6): "Stata or SAS", (0, 1): "R"}


def is_in_order(index: pd.Index) -> bool:
    """Say whether the dates run one way, forwards or backwards."""
    return bool(index.is_monotonic_increasing or index.is_monotonic_decreasing)


def refuse_swapped_days(labels: Labels, fields: list[Fields], index: pd.Index) -> None:
    """Refuse dates that are out of order, and in order once day and month change places.

    A spreadsheet does that to 01/02/1980 in another country, and takes Jan-15 for 15 January.
    """
    if len(index) < FEWEST_IN_ORDER or is_in_order(index):
        return
    always = [(field.year, field.day, field.part) for field in fields]
    where_possible = [
        (field.year, field.day, field.part)
        if max(field.day, field.part) <= 12 and field.kind == "day"
        else (field.year, *sorted((field.day, field.part)))
        for field in fields
    ]
    for swapped in (always, where_possible):
        distinct = sorted(set(swapped))
        if swapped in (distinct, distinct[::-1]):
            rising = [before < after for before, after in pairwise(index)]
            row = rising.index(not rising[0]) + 1
            raise RerootError(
                f"the dates turn back at {labels.quote(row)}, and run in order if day and month "
                "change places. A spreadsheet has probably misread them.",
                "Use the file as it was published, or write the dates as 1980-01-31.",
            )


def refuse_shifted_years(labels: Labels, fields: list[Fields]) -> None:
    """Refuse months or quarters that run on from December to January under one year."""
    count = 4 if fields[0].kind == "quarter" else 12
    steps = [(after.part - before.part) % count for before, after in pairwise(fields)]
    runs_on = max(steps.count(1), steps.count(count - 1)) >= 0.9 * len(steps)
    if len(fields) < FEWEST_IN_ORDER or not runs_on or len(set(fields)) < len(fields):
        return
    for row, (before, after) in enumerate(pairwise(fields), 1):
        if before.year == after.year and {before.part, after.part} == {1, count}:
            raise RerootError(
                f"{labels.quote(row)} follows {labels.cells[row - 1]!r}, so the years are not "
                "calendar years, or do not stand at their first period.",
                "Give each value a date such as 1980-04.",
            )


def refuse_short_years(labels: Labels, fields: list[Fields]) -> None:
    """Refuse years such as 1511, 1512, 1601, which are months that have lost their century."""
    ends = {field.year % 100 for field in fields}
    if len({field.year for field in fields}) > 12 and ends <= set(range(1, 13)):
        raise RerootError(
            f"numbers such as {labels.quote(0)} seem to be a short year and a month.",
            "Write the dates as 1980-01.",
        )


def refuse_other_epoch(labels: Labels, fields: list[Fields]) -> None:
    """Refuse day numbers which, counted as a spreadsheet does, rest on no market's weekend."""
    weekdays = {date(field.year, field.part, field.day).weekday() for field in fields}
    program = _MOVED_WEEKENDS.get(tuple(sorted(set(range(7)) - weekdays)))
    if program and len(fields) >= FEWEST_IN_ORDER:
        raise RerootError(
            f"numbers such as {labels.quote(0)} seem to count days as {program} does.",
            "Write the dates as 1980-01-31.",
        )
