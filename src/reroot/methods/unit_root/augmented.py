"""Dickey-Fuller type tests. Their null is a unit root, and they reject for low statistics."""

from typing import Literal

from numpy.typing import ArrayLike

from reroot.errors import RerootError, option
from reroot.methods.arguments import inputs, mixed_frequency
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.options import Kernel, Lags, Missing, Trend, Weights, either
from reroot.methods.finishing import Draft, public
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.dickey_fuller import UnitRootResult, draft
from reroot.methods.unit_root.lag_orders import MAX_X_LEADS, LagOptions
from reroot.methods.unit_root.specification import (
    ALMON_DEGREE,
    Test,
    checked_estimator,
    checked_model,
    checked_weights,
)


@public
def adf(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: Lags = "maic",
    gls: bool = False,
    statistic: Literal["t", "z"] = "t",
    max_lags: int | None = None,
    common_sample: bool = False,
    seasonal: bool = False,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[UnitRootResult]:
    """Test for a unit root by the augmented Dickey-Fuller test, with OLS or GLS detrending.

    The regression is Δy(t) = deterministic terms + δ·y(t−1) + Σ a(i)·Δy(t−i) + e(t). The null is
    δ = 0, and the alternative δ < 0. With GLS, the deterministic terms are removed from y first.

    The p-value does not hold for the residuals of a regression of one series in levels on others.
    To test those, use `statsmodels.tsa.stattools.coint`.

    Parameters
    ----------
    y : Series or sequence
    trend : {"n", "c", "ct"}
        No deterministic terms, a constant, or a constant and a trend.
    lags : int or {"maic", "aic", "bic", "hqic", "t-stat"}
        The count of lagged differences, or the criterion that chooses it on a common sample.
        "t-stat" drops the last lag until one is significant at 10%.
    gls : bool
        Detrend by GLS first, which gives the DF-GLS test.
    statistic : {"t", "z"}
        The t-ratio of δ, or the normalised coefficient n·δ/a(1).
    max_lags : int, optional
        The largest lag to choose from. By default Schwert's rule, less in a short series.
        Beside a count of `lags`, it changes the result only with `common_sample`.
    common_sample : bool
        Fit the regression on the rows that `max_lags` leaves, whatever its own lags, as Stata's
        dfgls and R's CADFtest do. By default it uses every row that it can.
    seasonal : bool
        Remove a fixed pattern of months or quarters first. Give it for data that are not
        seasonally adjusted.
    exclude : pair of dates, or a list of pairs
        The first and last date of an episode that should not count, such as the pandemic. A
        straight line between its neighbours replaces it. Text such as 2020-03..2022-02 serves
        too. In undated input, give 0-based positions.
    missing : {"raise", "interpolate", "skip"}
        What to do about absent dates inside the sample: refuse, fill them linearly, or skip them
        as closed days.
    asymptotic : bool
        Take the p-value and critical values from the limit law, whatever the sample size.
    bootstrap : int
        Take them from this many bootstrap draws, such as 1999, which allows for a changing
        variance.
    seed : int
        The seed of the bootstrap's draws.

    Returns
    -------
    Result
        With `delta`, `se` and `least_squares_root`, which is 1 + δ, too.

    References
    ----------
    Duarte (2015), section 2.2.1 and equation (21), after Elliott, Rothenberg and Stock (1996).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> walk = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> reroot.adf(walk).pvalue > 0.05, reroot.adf(np.diff(walk), lags=0).pvalue < 0.01
    (True, True)
    """
    model = checked_model(trend, gls=gls)
    orders = LagOptions.checked(lags, max_lags, common_sample=common_sample)
    if gls and trend == "n":
        raise RerootError(
            option("gls", True) + " has nothing to detrend with " + option("trend", "n") + ".",
            "Use " + either("trend", ["c", "ct"]) + ".",
        )
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    test = Test(
        "adf", model, orders, asymptotic, statistic, resampling=resampling, seasonal=seasonal
    )
    return draft(test, Data(inputs.univariate(y, missing, exclude)))


@public
def cadf(
    y: ArrayLike,
    x: ArrayLike,
    *,
    trend: Trend = "c",
    lags: Lags = "maic",
    x_lags: Lags | None = None,
    x_leads: Lags = 0,
    x_first_lag: int = 0,
    gls: bool = False,
    x_trend: Trend | None = None,
    statistic: Literal["t", "z"] = "t",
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
    """Test for a unit root by the covariate-augmented Dickey-Fuller test.

    The regression is Δy(t) = deterministic terms + δ·y(t−1) + Σ a(i)·Δy(t−i) + Σ b(j)·x(t−j) +
    e(t), and the null is δ = 0. Stationary covariates x that explain part of Δy make the test more
    powerful than `adf`.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array
        Stationary covariates, one to a column. Dated series are aligned by date.
    x_lags : int or criterion, optional
        The covariates' last lag, or its criterion. By default it is chosen jointly with the lags
        of y, or is the first lag if those are a count.
    x_leads : int or criterion
        Leads of the covariates, or their criterion.
    x_first_lag : int
        The covariates' first lag: 1 leaves out x(t), as in an equation of a VAR.
    gls : bool
        Detrend y by GLS and x by OLS first, which gives Pesavento's CADF-GLS test.
    x_trend : {"n", "c", "ct"}, optional
        The covariates' deterministic terms; by default those of y. Without GLS it affects only
        ρ², for which x is demeaned as in Hansen's paper unless ``x_trend="ct"`` is given.
    max_x_lags : int
        The largest `x_lags` to choose from.
    max_x_leads : int
        The most leads to choose from.
    kernel : {"parzen", "bartlett", "qs"}
        The kernel of the long-run variances in ρ²; "qs" is the quadratic spectral.
    bandwidth : float, optional
        That kernel's bandwidth. By default Andrews' rule chooses it.
    trend, lags, statistic, max_lags, missing, asymptotic, bootstrap, seed
        As in `adf`.
    common_sample, seasonal, exclude
        As in `adf`, for the covariates too. In a window they follow their own fitted trend.

    Returns
    -------
    Result
        With `delta`, `se`, `x_lags`, `rho2`, `r2` and `variance_ratio` too.

    References
    ----------
    Hansen (1994), equations (10)-(16). With GLS, Duarte (2015), equation (22).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> x, noise = np.random.default_rng(0).standard_normal((2, 200))
    >>> result = reroot.cadf((x + noise).cumsum(), x, lags=0)
    >>> round(result.r2, 1), result.nobs
    (0.5, 199)
    """
    test = Test(
        "cadf",
        checked_model(trend, x_trend, gls),
        LagOptions.checked(
            lags, max_lags, x_lags, max_x_lags, x_leads, max_x_leads, x_first_lag, common_sample
        ),
        asymptotic,
        statistic,
        estimator=checked_estimator(kernel, bandwidth),
        resampling=Resampling.checked(bootstrap, seed, asymptotic),
        seasonal=seasonal,
    )
    return draft(test, inputs.with_covariates(y, x, missing, exclude))


@public
def mcadf(
    y: ArrayLike,
    x: ArrayLike,
    *,
    trend: Trend = "c",
    lags: Lags = "maic",
    x_lags: Lags | None = None,
    x_first_lag: int = 0,
    weights: Weights = "almon",
    almon_degree: int = ALMON_DEGREE,
    gls: bool = False,
    x_trend: Trend | None = None,
    max_lags: int | None = None,
    max_x_lags: int = 5,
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
    """Test for a unit root with covariates that are observed more often than y.

    The regression is Δy(t) = deterministic terms + δ·y(t−1) + Σ a(i)·Δy(t−i) + a weighted sum of
    recent values of x + e(t), and the null is δ = 0.

    Each row uses the last m·(x_lags + 1) values of x up to the end of its period, and none from
    after it. m is the commonest count of x in a period of y, or the ratio of undated lengths.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array
        Stationary covariates at a higher frequency; in a list, each may have its own.
    x_lags : int or criterion, optional
        Counted in periods of y. Orders are chosen on the last value of x in each period.
    weights : {"almon", "unrestricted"}
        A polynomial in the lag, or a coefficient for each high-frequency lag.
    almon_degree : int
        The degree of that polynomial.
    trend, lags, x_first_lag, gls, x_trend, max_lags, max_x_lags, kernel, bandwidth
        As in `cadf`.
    common_sample, seasonal, exclude, missing, asymptotic, bootstrap, seed
        As in `adf`.

    Returns
    -------
    Result
        As from `cadf`, with the largest m as `frequency_ratio`, and each covariate's in
        `frequency_ratios` if they differ.

    References
    ----------
    Duarte (2015), equations (31)-(34).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> monthly, noise = np.random.default_rng(0).standard_normal((2, 300))
    >>> quarterly = (monthly + noise).cumsum()[2::3]
    >>> reroot.mcadf(quarterly, monthly).frequency_ratio
    3
    """
    test = Test(
        "mcadf",
        checked_model(trend, x_trend, gls),
        LagOptions.checked(
            lags, max_lags, x_lags, max_x_lags, x_first_lag=x_first_lag, common_sample=common_sample
        ),
        asymptotic,
        block=checked_weights(weights, almon_degree),
        estimator=checked_estimator(kernel, bandwidth),
        resampling=Resampling.checked(bootstrap, seed, asymptotic),
        seasonal=seasonal,
    )
    return draft(test, mixed_frequency.align(y, x, missing, exclude))
