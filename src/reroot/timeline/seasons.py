"""The seasons that observations fall in."""

import numpy as np

from reroot.timeline.grids import Months, months_in
from reroot.timeline.line import Timeline


def seasons_in_a_year(line: Timeline) -> int | None:
    """Return 12 for months, 4 for quarters and so on, or None if the dates have no seasons."""
    grid = line.grid
    if not isinstance(grid, Months) or 12 % grid.step or grid.step == 12:
        return None
    return 12 // grid.step


def seasons(line: Timeline, *, shares: bool) -> dict[str, np.ndarray] | None:
    """Return each season's dummy or, with `shares`, its share of what each value covers."""
    count = seasons_in_a_year(line)
    if count is None or not isinstance(line.grid, Months):
        return None
    first, last = (line.first, line.last) if shares else (line.ticks, line.ticks)
    names = line.grid.names(np.arange(count))
    word = "quarter" if months_in(names) == 3 else "month"

    def share(tick: int) -> np.ndarray:
        covered = (last - tick) // count - (first - 1 - tick) // count
        return covered / (last - first + 1)

    numbers = getattr(names, word)
    return {f"{word} {numbers[tick]}": share(tick) for tick in numbers.argsort()}
