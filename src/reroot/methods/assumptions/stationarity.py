"""Checks of the stationarity tests, whose own alternative makes the residuals persistent."""

import math
from dataclasses import dataclass

import numpy as np

from reroot.errors import option
from reroot.kernels.stationarity import variance_ratios
from reroot.methods.arguments import spacing
from reroot.methods.arguments.columns import Column
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions import series, shape
from reroot.methods.assumptions.doubts import Caution, Check, Checks
from reroot.methods.results import Result
from reroot.methods.stationarity.terms import Terms

_DICKEY_FULLER_Z = 11.2  # at 10%: where T·(1 − r) exceeds it, r is probably below 1


@dataclass(frozen=True)
class Evidence:
    """What the checks look at.

    `shocks` are the residuals, scaled to one variance under the null. `lbi` is the statistic
    without lags.
    """

    result: Result
    y: Observed
    terms: Terms
    shocks: np.ndarray
    lbi: float

    @property
    def bootstrapped(self) -> bool:
        return self.result.pvalue_method == "bootstrap"


def family_checks(evidence: Evidence) -> Checks:
    """Return the checks that every stationarity test starts from."""
    terms = evidence.terms
    of_shape = shape.checks(
        evidence.y,
        evidence.shocks,
        trend=terms.trend,
        seasonal=bool(terms.seasons),
        has_break=terms.break_row is not None,
        looks_integrated=evidence.result.pvalue <= 0.05,
    )
    return Checks(of_shape).plus(
        variance=_changing_variance(evidence),
        lags=_serial_correlation(evidence),
        bandwidth=_long_bandwidth(evidence),
    )


def _changing_variance(evidence: Evidence) -> Check:
    """Test the variance after an AR(1) filter, without which a random walk would fail."""
    if evidence.bootstrapped:
        return
    shocks = evidence.shocks
    filtered = shocks[1:] - autocorrelation(shocks) * shocks[:-1]
    yield from series.changing_variance(evidence.y.name, filtered)


def _serial_correlation(evidence: Evidence) -> Check:
    """Test for serial correlation, unless LBI would reject at 1% even with KPSS's lags."""
    remedy = "Use kpss, which allows for that in evenly spaced data."
    for caution in series.serial_correlation(evidence.y.name, evidence.shocks, remedy):
        with_lags = evidence.lbi * variance_ratios(evidence.shocks[None], None)[0].item()
        if evidence.result.pvalue_at(with_lags) >= 0.01:
            yield caution


def _long_bandwidth(evidence: Evidence) -> Check:
    lags, length = evidence.result.lags, len(evidence.y)
    if not evidence.bootstrapped and lags > length / 10:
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


def short_bandwidth(evidence: Evidence) -> Check:
    """Say if a rejection by KPSS goes with the long-run variance of a stationary AR(1)."""
    if evidence.bootstrapped or evidence.result.pvalue > 0.05:
        return
    name, lags = evidence.y.name, evidence.result.lags
    rows, root = len(evidence.shocks), autocorrelation(evidence.shocks)
    if not 2 / math.sqrt(rows) < root < 1 - _DICKEY_FULLER_Z / rows:
        return
    if (pvalue := evidence.result.pvalue_at(evidence.lbi * (1 - root) / (1 + root))) <= 0.05:
        return
    finding = (
        f"The residuals of {name} are serially correlated beyond what {lags} lags allow for, so "
        f"the test rejects too often: as an AR(1) with a root of {root:.2f}, p is {pvalue:.2f}."
    )
    yield Caution(finding, series.USE_BOOTSTRAP)


def autocorrelation(residuals: np.ndarray) -> float:
    """Return the autocorrelation at lag 1."""
    return float(residuals[1:] @ residuals[:-1] / (residuals @ residuals))
