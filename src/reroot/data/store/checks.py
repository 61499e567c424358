"""Hold a series against what the catalog knows of it, before it is stored."""

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.catalog import SeriesInfo
from reroot.errors import RerootError

# A month's mean rate lies this close to its landmark, as a share of it.
_LANDMARK_TOLERANCE = 0.05


def tidy(frame: pd.DataFrame) -> pd.DataFrame:
    """Drop empty rows at both ends, and closed days: sources differ in listing those."""
    present = np.flatnonzero(frame.notna().any(axis=1))
    if len(present) == 0:
        raise RerootError("it holds no values")
    observed = frame.iloc[present]
    if timeline.Timeline.of(observed.index).frequency == "trading-day":
        return observed
    trimmed = frame.iloc[present[0] : present[-1] + 1]
    undated = not timeline.Timeline.of(frame.index).dated
    return trimmed.reset_index(drop=True) if undated else trimmed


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


def _outside(frame: pd.DataFrame, info: SeriesInfo) -> np.ndarray:
    low, high = info.bounds or (-np.inf, np.inf)
    values = frame.to_numpy()
    return (values < low) | (values > high) | np.isinf(values)


def _inverted(frame: pd.DataFrame, info: SeriesInfo) -> bool:
    """Bounds settle the yen; a rate near one, like the euro's, needs the landmarks."""
    if _outside(frame, info).any() and not _outside(1 / frame, info).any():
        return True
    rates = frame.iloc[:, 0]
    means = [timeline.between(rates, month, month).mean() for month in info.landmarks]
    products = (pd.Series(means, dtype=float) * list(info.landmarks.values())).dropna()
    return len(products) > 0 and bool(((products - 1).abs() < _LANDMARK_TOLERANCE).all())
