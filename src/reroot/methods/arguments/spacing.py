"""The intervals between observations, and the two ways of making mixed spacing regular."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.kernels.stationarity import coarsen
from reroot.methods.arguments import columns, inputs, options
from reroot.methods.arguments.columns import MIN_OBSERVATIONS, Column
from reroot.methods.arguments.exclusion import Window
from reroot.methods.arguments.observed import Observed

_MIN_PART = 5
_STANDARD = option("variant", "standard")


@dataclass(frozen=True)
class Spaced:
    """A series with its spacing in time.

    `intervals` end at each observation. A flow's value covers the last `lengths` of its interval.
    """

    series: Observed
    flow: bool
    intervals: np.ndarray
    lengths: np.ndarray

    @classmethod
    def evenly(cls, series: Observed, *, flow: bool = False) -> "Spaced":
        ones = np.ones(len(series))
        return cls(series, flow, ones, ones)

    def without_bridges(self) -> "Spaced":
        """Leave out the values that were bridged. Their time joins the next value's interval."""
        bridged = self.series.bridged
        if not bridged.any():
            return self
        intervals = np.diff(self.intervals.cumsum()[~bridged], prepend=0.0)
        lengths = self.lengths[~bridged] if self.flow else intervals
        return Spaced(self.series.without(bridged), self.flow, intervals, lengths)


def observe(
    column: Column, intervals: Any, missing: str, windows: tuple[Window, ...], *, flow: bool
) -> Spaced:
    """Read a series at any spacing, and leave out the values in the `windows`."""
    series = inputs.observe(column, "y").bridging(windows, fill=missing == "interpolate")
    spaced = _spaced(series, column, intervals, missing, flow=flow).without_bridges()
    if intervals is not None or flow:
        return spaced
    scaled = spaced.intervals / spaced.intervals.max()
    return replace(spaced, intervals=scaled, lengths=scaled)


def _spaced(
    series: Observed, column: Column, intervals: Any, missing: str, *, flow: bool
) -> Spaced:
    if intervals is not None:
        if missing == "interpolate":
            raise options.contradiction(option("intervals"), option("missing", missing))
        return _given(series, column, intervals, flow, skip=missing == "skip")
    if missing == "interpolate":
        series = inputs.without_gaps(series, missing)
    line = series.timeline
    if line.consecutive or (missing == "skip" and line.times is not None):
        return Spaced.evenly(series, flow=flow)
    absent = line.absent * (missing != "skip")
    if flow and absent.any() and (line.irregular or line.times is not None):
        raise RerootError(
            f"The flow {series.name} is irregularly spaced, so its dates do not tell how long a "
            "time each value covers.",
            "Give " + option("intervals") + ", with a row without a value for any time left out.",
        )
    if flow and line.times is None:
        lengths = line.lengths / line.lengths.max()
        return Spaced(series, flow, lengths + np.append(0, absent) / line.lengths.max(), lengths)
    distances = line.distances - (line.absent - absent)
    scaled = np.append(distances[0], distances) / distances.max()
    return Spaced(series, flow, scaled, scaled)


def described(spaced: Spaced, *, given: bool, skip: bool) -> str | None:
    """Say how the dates were read, unless they are simply regular."""
    line = spaced.series.timeline
    if given or np.ptp(spaced.intervals) == 0:
        return None
    if line.times is not None or line.irregular:
        return "irregular, as the index gives it"
    text = ", then ".join(line.frequencies) if line.dated else "even"
    if spaced.flow and len(line.frequencies) > 1:
        text += "; each value is the total of its own period"
    if (absent := line.absent.sum()) and not skip:
        text += f"; periods without a value: {absent}"
        if spaced.flow:
            text += ", which no other value includes"
    return text


def ignores_labels(column: Column) -> bool:
    """Say if the rows have uneven whole numbers for labels, which might be meant as times."""
    if not isinstance(column, pd.Series) or column.index.dtype.kind not in "iu":
        return False
    steps = np.diff(column.index.to_numpy(np.int64))
    return bool(0 < steps.min() < steps.max())


