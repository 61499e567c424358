"""Tell a change of frequency from a gap: a longer step that is kept up is a frequency."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reroot.timeline.grids import Grid

# How many equal steps in a row make a frequency. Random gaps seldom give as many. At an end of the
# series, a frequency that has a name needs half as many.
_NAMED_RUN, _OTHER_RUN = 4, 8
_LOOSE = 0.25  # months differ in length by less than this share, and so do weeks with a holiday


class Placed(NamedTuple):
    """Where observations lie on a grid, and what they cover, as in a `Timeline`."""

    grid: Grid
    ticks: np.ndarray
    first: np.ndarray
    last: np.ndarray


def placed(
    grid: Grid,
    ticks: np.ndarray,
    leads: Callable[[np.ndarray], np.ndarray] | None = None,
    kinds: np.ndarray | None = None,
) -> Placed:
    """Give each value of a stretch at a lower frequency the ticks of its whole period.

    A stamp closes its period unless `leads(lengths)` says that it opens one of that length. Steps
    of one of the `kinds` count as equal, as the days from one month to the next do.
    """
    steps = np.diff(ticks)
    if len(steps) == 0 or steps.max() == 1:
        return Placed(grid, ticks, ticks, ticks)
    sustained = _sustained(grid, steps, steps if kinds is None else kinds)
    if not sustained.any():
        return Placed(grid, ticks, ticks, ticks)

    # Any other step belongs to the longer of the frequencies around it if it fits that one.
    known = np.flatnonzero(sustained | (steps == 1))
    rows = np.arange(len(steps))
    before = steps[known[np.maximum(known.searchsorted(rows, "right") - 1, 0)]]
    after = steps[known[np.minimum(known.searchsorted(rows), len(known) - 1)]]
    longer = np.maximum(before, after)
    periods = np.maximum(np.round(steps / longer), 1)
    fits = np.abs(steps - periods * longer) <= (0 if kinds is None else _LOOSE) * longer
    if leads is not None:
        fits |= leads(longer) & (before == longer) & (steps > longer)
    lengths = np.minimum(np.where(fits, longer, np.minimum(before, after)), steps)
    lengths = np.where(fits & (periods == 1) & (kinds is not None), steps, lengths)

    leading = np.zeros(len(steps), bool) if leads is None else leads(lengths)
    behind, ahead = np.where(leading, 0, lengths - 1), np.where(leading, lengths - 1, 0)
    first, last = ticks - np.append(behind[0], behind), ticks + np.append(ahead, ahead[-1])
    return Placed(grid, ticks, first, last)


def _sustained(grid: Grid, steps: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    starts = np.append(0, np.flatnonzero(np.diff(kinds)) + 1)
    counts, sizes = np.diff(starts, append=len(steps)), steps[starts]
    repeated = np.unique(sizes[(counts > 1) & (sizes > 2)])
    named = np.isin(sizes, [size for size in repeated if grid.has_name(int(size))])
    needed = np.where(named, _NAMED_RUN + (sizes == 3), _OTHER_RUN)
    for end in {0, len(starts) - 1}:
        if named[end]:
            needed[end] -= _NAMED_RUN // 2
    return np.repeat((counts >= needed) & (sizes > 1), counts)
