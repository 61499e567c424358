"""Move a series to a lower frequency, or spread monthly values over days."""

from typing import Literal

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.timeline import Timeline

Target = Literal["annual", "quarterly", "monthly", "weekly"]
How = Literal["first", "last", "mean", "sum"]

_PERIOD_CODES = {"annual": "Y", "quarterly": "Q", "monthly": "M", "weekly": "W-SUN"}
_MONTHS = {"annual": 12, "quarterly": 3}
LOW_TO_HIGH = ["annual", "half-yearly", "quarterly", "monthly", "weekly", "daily", "intraday"]


def aggregate(series: pd.Series, to: Target, how: How, *, skip: bool = False) -> pd.Series:
    """Aggregate a series. A week belongs to the period in which it ends.

    A period with a gap is NaN, unless `skip` takes absent dates as closed days. One at either end
    is dropped if the series lacks values that `how` would use.
    """
    series = series.dropna()
    if len(series) < 2:
        raise RerootError(f"{series.name} has too few values to aggregate.", "Widen the sample.")
    line, code = Timeline.of(series.index), _PERIOD_CODES[to]
    if list(line.frequencies) == [line.frequency] == [to]:
        fiscal = line.names_months and line.names.dtype != f"period[{code}]"
        return series.set_axis(_periods(line, code)) if fiscal else series
    lower = LOW_TO_HIGH[: LOW_TO_HIGH.index(to)]
    if too_low := [
        name for name in (line.frequency, *line.frequencies) if name in (*lower, "undated")
    ]:
        raise RerootError(
            f"{series.name} is {too_low[0]}, so it cannot be aggregated to {to}.",
            "Choose a lower frequency than its own.",
        )
    if line.straddles(_MONTHS.get(to, 1)):
        raise RerootError(
            f"The values of {series.name} are {line.grid.spacing(1)}, which {to} periods do not "
            "hold evenly.",
            "Choose a frequency that does.",
        )
    totals = series.groupby(_periods(line, code)).agg(how)
    if not skip:
        absent = line.unobserved(limit=100 * len(series))
        totals = totals.mask(totals.index.isin(_periods(absent, code)))
    start, end = line.coverage()
    if how != "last":
        totals = totals[totals.index.start_time >= start]
    if how != "first":
        totals = totals[totals.index.end_time <= end]
    if to == "weekly":
        return totals.set_axis(totals.index.end_time.normalize())
    return totals


def _periods(line: Timeline, code: str) -> pd.PeriodIndex:
    return pd.DatetimeIndex(line.closes - np.timedelta64(1, "us")).to_period(code)


def between_mid_months(monthly: pd.Series, days: pd.DatetimeIndex) -> pd.Series:
    """Interpolate linearly, with each value placed on the 15th. Days beyond the ends get NaN."""
    middles = Timeline.of(monthly.index).names.start_time + pd.Timedelta(days=14)
    values = np.interp(days.to_julian_date(), middles.to_julian_date(), monthly, np.nan, np.nan)
    return pd.Series(values, days, name=monthly.name)