def first_part(spaced: Spaced) -> int:
    """Return how many observations come before the one change of frequency."""
    _refuse_missing_periods(spaced, "split")
    intervals = spaced.intervals
    changes = np.flatnonzero(~np.isclose(intervals[1:], intervals[:-1], rtol=1e-3, atol=0)) + 1
    # The step across the change may have a length of its own; it belongs to the second part.
    if len(changes) == 2 and changes[1] == changes[0] + 1:
        changes = changes[:1]
    if len(changes) != 1:
        limit = f"needs one change of frequency, and the intervals change {len(changes)} times"
        raise variant_refusal("split", limit)
    if not _MIN_PART <= changes[0] <= len(intervals) - _MIN_PART:
        raise variant_refusal("split", f"needs {_MIN_PART} observations at each frequency")
    return int(changes[0])


def aggregate(spaced: Spaced) -> Spaced:
    """Bring the series to its longest interval. Incomplete blocks at the ends are dropped."""
    _refuse_missing_periods(spaced, "aggregated")
    series, intervals, flow = spaced.series, spaced.intervals, spaced.flow
    times = intervals.cumsum() / intervals.max()
    times -= times[intervals.argmax()]
    ends = np.flatnonzero(np.abs(times - times.round()) < 1e-6)
    blocks = np.diff([times[0], *times[ends], times[-1]])
    if blocks.max() > 1 + 1e-5 or len(ends) < MIN_OBSERVATIONS:
        raise RerootError(
            option("variant", "aggregated") + " needs intervals that add up to at least "
            f"{MIN_OBSERVATIONS} of the longest one, each whole.",
            "Give them exactly, as 1/12 and not 0.0833, or use " + _STANDARD + ".",
        )
    line = series.timeline[ends]
    line = replace(line, first=line.last - series.timeline.lengths.max() + 1)
    values = coarsen(series.values[None], ends, flow=flow)[0]
    coarse = Observed(series.name, values, line, series.labels[ends], None, series.interpolated)
    whole = not flow or np.isclose(intervals[: ends[0] + 1].sum(), intervals.max())
    return Spaced.evenly(coarse[0 if whole else 1 :], flow=flow)


def variant_refusal(variant: str, limit: str) -> RerootError:
    remedy = "Use " + _STANDARD + ", which has no such limit."
    return RerootError(option("variant", variant) + " " + limit + ".", remedy)


def _refuse_missing_periods(spaced: Spaced, variant: str) -> None:
    if spaced.flow and not np.allclose(spaced.intervals, spaced.lengths, rtol=1e-9, atol=0):
        raise variant_refusal(variant, f"needs all periods of the flow {spaced.series.name}")


def _given(series: Observed, column: Column, intervals: Any, flow: bool, *, skip: bool) -> Spaced:
    try:
        given = np.array(intervals, dtype=float)
        valid = np.asarray(intervals).dtype.kind not in "mM" and given.ndim == 1
    except (TypeError, ValueError):
        valid = False
    if not valid or not (np.isfinite(given) & (given > 0)).all():
        raise RerootError(
            option("intervals") + " must be positive numbers.", "Give one for each observation."
        )
    every = inputs.observe(columns.as_column(intervals, "intervals"), "intervals")
    if every.dated and series.dated:
        rows = every.timeline.names.get_indexer(series.timeline.names)
        if rows.min() < 0:
            absent = series.text(int(rows.argmin()))
            raise RerootError(option("intervals") + f" has no value for {absent}.", "Add it.")
    elif len(given) == len(series) != len(column):
        every, rows = replace(every, values=given), np.arange(len(given))
    elif len(given) == len(column):
        every = inputs.observe(given, "intervals", like=column)
        rows = every.labels.get_indexer(series.labels)
    else:
        raise RerootError(
            f"y has {len(column)} values and " + option("intervals") + f" has {len(given)}.",
            "Give one interval for each observation: its time less that of the one before.",
        )
    lengths = elapsed = every.values[rows]
    if rows[-1] - rows[0] + 1 > len(rows) and not skip:
        elapsed = np.append(lengths[0], np.diff(every.values.cumsum()[rows]))
    if not flow:
        return Spaced(series, flow, elapsed, elapsed)
    # The intervals say how many of the calendar's periods each value is the total of.
    period = np.median(elapsed[1:] / np.diff(series.timeline.last))
    line = series.timeline.covering(np.maximum(np.round(lengths / period), 1).astype(np.int64))
    return Spaced(replace(series, timeline=line), flow, elapsed, lengths)
