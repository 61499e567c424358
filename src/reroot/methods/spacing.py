"""The intervals between observations, and the two ways of making mixed spacing regular."""

from typing import Any

import numpy as np
import pandas as pd

from reroot import dates
from reroot.errors import RerootError
from reroot.kernels.stationarity import coarsen
from reroot.methods import inputs, options
from reroot.methods.inputs import Observed

_MIN_PART = 5


def observe(y: Any, intervals: Any, missing: str, *, flow: bool) -> tuple[Observed, np.ndarray]:
    """Return the series and the interval that ends at each observation."""
    options.one_of("missing", missing, ("raise", "interpolate"))
    column = inputs.as_column(y, "y")
    series = inputs.observe(column, "y")
    if intervals is not None:
        if missing == "interpolate":
            raise RerootError("intervals contradicts missing='interpolate'. Give only one of them.")
        return series, _given(series, column, intervals, flow)
    if missing == "interpolate":
        series = inputs.without_gaps(series, missing)
    steps = dates.steps(series.index)
    if flow and steps.max() > 1:
        gap = series.describe(dates.missing_dates(series.index, limit=1)[0])
        raise RerootError(
            f"The flow {series.name} has no value for {gap}. If the next value covers the gap, "
            "pass intervals. If it is missing, pass missing='interpolate' or shorten the sample."
        )
    return series, np.append(steps[0], steps) / steps.max()


def first_part(intervals: np.ndarray) -> int:
    """Return how many observations come before the one change of frequency."""
    changes = np.flatnonzero(~np.isclose(intervals[1:], intervals[:-1], rtol=1e-3, atol=0)) + 1
    # The step across the change may have a length of its own; it belongs to the second part.
    if len(changes) == 2 and changes[1] == changes[0] + 1:
        changes = changes[:1]
    if len(changes) != 1:
        raise RerootError(
            f"variant='split' needs one change of frequency, and the intervals change "
            f"{len(changes)} times. Use variant='standard', which takes any spacing."
        )
    if not _MIN_PART <= changes[0] <= len(intervals) - _MIN_PART:
        raise RerootError(
            f"variant='split' needs {_MIN_PART} observations at each frequency. Use 'standard'."
        )
    return int(changes[0])


def aggregate(series: Observed, intervals: np.ndarray, *, flow: bool) -> Observed:
    """Bring the series to its longest interval. Incomplete blocks at the ends are dropped."""
    times = intervals.cumsum() / intervals.max()
    times -= times[intervals.argmax()]
    ends = np.flatnonzero(np.abs(times - times.round()) < 1e-6)
    blocks = np.diff([times[0], *times[ends], times[-1]])
    if blocks.max() > 1 + 1e-5 or len(ends) < inputs.MIN_OBSERVATIONS:
        raise RerootError(
            f"variant='aggregated' needs intervals that add up to at least "
            f"{inputs.MIN_OBSERVATIONS} of the longest one, each whole. Give them exactly, as "
            "1/12 and not 0.0833, or use variant='standard'."
        )
    coarse = series[ends]
    values = coarsen(series.values[None], ends, flow=flow)[0]
    whole = not flow or np.isclose(intervals[: ends[0] + 1].sum(), intervals.max())
    return Observed(series.name, values, coarse.index, coarse.labels)[0 if whole else 1 :]


def _given(series: Observed, column: Any, intervals: Any, flow: bool) -> np.ndarray:
    try:
        given = np.array(intervals, dtype=float)
        valid = np.asarray(intervals).dtype.kind not in "mM" and given.ndim == 1
    except (TypeError, ValueError):
        valid = False
    if not valid or not (np.isfinite(given) & (given > 0)).all():
        raise RerootError("intervals must be positive numbers, one for each observation.")
    every = inputs.observe(intervals if isinstance(intervals, pd.Series) else given, "intervals")
    if not (every.dated and series.dated):
        if len(given) == len(series) != len(column):
            return given
        if len(given) != len(column):
            raise RerootError(
                f"y has {len(column)} values and intervals has {len(given)}. Give one interval for "
                "each observation: its time less that of the one before."
            )
        every = inputs.observe(given, "intervals", like=column)
    rows = every.index.get_indexer(series.index)
    if rows.min() < 0:
        raise RerootError(f"intervals has no value for {series.text(int(rows.argmin()))}. Add it.")
    if rows[-1] - rows[0] + 1 == len(rows):
        return every.values[rows]
    if flow:
        gap = every.text(int(rows[np.argmax(np.diff(rows) > 1)]) + 1)
        raise RerootError(
            f"The flow {series.name} has no value for {gap}. Drop that row and, if the next value "
            "covers it, add its interval to the next."
        )
    return np.append(every.values[rows[0]], np.diff(every.values.cumsum()[rows]))
