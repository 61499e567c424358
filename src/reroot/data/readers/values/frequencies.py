"""Keep the rows of one frequency, in a table that may hold several."""

from typing import get_args

from reroot import timeline
from reroot.data.readers.cells import Candidate, Column
from reroot.data.readers.options import Frequency, ReadOptions
from reroot.data.readers.values.dating import parse_dates, rows_by_unit
from reroot.data.readers.values.numbers import DASHES, is_missing
from reroot.errors import RerootError, joined, option


def of_one_frequency(candidate: Candidate, options: ReadOptions) -> Candidate:
    """Return the series at the frequency that is asked for, or at its only one."""
    wanted = options.frequency
    if candidate.dates is None:
        if wanted:
            raise RerootError("it has no dates.", "Drop " + option("frequency") + ".")
        return candidate
    groups = _filled_rows_by_unit(candidate.dates, candidate.values)
    if wanted is None and len(groups) > 1:
        groups.pop("summary", None)
    if not groups:
        return candidate
    parts = [candidate.take(rows) for rows in groups.values()]
    if wanted is None and len(parts) == 1:
        return parts[0]
    if wanted is None and min(map(len, groups.values())) == 1:
        return candidate  # a slip more likely than a series, which reading the dates refuses
    found = [(_frequency(part, options), part) for part in parts]
    fitting = [part for name, part in found if name == wanted]
    if len(fitting) == 1:
        return fitting[0]
    if fitting or len({name for name, _ in found}) < len(found):
        return candidate  # one frequency in two spellings, which reading the dates refuses
    raise _no_choice(candidate.name, found, wanted)


def has_frequency(candidate: Candidate, options: ReadOptions) -> bool:
    """Say whether a series has the frequency that is asked for.

    A series with unreadable dates may have it, and is refused for those once it is chosen.
    """
    if candidate.dates is None:
        return False
    try:
        groups = _filled_rows_by_unit(candidate.dates, candidate.values).values()
        return any(_frequency(candidate.take(g), options) == options.frequency for g in groups)
    except RerootError:
        return True


def _filled_rows_by_unit(stamps: Column, values: Column) -> dict[str, list[int]]:
    """Leave out units without a value, and rows that hold neither a date nor a value."""
    rows = [
        row for row, cell in enumerate(stamps.cells) if cell or not is_missing(values.cells[row])
    ]
    # A dash at either end may yet be a zero.
    cells = [values.cells[row] for row in rows]
    filled = [k for k, cell in enumerate(cells) if cell in DASHES or not is_missing(cell)]
    rows = rows[filled[0] : filled[-1] + 1] if filled else []
    return {
        unit: group
        for unit, group in rows_by_unit(stamps, rows).items()
        if not all(is_missing(values.cells[row]) for row in group)
    }


def _frequency(part: Candidate, options: ReadOptions) -> str:
    assert part.dates is not None
    index = parse_dates(part.dates, options.date_order).index.unique().sort_values()
    return timeline.Timeline.of(index).frequency.replace("trading-day", "daily")


def _no_choice(
    name: str, found: list[tuple[str, Candidate]], wanted: Frequency | None
) -> RerootError:
    held = ", ".join(
        f"{frequency} ({len(part.dates.cells)} from {part.dates.quote(0)})"
        for frequency, part in found
        if part.dates
    )
    choices = [option("frequency", one) for one, _ in found if one in get_args(Frequency)]
    remedy = "Give " + joined(choices, " or ") + "."
    if wanted is None:
        return RerootError(f"{name!r} has values at several frequencies: {held}.", remedy)
    if len(found) == 1:
        remedy = "Drop " + option("frequency") + ", which picks rows and does not aggregate them."
    return RerootError(f"{name!r} has no {wanted} values, only {held}.", remedy)
