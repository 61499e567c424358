"""Dickey-Fuller type tests. Their null is a unit root, and they reject for low statistics."""

from numbers import Real
from typing import Any, Literal

from numpy.typing import ArrayLike

from reroot.errors import RerootError
from reroot.kernels.covariates import Midas
from reroot.kernels.unit_root import CASES, TRIM, Model
from reroot.methods import inputs, mixed_frequency, options
from reroot.methods.blocks import Data
from reroot.methods.dickey_fuller import Test, UnitRootResult, run
from reroot.methods.lag_orders import LagOptions
from reroot.methods.options import Lags, Missing, Trend


def adf(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: Lags = "maic",
    gls: bool = False,
    statistic: Literal["t", "z"] = "t",
    max_lags: int | None = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> UnitRootResult:
    """Augmented Dickey-Fuller test, with OLS or GLS detrending.

    Parameters
    ----------
    y : Series or sequence
    trend : {"n", "c", "ct"}
        No deterministic terms, a constant, or a constant and a trend.
    lags : int or {"maic", "aic", "bic"}
        The count of lagged differences, or the criterion that chooses it on a common sample.
    gls : bool
        Detrend by GLS first, which gives the DF-GLS test.
    statistic : {"t", "z"}
        The t-ratio of δ, or the normalised coefficient n·δ/a(1).
    max_lags : int, optional
        The largest lag to choose from. By default Schwert's rule, less in a short series.
    missing : {"raise", "interpolate"}
        What to do about a gap inside the sample.
    asymptotic : bool
        Take the p-value and critical values from the limit law, whatever the sample size.

    Returns
    -------
    Result
        With `delta` and `se` too.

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
    model = _model(trend, None, gls, asymptotic, statistic)
    if gls and trend == "n":
        raise RerootError("gls=True has nothing to detrend with trend='n'. Use 'c' or 'ct'.")
    test = Test("adf", model, LagOptions.checked(lags, max_lags), asymptotic, statistic)
    return run(test, Data(inputs.univariate(y, missing)))


def cadf(
    y: ArrayLike,
    x: ArrayLike,
    *,
    trend: Trend = "c",
    lags: Lags = "maic",
    x_lags: int | None = None,
    x_leads: int = 0,
    gls: bool = False,
    x_trend: Trend | None = None,
    statistic: Literal["t", "z"] = "t",
    max_lags: int | None = None,
    max_x_lags: int = 5,
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> UnitRootResult:
    """Covariate-augmented Dickey-Fuller test.

    Stationary covariates that explain part of Δy make the test more powerful than `adf`.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array
        Stationary covariates, one to a column. Dated series are aligned by date.
    x_lags : int, optional
        Lags of the covariates. By default chosen jointly with `lags`, or 0 if that is a count.
    x_leads : int
    gls : bool
        Detrend y by GLS and x by OLS first, which gives Pesavento's CADF-GLS test.
    x_trend : {"n", "c", "ct"}, optional
        The covariates' deterministic terms; by default those of y. Without GLS it affects only
        ρ², for which x is demeaned as in Hansen's paper unless ``x_trend="ct"`` is given.
    max_x_lags : int
        The largest `x_lags` to choose from.
    trend, lags, statistic, max_lags, missing, asymptotic
        As in `adf`.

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
    model = _model(trend, x_trend, gls, asymptotic, statistic)
    orders = LagOptions.checked(lags, max_lags, x_lags, max_x_lags, x_leads)
    test = Test("cadf", model, orders, asymptotic, statistic)
    return run(test, Data.aligned(*inputs.with_covariates(y, x, missing)))


def mcadf(
    y: ArrayLike,
    x: ArrayLike,
    *,
    trend: Trend = "c",
    lags: Lags = "maic",
    x_lags: int | None = None,
    weights: Literal["almon", "unrestricted"] = "almon",
    gls: bool = False,
    x_trend: Trend | None = None,
    max_lags: int | None = None,
    max_x_lags: int = 5,
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> UnitRootResult:
    """CADF test with covariates that are observed more often than y.

    Each row uses the last m·(x_lags + 1) values of x up to the end of its period, and none from
    after it. m is the commonest count of x in a period of y, or the ratio of undated lengths.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array
        Stationary covariates at a higher frequency.
    x_lags : int, optional
        Counted in periods of y. Orders are chosen on the last value of x in each period.
    weights : {"almon", "unrestricted"}
        A quadratic in the lag, or a coefficient for each high-frequency lag.
    trend, lags, gls, x_trend, max_lags, max_x_lags, missing, asymptotic
        As in `cadf`.

    Returns
    -------
    Result
        As from `cadf`, with m as `frequency_ratio`.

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
    model = _model(trend, x_trend, gls, asymptotic)
    options.one_of("weights", weights, ("almon", "unrestricted"))
    orders = LagOptions.checked(lags, max_lags, x_lags, max_x_lags)
    test = Test("mcadf", model, orders, asymptotic, block=Midas(2 if weights == "almon" else None))
    return run(test, Data.mixed(mixed_frequency.align(y, x, missing)))


def cadf_break(
    y: ArrayLike,
    x: ArrayLike | None = None,
    *,
    model: Literal["A", "B", "C"] = "C",
    trend: Trend = "ct",
    x_trend: Trend | None = None,
    lags: Lags = "maic",
    x_lags: int | None = None,
    x_leads: int = 0,
    break_date: Any = None,
    trim: float = TRIM,
    max_lags: int | None = None,
    max_x_lags: int = 5,
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> UnitRootResult:
    """GLS unit-root test with one break in the trend of y, with or without covariates.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array, optional
        Stationary covariates. Without them this is the test of Perron and Rodríguez (2003).
    model : {"A", "B", "C"}
        A break in the level, the slope, or both. B and C need ``trend="ct"``.
    break_date : date or int, optional
        The first observation of the new regime: a date, or a 0-based position in undated input.
        By default it is estimated. Give one only if it was not read off these data.
    trim : float
        The share at each end of the sample in which no break is sought.
    trend, x_trend, lags, x_lags, x_leads, max_lags, max_x_lags, missing, asymptotic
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
    terms = _model(trend, x_trend, True, asymptotic)
    options.one_of("model", model, ("A", "B", "C"))
    if trend == "n" or (model != "A" and trend != "ct"):
        needed = "'c' or 'ct'" if model == "A" else "'ct'"
        raise RerootError(f"model={model!r} contradicts trend={trend!r}. Use trend={needed}.")
    if not isinstance(trim, Real) or not 0 < trim < 0.5:
        raise RerootError(f"trim={trim!r} is not an option. Give a share between 0 and 0.5.")
    if break_date is not None and trim != TRIM:
        raise RerootError("trim applies only when the break is estimated. Drop it or break_date.")
    if x is None and (x_lags or x_leads or x_trend):
        raise RerootError("x_lags, x_leads and x_trend need a covariate. Give x, or drop them.")

    orders = LagOptions.checked(lags, max_lags, 0 if x is None else x_lags, max_x_lags, x_leads)
    series, covariates = (
        (inputs.univariate(y, missing), []) if x is None else inputs.with_covariates(y, x, missing)
    )
    row = None if break_date is None else series.row_of_break(break_date)
    with_break = Model(trend, terms.x_trend, True, model)
    test = Test("cadf_break", with_break, orders, asymptotic, break_row=row, trim=trim)
    return run(test, Data.aligned(series, covariates))


def _model(
    trend: str, x_trend: str | None, gls: bool, asymptotic: bool, statistic: str = "t"
) -> Model:
    options.one_of("trend", trend, options.TRENDS)
    options.one_of("statistic", statistic, ("t", "z"))
    options.flags(gls=gls, asymptotic=asymptotic)
    if x_trend is None:
        return Model(trend, "c" if trend == "ct" and not gls else trend, bool(gls))
    options.one_of("x_trend", x_trend, options.TRENDS)
    if (trend, x_trend) not in CASES.values():
        allowed = " or ".join(repr(of_x) for of_y, of_x in CASES.values() if of_y == trend)
        raise RerootError(
            f"x_trend={x_trend!r} with trend={trend!r} is none of the five cases that have a known "
            f"null law. Use x_trend={allowed}."
        )
    return Model(trend, x_trend, bool(gls))
