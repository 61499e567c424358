"""Run one test on rolling or expanding windows of a sample."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.methods.arguments import columns, inputs
from reroot.methods.arguments.columns import MIN_OBSERVATIONS, Column
from reroot.methods.arguments.declarations import options_of
from reroot.methods.arguments.exclusion import rows_in, windows_of
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions.doubts import DOUBTS, Caution, Check, Checks
from reroot.methods.finishing import Draft, public, quietly, unchecked
from reroot.methods.registry import TESTS, check_call, method_named
from reroot.methods.results import Result
from reroot.methods.rolling_results import WindowResult, WindowResults
from reroot.timeline import stamps


@public
def windows(
    test: Callable[..., Result] | str,
    y: Any,
    x: Any = None,
    *,
    length: int,
    expanding: bool = False,
    step: int = 1,
    **options: Any,
) -> Draft[WindowResults]:
    """Run a test on rolling or expanding windows, to show when its verdict changed.

    Each window is tested as if it were all the data. The p-values are not corrected for looking
    many times: even if the null is true, some windows will usually reject it.

    Parameters
    ----------
    test : function or str
        One of reroot's tests, such as `reroot.adf` or "adf".
    y, x : Series or array
        The data, as the test takes them. The windows run over the sample that they share.
    length : int
        How many values of y the first window holds. Missing and excluded values do not count.
    expanding : bool
        Keep the start fixed, so that the windows grow. Otherwise they all have the same length.
    step : int
        By how many values each window ends later than the one before.
    **options
        The test's own options. Dates and positions refer to the whole series.

    Returns
    -------
    WindowResults
        Its `to_frame()` has a row for each window, and its `plot()` draws the p-values. The
        test's assumptions are checked on the whole sample, and not in each window.

    Examples
    --------
    >>> import numpy as np, reroot
    >>> shocks = np.random.default_rng(0).standard_normal(200)
    >>> calm_then_walk = np.append(shocks[:100], shocks[100:].cumsum())
    >>> found = reroot.windows(reroot.adf, calm_then_walk, length=100, step=100, lags=0)
    >>> found.to_frame()[["start", "end", "pvalue"]].round(1)
       start  end  pvalue
    0      0   99     0.0
    1    100  199     0.4
    """
    method, column = _registered(test), columns.as_column(y, "y")
    covariates = [] if x is None else [x]
    unknown = {key: None for key in options if key not in options_of(method)}
    check_call(method.__name__, unknown, has_covariates=bool(covariates))
    whole = quietly(method, column, *covariates, **options)
    rows = _rows_in_order(column)
    counted = _counted(rows, whole)
    column = _with_parsed_dates(column)

    def data(first: int, last: int) -> list[Any]:
        return [_only(column, rows.values[first : last + 1].astype(int)), *covariates]

    def tested(first: int, last: int) -> WindowResult:
        try:
            result = unchecked(method, *data(first, last), **options)
        except RerootError as error:
            return WindowResult(first, last, refusal=error)
        return WindowResult(first, last, result.stat, result.pvalue, result.lags, result.nobs)

    each = tuple(tested(*span) for span in _spans(counted, length, expanding, step))
    untested = _untested(each, rows)
    shortest = next(window for window in each if not window.refusal)

    def of_first_window() -> Check:
        result = quietly(method, *data(shortest.first, shortest.last), **options)
        yield from _repeated(result, "approximation", "In the first window")

    # Repeat the whole sample's warnings, but ask the first window whether it is long enough.
    checks = Checks(**{doubt: _repeated(whole, doubt, "On the whole sample") for doubt in DOUBTS})
    found = WindowResults(whole, rows, each, length, expanding)
    return Draft(found, checks.plus(approximation=of_first_window(), untested=untested))


def _registered(test: Any) -> Callable[..., Result]:
    method = method_named(test) if isinstance(test, str) else test
    if method not in TESTS.values():
        raise RerootError(
            f"windows runs one of reroot's tests, and {getattr(test, '__name__', test)} is none.",
            f"Choose from {', '.join(TESTS)}, and give its options as keywords.",
        )
    return method


def _rows_in_order(y: Column) -> Observed:
    """Return the numbers of the rows in which y has a value, as a series with the same dates."""
    numbers = np.where(np.isnan(columns.numbers(y, "y")), np.nan, np.arange(len(y)))
    return inputs.observe(pd.Series(numbers, y.index) if isinstance(y, pd.Series) else numbers, "y")


def _counted(rows: Observed, whole: Result) -> list[int]:
    """List the values that lie in the sample that the test used, and are not excluded."""
    sample = whole.to_dict()
    used = rows_in(windows_of((sample["start"], sample["end"])), rows.timeline)
    excluded = rows_in(windows_of(sample.get("excluded")), rows.timeline)
    return np.flatnonzero(used & ~excluded).tolist()


def _spans(counted: list[int], length: int, expanding: bool, step: int) -> list[tuple[int, int]]:
    """Return the first and last value of each window."""
    values = len(counted)
    if not MIN_OBSERVATIONS <= length <= values:
        raise RerootError(
            option("length", length) + f" does not fit a sample of {values} values.",
            f"Give from {MIN_OBSERVATIONS} to {values}.",
        )
    if step < 1:
        raise RerootError(option("step", step) + " would repeat one window.", "Give 1 or more.")
    stops = range(length, values + 1, step)
    return [(counted[0 if expanding else stop - length], counted[stop - 1]) for stop in stops]


def _with_parsed_dates(y: Column) -> Column:
    """Turn dates that are given as text into pandas' own, so that no window parses them again."""
    if not isinstance(y, pd.Series):
        return y
    read = stamps.read(y.index)
    return y.set_axis(read.index) if read.dated and read.months is None else y


def _only(y: Column, rows: np.ndarray) -> Column:
    """Return y with NaN outside `rows`. Unlike a slice, it keeps its positions and its pairing."""
    values = np.full(len(y), np.nan)
    values[rows] = columns.numbers(y, "y")[rows]
    if not isinstance(y, pd.Series):
        return values
    window = pd.Series(values, y.index, name=y.name)
    window.attrs = y.attrs
    return window


def _untested(each: tuple[WindowResult, ...], rows: Observed) -> list[Caution]:
    """Warn of the windows that the test refused, and refuse if those are all."""
    refusals = [
        window.refusal.at(f"{rows.text(window.first)} to {rows.text(window.last)}")
        for window in each
        if window.refusal
    ]
    if len(refusals) == len(each):
        raise refusals[0].at("No window can be tested")
    lead = f"{len(refusals):,} of {len(each):,} windows could not be tested. The first is "
    return [Caution(lead + first.cause, first.remedy) for first in refusals[:1]]


def _repeated(result: Result, doubt: str, place: str) -> Check:
    for warning in result.warnings:
        if warning.doubt == doubt:
            yield Caution(f"{place}: " + warning.finding, warning.remedy)
