"""Samples, logs and differences."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.timeline import Timeline, between, span

Transform = Literal["log", "diff"]


def sample(series: pd.Series, start: Any, end: Any) -> pd.Series:
    """Cut a series to a user's sample, which must hold a value."""
    inside = between(series, start, end)
    if inside.count() == 0:
        raise RerootError(
            f"{series.name} runs from {span(series.index)}, and has no value in the sample.",
            "Check " + option("start") + " and " + option("end") + ", and their order.",
        )
    return inside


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
