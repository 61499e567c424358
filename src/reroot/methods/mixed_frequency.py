"""Place high-frequency covariates in the periods of y."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reroot import dates
from reroot.errors import RerootError
from reroot.methods import inputs
from reroot.methods.inputs import Observed


@dataclass(frozen=True)
class Mixed:
    """`ends[t]` counts the covariates' values up to the end of period t; `ratio` is m."""

    y: Observed
    x: list[Observed]
    ends: np.ndarray
    ratio: int


def align(y: Any, x: Any, missing: str) -> Mixed:
    column, others = inputs.as_column(y, "y"), inputs.as_columns(x, "x")
    slow = inputs.observe(column, "y")
    fast = [inputs.observe(*pair) for pair in zip(others, inputs.roles(len(others)), strict=True)]
    if any(series.dated != slow.dated for series in fast):
        raise RerootError("Only one of y and x has dates. Give both a date index, or neither.")
    if slow.dated:
        opens, closes = _bounds(slow)
        fast = [_within(s, dates.period_ends(s.index), opens[0], closes[-1]) for s in fast]
    else:
        ratio = _ratio_of_lengths(len(column), {len(other) for other in others})
    if len(fast) > 1:
        fast = inputs.align(fast, missing)

    if slow.dated:
        stamps, reach = dates.period_ends(fast[0].index), dates.coverage(fast[0].index)[1]
    else:
        stamps = fast[0].index
        closes, reach = (slow.index + 1) * ratio - 1, stamps[-1]
    # A period counts if the covariates have begun by its end, and go on to its end.
    covered = (closes >= stamps[0]) & (closes <= reach)
    if covered.sum() < inputs.MIN_OBSERVATIONS:
        raise RerootError(
            f"{fast[0].name} covers {covered.sum()} whole periods of {slow.name}. Give series that "
            f"overlap in at least {inputs.MIN_OBSERVATIONS} periods."
        )
    slow = inputs.without_gaps(slow[covered], missing)
    fast = [inputs.without_gaps(s, missing) for s in fast]
    if slow.dated:
        stamps, closes = dates.period_ends(fast[0].index), _bounds(slow)[1]
    else:
        stamps, closes = fast[0].index, (slow.index + 1) * ratio - 1
    ends = stamps.searchsorted(closes, side="right")

    ratio = int(np.bincount(np.diff(ends)).argmax())
    if ratio < 2:
        raise RerootError(
            f"{fast[0].name} is not observed more often than {slow.name}. Use cadf for covariates "
            "of the same frequency; mcadf needs x at the higher one."
        )
    return Mixed(slow, [series[: ends[-1]] for series in fast], ends, ratio)


def _bounds(y: Observed) -> tuple[pd.DatetimeIndex, pd.DatetimeIndex]:
    """Return where each period opens and closes. A week or day closes with the day of its date."""
    if isinstance(y.index, pd.PeriodIndex):
        return y.index.start_time, y.index.end_time
    closes = y.index
    if dates.frequency(y.index) != "intraday":
        closes = closes.to_period("D").end_time
    return closes.insert(0, closes[0] - (closes[1] - closes[0]))[:-1], closes


def _within(x: Observed, stamps: pd.Index, start: pd.Timestamp, end: pd.Timestamp) -> Observed:
    """Cut x to y's span, and one value beyond, which shows that the last period is whole."""
    part = x[stamps.searchsorted(start) : stamps.searchsorted(end, side="right") + 1]
    if len(part) < inputs.MIN_OBSERVATIONS:
        raise RerootError(
            f"{x.name} runs from {x.text(0)} to {x.text(-1)} and has {len(part)} values in the "
            "span of y. Give series that overlap."
        )
    return part


def _ratio_of_lengths(length: int, others: set[int]) -> int:
    longer = max(others)
    if len(others) > 1 or longer % length:
        raise RerootError(
            f"y has {length} values and x has {longer}, which is not a whole multiple. Give x the "
            "same number of values for each of y's, or give both a date index."
        )
    return longer // length
