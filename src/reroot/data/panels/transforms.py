"""Logs and differences."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd

from reroot import dates
from reroot.errors import RerootError

Transform = Literal["log", "diff"]


def apply(series: pd.Series, transforms: Iterable[Transform]) -> pd.Series:
    for transform in transforms:
        series = log(series) if transform == "log" else difference(series)
    return series


def log(series: pd.Series) -> pd.Series:
    if (series <= 0).any():
        date = series.index[(series <= 0).argmax()]
        where = (
            f"row {date + 1}" if dates.frequency(series.index) == "undated" else dates.label(date)
        )
        raise RerootError(
            f"{series.name} is {series.loc[date]:g} at {where}, and the log needs values above 0. "
            "Leave out the log, or choose a sample without that value."
        )
    return np.log(series)


def difference(series: pd.Series) -> pd.Series:
    """A change across a gap is missing too; one across a weekend or a holiday is not."""
    present = series.dropna()
    if len(present) < 2:
        raise RerootError(f"{series.name} has too few values to difference. Widen the sample.")
    return present.diff().iloc[1:].where(dates.steps(present.index) == 1)
