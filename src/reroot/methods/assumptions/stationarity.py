"""Checks of the stationarity tests, whose own alternative makes the residuals persistent."""

import math

import numpy as np

from reroot.errors import option
from reroot.kernels.stationarity import Design, variance_ratios
from reroot.methods.arguments import spacing
from reroot.methods.arguments.columns import Column
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions import series, shape
from reroot.methods.assumptions.doubts import Caution, Check, Checks
from reroot.methods.assumptions.series import autocorrelation
from reroot.methods.results import Result
from reroot.methods.stationarity.terms import Terms

_DICKEY_FULLER_Z = 11.2  # at 10%: where T·(1 − r) exceeds it, r is probably below 1


def family_checks(result: Result, y: Observed, terms: Terms, shocks: np.ndarray) -> Checks:
    """Return the checks that every stationarity test starts from.

    `shocks` are the residuals, scaled to one variance under the null.
    """
    bootstrapped = result.pvalue_method == "bootstrap"
    of_shape = shape.checks(
        y,
        shocks,
        trend=terms.trend,
        seasonal=bool(terms.seasons),
        has_break=terms.break_row is not None,
        looks_integrated=result.pvalue <= 0.05,
    )
    return of_shape.plus(
        variance=[] if bootstrapped else _changing_variance(y.name, shocks),
        lags=_serial_correlation(result, shocks),
        bandwidth=[] if bootstrapped else _long_bandwidth(result.lags, len(y)),
    )


def _changing_variance(name: str, shocks: np.ndarray) -> Check:
    """Test the variance after an AR(1) filter, without which a random walk would fail."""
    filtered = shocks[1:] - autocorrelation(shocks) * shocks[:-1]
    yield from series.changing_variance(name, filtered)


def _serial_correlation(result: Result, shocks: np.ndarray) -> Check:
    """Test for serial correlation, unless LBI would reject at 1% even with KPSS's lags."""
    remedy = "Use kpss, which allows for that in evenly spaced data."
    for caution in series.serial_correlation(result.name, shocks, remedy):
        with_lags = result.stat * variance_ratios(shocks[None], None)[0].item()
        if result.pvalue_at(with_lags) >= 0.01:
            yield caution


def _long_bandwidth(lags: int, length: int) -> Check:
    if lags > length / 10:
        yield Caution(
            f"The p-value does not allow for the lags, and {lags} lags in {length} observations "
            "can make the test reject too often.",
            "Use fewer lags, or a longer sample.",
        )


def false_spacing(y: Observed, column: Column, *, has_intervals: bool) -> Check:
    """Say where `lbi` took a series as evenly spaced, although it could have allowed for gaps."""
    if y.interpolated:
        yield Caution(
            "Interpolated values are smoother than the others, which makes this test "
            "reject too often.",
            "Leave out " + option("missing", "interpolate") + ": lbi allows for gaps.",
        )
    if not has_intervals and not y.dated and spacing.ignores_labels(column):
        yield Caution(
            f"{y.name} was taken as evenly spaced, although the whole numbers of its index "
            "are not.",
            "If they are times, make them floats, or give " + option("intervals") + ".",
        )


def short_bandwidth(result: Result, residuals: np.ndarray, design: Design) -> Check:
    """Say if a rejection by KPSS goes with the long-run variance of a stationary AR(1)."""
    if result.pvalue_method == "bootstrap" or result.pvalue > 0.05:
        return
    name, lags = result.name, result.lags
    rows, root = len(residuals), autocorrelation(residuals)
    if not 2 / math.sqrt(rows) < root < 1 - _DICKEY_FULLER_Z / rows:
        return
    without_lags = design.statistic(result.series.to_numpy()[None]).item()
    if (pvalue := result.pvalue_at(without_lags * (1 - root) / (1 + root))) <= 0.05:
        return
    finding = (
        f"The residuals of {name} are serially correlated beyond what {lags} lags allow for, so "
        f"the test rejects too often: as an AR(1) with a root of {root:.2f}, p is {pvalue:.2f}."
    )
    yield Caution(finding, series.USE_BOOTSTRAP)
