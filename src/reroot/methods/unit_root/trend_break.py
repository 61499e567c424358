"""The unit-root test with a break in the trend."""

from dataclasses import replace
from typing import Any, Literal

from numpy.typing import ArrayLike

from reroot.errors import RerootError, joined, option
from reroot.kernels.unit_root import TRIM
from reroot.methods.arguments import inputs, mixed_frequency, options
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.options import Kernel, Lags, Missing, Trend, Weights
from reroot.methods.finishing import Draft, public
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.dickey_fuller import UnitRootResult, draft
from reroot.methods.unit_root.lag_orders import MAX_X_LEADS, LagOptions
from reroot.methods.unit_root.specification import (
    ALMON_DEGREE,
    Test,
    check_search,
    checked_estimator,
    checked_model,
    checked_weights,
)


@public
def cadf_break(
    y: ArrayLike,
    x: ArrayLike | None = None,
    *,
    model: Literal["A", "B", "C"] = "C",
    trend: Trend = "ct",
    x_trend: Trend | None = None,
    lags: Lags = "maic",
    x_lags: Lags | None = None,
    x_leads: Lags = 0,
    x_first_lag: int = 0,
    weights: Weights = "almon",
    almon_degree: int = ALMON_DEGREE,
    break_date: Any = None,
    dating: Literal["t", "ssr"] = "t",
    trim: float = TRIM,
    max_lags: int | None = None,
    max_x_lags: int = 5,
    max_x_leads: int = MAX_X_LEADS,
    kernel: Kernel = "parzen",
    bandwidth: float | None = None,
    common_sample: bool = False,
    seasonal: bool = False,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[UnitRootResult]:
    """GLS unit-root test with one break in the trend of y, with or without covariates.

    y is detrended by GLS, with the break among its terms. The regression is then
    Δy(t) = δ·y(t−1) + lagged differences + covariate terms + e(t), and the null is δ = 0.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array, optional
        Stationary covariates, at the frequency of y or a higher one. Without them this is the
        test of Perron and Rodríguez (2003).
    model : {"A", "B", "C"}
        A break in the level, the slope, or both. B and C need ``trend="ct"``.
    break_date : date or int, optional
        The first observation of the new regime: a date, or a 0-based position in undated input.
        By default it is estimated. Give one only if it was not read off these data.
    dating : {"t", "ssr"}
        How model C estimates the date: by the t-ratio of the slope change, as Fossati does, or by
        the least sum of squared residuals. Only "ssr" finds a break that is mainly in the level.
        In models A and B the two are the same.
    trim : float
        The share at each end of the sample in which no break is sought.
    trend, x_trend, lags, x_lags, x_leads, x_first_lag, max_lags, max_x_lags, max_x_leads
        As in `cadf`.
    weights, almon_degree, kernel, bandwidth
        As in `mcadf`.
    common_sample, seasonal, exclude, missing, asymptotic, bootstrap, seed
        As in `cadf`.

    Returns
    -------
    Result
        As from `cadf`, with `break_date`.

    References
    ----------
    Fossati (2011), equations (8)-(12).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> y = np.random.default_rng(0).standard_normal(100) + 10 * (np.arange(100) >= 60)
    >>> int(reroot.cadf_break(y, model="A", trend="c").break_date)
    60
    """
    if x is None:
        _refuse_unused(
            "Without x there is no use",
            "These options need a covariate: give " + option("x") + ", or drop them.",
            x_lags=x_lags,
            x_leads=x_leads,
            x_first_lag=x_first_lag,
            x_trend=x_trend,
            kernel=kernel != "parzen",
            bandwidth=bandwidth,
        )
        x_lags = 0
    check_search(break_date, trim, dating)
    terms = checked_model(trend, x_trend, gls=True)
    options.check_break(model, trend)
    test = Test(
        "cadf_break",
        replace(terms, break_model=model, dating=dating),
        LagOptions.checked(
            lags, max_lags, x_lags, max_x_lags, x_leads, max_x_leads, x_first_lag, common_sample
        ),
        asymptotic,
        estimator=checked_estimator(kernel, bandwidth),
        resampling=Resampling.checked(bootstrap, seed, asymptotic),
        trim=trim,
        seasonal=seasonal,
    )
    midas = checked_weights(weights, almon_degree)
    if x is not None and mixed_frequency.is_faster(y, x):
        _refuse_unused(
            "x is observed more often than y, so there is no use",
            "Drop it, or aggregate x to the frequency of y.",
            x_leads=x_leads,
        )
        test = replace(test, block=midas)
        data = mixed_frequency.align(y, x, missing, exclude)
    else:
        _refuse_unused(
            "No covariate is observed more often than y, so there is no use",
            "Drop it.",
            weights=weights != "almon",
            almon_degree=almon_degree != ALMON_DEGREE,
        )
        if x is None:
            data = Data(inputs.univariate(y, missing, exclude))
        else:
            data = inputs.with_covariates(y, x, missing, exclude)
    if break_date is not None:
        test = replace(test, break_row=data.y.row_of_break(break_date))
    return draft(test, data)


def _refuse_unused(reason: str, remedy: str, **given: Any) -> None:
    if named := [option(name) for name, value in given.items() if value]:
        raise RerootError(f"{reason} for " + joined(named) + ".", remedy)
