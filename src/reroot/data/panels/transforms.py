"""Samples, logs and differences."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.errors import RerootError
from reroot.timeline import Timeline

Transform = Literal["log", "diff"]


def cut(series: pd.Series, start: Any, end: Any, before: int = 0) -> pd.Series:
    """Keep the sample, and as many periods `before` it as its differences need."""
    sample = timeline.between(series, start, end)
    if not before or start is None or sample.empty:
        return sample
    earlier = series[series.index < sample.index[0]].dropna()
    present = pd.concat([earlier, sample.dropna()])
    # A gap before the sample is none of its business: it then starts with fewer differences.
    steps = Timeline.of(present.index).steps[: len(earlier)]
    adjacent = int(np.append(steps[::-1] > 1, True).argmax())
    return pd.concat([earlier.iloc[len(earlier) - min(before, adjacent) :], sample])


def apply(series: pd.Series, transforms: Iterable[Transform], *, skip: bool = False) -> pd.Series:
    for transform in transforms:
        series = log(series) if transform == "log" else difference(series, skip=skip)
    return series


def log(series: pd.Series) -> pd.Series:
    if (series <= 0).any():
        row = int((series <= 0).argmax())
        line = Timeline.of(series.index)
        where = line.label(row) if line.dated else f"row {series.index[row] + 1}"
        raise RerootError(
            f"{series.name} is {series.iloc[row]:g} at {where}, and the log needs values above 0.",
            "Leave out the log, or choose a sample without that value.",
        )
    return np.log(series)


def difference(series: pd.Series, *, skip: bool = False) -> pd.Series:
    """A change across a gap is missing too, unless `skip`; one across closed days is not."""
    present = series.dropna()
    if len(present) < 2:
        raise RerootError(f"{series.name} has too few values to difference.", "Widen the sample.")
    line = Timeline.of(present.index)
    changes = present.diff().iloc[1:].where(skip | (line.steps == 1))
    return changes if line.dated else changes.reindex(series.index[1:])
