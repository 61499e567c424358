"""Stationarity tests. Their null is stationarity, and they reject for high statistics."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from reroot.distributions.law import Law
from reroot.distributions.quadratic_forms import exact_law, split_law
from reroot.errors import option
from reroot.kernels import stationarity
from reroot.kernels.processes import autoregress
from reroot.methods.arguments import columns, inputs, options, spacing
from reroot.methods.arguments.exclusion import Exclude, windows_of
from reroot.methods.arguments.options import Missing, Trend
from reroot.methods.arguments.spacing import Spaced
from reroot.methods.assumptions.series import autocorrelation
from reroot.methods.assumptions.stationarity import false_spacing, family_checks, short_bandwidth
from reroot.methods.finishing import Draft, public
from reroot.methods.regressions import Regression
from reroot.methods.resampling import Resampling
from reroot.methods.results import FitDetails, Result, result_of
from reroot.methods.stationarity.terms import Terms, check_options

Statistic = Callable[[np.ndarray], np.ndarray]  # of a batch of series


@dataclass(frozen=True, kw_only=True, repr=False)
class StationarityResult(Result):
    """The outcome of a stationarity test. `spacing` says how uneven dates were read."""

    null: ClassVar[str] = "is stationary around its deterministic terms"
    alternative: ClassVar[str] = "has a random-walk component (a unit root)"
    finite_sample_law: ClassVar[str] = "exact"

    spacing: str | None = field(default=None, compare=False)

    def _details(self) -> list[tuple[str, str]]:
        return [("Spacing", self.spacing)] if self.spacing else []


@public
def lbi(
    y: ArrayLike,
    *,
    kind: Literal["stock", "flow"] = "stock",
    trend: Trend = "c",
    intervals: ArrayLike | None = None,
    break_date: Any = None,
    model: Literal["A", "B", "C"] = "A",
    seasonal: bool = False,
    variant: Literal["standard", "exact", "split", "aggregated"] = "standard",
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[StationarityResult]:
    """Test a stock or a flow for stationarity, at any spacing, by the locally best invariant test.

    The regression is y(t) = deterministic terms + u(t). Under the null u is white noise, and under
    the alternative it also holds a random walk, which makes the residuals' partial sums large.

    The p-value is exact for Gaussian errors without serial correlation. The wild bootstrap allows
    for a changing variance. For serially correlated, regularly spaced data use `kpss`.

    Parameters
    ----------
    y : Series or sequence
    kind : {"stock", "flow"}
        A stock is measured at an instant, and a flow is the total over its interval. Either may
        have gaps, and may change its frequency.
    intervals : sequence, optional
        For each observation, its time less that of the one before. By default they come from
        the dates, in calendar periods, scaled so that the longest is 1.
    break_date : date or int, optional
        The first observation after a break; a 0-based position in undated input.
    model : {"A", "B", "C"}
        A break in the level, the slope, or both. B and C need ``trend="ct"``.
    seasonal : bool
        Remove a dummy for each month or quarter. A flow's total has its share of each.
    variant : {"standard", "exact", "split", "aggregated"}
        L_S or L_F*; L_F for a flow; the sum of the statistics before and after a change of
        frequency; or the statistic of the data aggregated to the longest interval.
    exclude
        As in `adf`, but the values in a window are left out, and the test allows for the gap.
    trend, missing, asymptotic, bootstrap, seed
        As in `adf`.

    Returns
    -------
    Result

    References
    ----------
    Busetti and Taylor (2004), equations (3.2), (3.6), (3.7) and (5.4).

    Examples
    --------
    >>> import reroot
    >>> from statsmodels.datasets import nile
    >>> flow = nile.load().data.set_index("year").volume
    >>> round(reroot.lbi(flow, kind="flow", break_date=1899).stat, 3)
    0.089
    """
    check_options(trend, break_date, model, seasonal)
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    if variant == "split" and (seasonal or break_date is not None):
        raise spacing.variant_refusal(variant, "takes no break and no seasons")
    windows = windows_of(exclude)
    if windows and variant in ("split", "aggregated"):
        raise spacing.variant_refusal(variant, "cannot leave a gap for " + option("exclude"))
    column = columns.as_column(y, "y")
    data = spacing.observe(column, intervals, missing, windows, flow=kind == "flow")
    described = spacing.described(data, given=intervals is not None, skip=missing == "skip")
    if variant == "aggregated":
        data = spacing.aggregate(data)
    series, terms = data.series, Terms.of(data, trend, break_date, model, seasonal)

    statistic: Statistic
    exact: Callable[[], Law]
    if variant == "split":
        first = spacing.first_part(data)
        statistic = partial(stationarity.split_statistic, first_part=first, trend=trend)
        parts = series[:first], series[first:]
        fits = [terms.fit(Spaced.evenly(part)) for part in parts]
        regression = _joined(fits)
        shocks = np.concatenate([fit.residuals / fit.residuals.std() for fit in fits])
        exact = partial(split_law, None if asymptotic else (first, len(series) - first), trend)
    else:
        regression, design = terms.fit(data), terms.design(data, exact=variant == "exact")
        statistic, shocks = design.statistic, regression.residuals / design.scale
        exact = partial(terms.limit_law, data) if asymptotic else partial(exact_law, design)
    law = _wild_law(resampling, statistic, regression.residuals) if resampling else exact()

    fitted = series.values - regression.residuals
    result = result_of(
        StationarityResult,
        statistic(series.values[None]).item(),
        FitDetails(series, law, regression, fitted, terms.break_row),
        method="lbi",
        title=f"LBI {kind} test" if variant == "standard" else f"LBI {kind} ({variant}) test",
        lags=0,
        lag_rule="the test has none",
        deterministic=terms.text,
        asymptotic=asymptotic,
        spacing=described,
    )
    checks = family_checks(result, series, terms, shocks).plus(
        spacing=false_spacing(series, column, has_intervals=intervals is not None)
    )
    return Draft(result, checks)


@public
def kpss(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: int | Literal["auto"] = "auto",
    break_date: Any = None,
    model: Literal["A", "B", "C"] = "A",
    seasonal: bool = False,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[StationarityResult]:
    """Test an evenly spaced series for stationarity by the KPSS test.

    The regression is y(t) = deterministic terms + u(t). The statistic is the sum of the squared
    partial sums of its residuals, over T² times their long-run variance.

    The p-value comes from the exact law of the statistic without lags, for these deterministic
    terms and this sample size. It is too small for a persistent series. The bootstrap allows for
    that, and for a changing variance: it draws from an AR(1) whose root is from 0 to 1 − 1/√T.

    Parameters
    ----------
    y : Series or sequence
    lags : int or "auto"
        The bandwidth of the Bartlett kernel; by default that of Hobijn, Franses and Ooms.
    trend, break_date, model, seasonal, exclude, missing, asymptotic, bootstrap, seed
        As in `lbi`.

    Returns
    -------
    Result

    References
    ----------
    Kwiatkowski, Phillips, Schmidt and Shin (1992), as used in Busetti and Taylor (2004), 4.4.

    Examples
    --------
    >>> import reroot
    >>> from statsmodels.datasets import nile
    >>> reroot.kpss(nile.load().data.volume).pvalue < 0.01
    True
    """
    check_options(trend, break_date, model, seasonal)
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    data = Spaced.evenly(inputs.univariate(y, missing, exclude)).without_bridges()
    series, length = data.series, len(data.series)
    terms = Terms.of(data, trend, break_date, model, seasonal)
    regression, design = terms.fit(data), terms.design(data)
    given = None if lags == "auto" else lags
    if given is not None and given >= length:
        raise options.too_many_lags("lags", given, length, length - 1)
    observed = design.kpss(series.values[None], given)

    law: Law
    residuals = regression.residuals
    if resampling:
        # Under the alternative the root tends to 1, so without a cap the test would have no power.
        # A negative root would make it reject too often under a negative moving average.
        root = min(max(autocorrelation(residuals), 0), 1 - length**-0.5)
        law = _wild_law(resampling, lambda y: design.kpss(y, given).statistic, residuals, root)
    else:
        law = terms.limit_law(data) if asymptotic else exact_law(design)
    result = result_of(
        StationarityResult,
        observed.statistic.item(),
        FitDetails(series, law, regression, series.values - residuals, terms.break_row),
        method="kpss",
        title="KPSS test",
        lags=int(observed.lags[0]),
        lag_rule="Hobijn-Franses-Ooms bandwidth" if given is None else "given",
        deterministic=terms.text,
        asymptotic=asymptotic,
    )
    checks = family_checks(result, series, terms, residuals)
    return Draft(result, checks.plus(lags=short_bandwidth(result, residuals, design)))


def _wild_law(
    resampling: Resampling, statistic: Statistic, residuals: np.ndarray, root: float = 0.0
) -> Law:
    """Return the statistic's law in an AR(1) with this `root`, built from the residuals' shocks.

    Each shock gets a random sign, which keeps its size, and so any pattern in the variance.
    """
    shocks = np.append(math.sqrt(1 - root**2) * residuals[0], residuals[1:] - root * residuals[:-1])

    def draw(rng: np.random.Generator, count: int) -> np.ndarray:
        flipped = rng.integers(0, 2, (count, len(residuals)), dtype=bool)
        draws = np.where(flipped, -shocks, shocks)
        return statistic(autoregress(draws, root) if root else draws)

    return resampling.law(draw, len(residuals), rejects_high=True)


def _joined(parts: list[Regression]) -> Regression:
    return Regression(
        [f"{name}, part {k + 1}" for k, part in enumerate(parts) for name in part.names],
        np.concatenate([part.coefficients for part in parts]),
        np.concatenate([part.errors for part in parts]),
        np.concatenate([part.residuals for part in parts]),
    )
