"""Check a series against what the catalog knows of it."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.catalog import SeriesInfo
from reroot.data.store.records import Span
from reroot.errors import RerootError

# A month's mean rate lies this close to its landmark, as a share of it.
_LANDMARK_TOLERANCE = 0.05
# Weekly and daily dates need not fall on the first or last day of the paper's sample.
_SLACK = timedelta(days=7)
# An archived series ends some time before the day of its vintage.
_PUBLICATION_LAG = timedelta(days=366)


def tidy(frame: pd.DataFrame) -> pd.DataFrame:
    """Drop the empty rows that are not gaps: at both ends, on closed days, and off the calendar."""
    present = np.flatnonzero(frame.notna().any(axis=1))
    if len(present) == 0:
        raise RerootError("it holds no values")
    observed = frame.iloc[present]
    line = timeline.Timeline.of(observed.index)
    if line.frequency == "trading-day":
        return observed
    trimmed = frame.iloc[present[0] : present[-1] + 1]
    if isinstance(frame.index, pd.DatetimeIndex) and len(observed) < len(trimmed):
        dates = timeline.Timeline.of(trimmed.index)
        if dates.frequency != line.frequency and len(observed) > len(trimmed) / 2:
            return trimmed[trimmed.index.isin(line.filled().stamps)]
    return trimmed if line.dated else trimmed.reset_index(drop=True)


def check(frame: pd.DataFrame, info: SeriesInfo) -> None:
    """Refuse another frequency, a rate quoted the other way round, and impossible values."""
    found = timeline.Timeline.of(frame.index).frequency
    # A market's rates may come with a few weekend dates, or with weekends filled in.
    accepted = ("trading-day", "daily") if info.frequency == "trading-day" else (info.frequency,)
    if info.frequency and found not in accepted:
        raise RerootError(f"its values are {found}, not {info.frequency}")
    if info.landmarks and _inverted(frame, info):
        raise RerootError(f"it is quoted the other way round, not in {info.unit}")
    outside = _outside(frame, info)
    if outside.any():
        row, column = np.argwhere(outside)[0]
        raise RerootError(
            f"its value for {timeline.label(frame.index[row])}, {frame.iat[row, column]:g}, is not "
            f"plausible (unit: {info.unit or 'none'}; bounds in sources.yaml: {info.bounds})"
        )


def require_end_of_sample(frame: pd.DataFrame, info: SeriesInfo, as_of: date | None) -> None:
    """Refuse a reply that ends before the paper's sample does, since it was probably cut off."""
    if info.sample is None:
        return
    end = timeline.parse(info.sample[1]).end_time
    if as_of:
        end = min(end, pd.Timestamp(as_of - _PUBLICATION_LAG))
    if timeline.Timeline.of(frame.index).closes[-1] < end - _SLACK:
        last = timeline.label(frame.index[-1])
        raise RerootError(f"it stops at {last}, short of {_sample_in_words(info.sample)}")


def shortfall(frame: pd.DataFrame, info: SeriesInfo) -> str:
    """Say that a series starts too late for the paper's sample or has a gap in it, or return ""."""
    if info.sample is None:
        return ""
    sample, start = _sample_in_words(info.sample), timeline.parse(info.sample[0]).start_time
    if timeline.Timeline.of(frame.index).moments[0] > start + _SLACK:
        return f"it starts at {timeline.label(frame.index[0])}, too late for {sample}"
    inside = _in_sample(frame, info)
    gaps = timeline.Timeline.of(inside.index).gaps(limit=1) if len(inside) else []
    return f"it has a gap at {timeline.label(gaps[0])}, within {sample}" if len(gaps) else ""


def loss(frame: pd.DataFrame, info: SeriesInfo, before: Span) -> str:
    """Say how a series is shorter than an earlier copy that had the span `before`, or return "".

    A later start is a loss unless it lies before the paper's sample and the end gains as much.
    """
    if not timeline.is_dated(frame.index) or before[0] == "0":
        return ""  # positions, not dates
    first, last = (timeline.label(frame.index[row]) for row in (0, -1))
    start, old_start = (timeline.parse(label).start_time for label in (first, before[0]))
    end, old_end = (timeline.parse(label).end_time for label in (last, before[1]))
    if end < old_end:
        return f"it ends in {last}, and the stored copy in {before[1]}"
    cuts_sample = info.sample and start > timeline.parse(info.sample[0]).start_time + _SLACK
    if start > old_start + _SLACK and (cuts_sample or end - start < old_end - old_start):
        return f"it starts in {first}, and the stored copy in {before[0]}"
    return ""


def count_in_sample(frame: pd.DataFrame, info: SeriesInfo) -> int:
    return len(_in_sample(frame, info))


def _in_sample(frame: pd.DataFrame, info: SeriesInfo) -> pd.DataFrame:
    return timeline.between(frame.dropna(how="all"), *(info.sample or ()))


def _sample_in_words(sample: Span) -> str:
    return "the paper's sample, {} to {}".format(*sample)


def _outside(frame: pd.DataFrame, info: SeriesInfo) -> np.ndarray:
    low, high = info.bounds or (-np.inf, np.inf)
    values = frame.to_numpy()
    return (values < low) | (values > high) | np.isinf(values)


def _inverted(frame: pd.DataFrame, info: SeriesInfo) -> bool:
    """Say whether an exchange rate is quoted the other way round.

    The bounds show that for the yen. A rate near one, like the euro's, needs the landmarks.
    """
    if _outside(frame, info).any() and not _outside(1 / frame, info).any():
        return True
    rates = frame.iloc[:, 0]
    means = [timeline.between(rates, month, month).mean() for month in info.landmarks]
    products = (pd.Series(means, dtype=float) * list(info.landmarks.values())).dropna()
    return len(products) > 0 and bool(((products - 1).abs() < _LANDMARK_TOLERANCE).all())
