"""Move a series to a lower frequency, or spread monthly values over days."""

from typing import Literal

import numpy as np
import pandas as pd

from reroot import dates
from reroot.errors import RerootError

Target = Literal["annual", "quarterly", "monthly", "weekly"]
How = Literal["first", "last", "mean", "sum"]

_CODES = {"annual": "Y", "quarterly": "Q", "monthly": "M", "weekly": "W-SUN"}


def aggregate(series: pd.Series, to: Target, how: How) -> pd.Series:
    """Aggregate a series. A week belongs to the period in which it ends; one with a gap is NaN.

    A period at either end is dropped if the series lacks values that `how` would use.
    """
    current, order = dates.frequency(series.index), list(_CODES)
    if current == to:
        return series
    if current == "undated" or (current in order and order.index(current) < order.index(to)):
        raise RerootError(
            f"{series.name} is {current}, so it cannot be aggregated to {to}. Choose a lower "
            "frequency than its own."
        )
    periods = dates.period_ends(series.index).to_period(_CODES[to])
    totals = series.groupby(periods).agg(how)
    absent = dates.missing_dates(series.index, limit=100 * len(series))
    totals = totals.mask(totals.index.isin(dates.period_ends(absent).to_period(_CODES[to])))
    start, end = dates.coverage(series.index)
    if how != "last":
        totals = totals[totals.index.start_time >= start]
    if how != "first":
        totals = totals[totals.index.end_time <= end]
    if to == "weekly":
        return totals.set_axis(totals.index.end_time.normalize())
    return totals


def between_mid_months(monthly: pd.Series, days: pd.DatetimeIndex) -> pd.Series:
    """Interpolate linearly, with each value placed on the 15th. Days beyond the ends get NaN."""
    middles = monthly.index.start_time + pd.Timedelta(days=14)
    values = np.interp(days.to_julian_date(), middles.to_julian_date(), monthly, np.nan, np.nan)
    return pd.Series(values, days, name=monthly.name)
