"""The checks of every method that rests on a Dickey-Fuller regression."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from reroot.distributions import dickey_fuller as laws
from reroot.errors import RerootError, option
from reroot.kernels.covariates import Midas
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.unit_root import TRIM, OneOrder, only
from reroot.methods.assumptions import covariates, series, shape
from reroot.methods.assumptions.doubts import Caution, Check, Checks
from reroot.methods.assumptions.series import USE_BOOTSTRAP
from reroot.methods.unit_root.estimation import Estimated, estimate, place_in_tables, table_law

_LEVEL = 0.05
_LEVEL_AFTER_A_CHOICE = 0.002  # a criterion has already weighed the omitted lags
_EXTREME_THETA = -0.8  # where MAIC and the bootstrap together no longer hold the size
_MOST_VARIANCE_OF_BRIDGE = 0.2  # as a share of the statistic's; the size is then about 7%
_FAR_START = 1.5  # standard deviations from the least-squares trend
_DATINGS = {"t": "the t-ratio of the slope", "ssr": "the least sum of squares"}
_MAIC, _BIC, _X_LAGS_BY_AIC = option("lags", "maic"), option("lags", "bic"), option("x_lags", "aic")

# Runs the test again with other orders, and gives NaN where it cannot.
PvalueWith = Callable[[OneOrder], float]


def family_checks(
    estimated: Estimated,
    pvalue: float,
    *,
    pvalue_with: PvalueWith | None = None,
    shocks: np.ndarray | None = None,
) -> Checks:
    """Return the checks that every method of this family starts from.

    `shocks` stand in for the regression's residuals, in a method that has better ones.
    """
    test, model, y = estimated.test, estimated.test.model, estimated.data.y
    if shocks is None:
        shocks = estimated.shocks
    of_shape = shape.checks(
        y,
        estimated.detrended if model.break_model else None,
        trend=model.trend,
        seasonal=test.seasonal,
        has_break=bool(model.break_model),
        looks_integrated=pvalue > _LEVEL,
    )
    return of_shape.plus(
        covariate=chain(*(covariates.stationarity(x, model) for x in estimated.data.x)),
        bridge=_bridge_beside_covariates(estimated, pvalue),
        approximation=[] if test.resampling else _beyond_the_table(estimated),
        variance=[] if test.resampling else series.changing_variance(y.name, shocks),
        moving_average=moving_average(estimated),
        dating=_other_dating(estimated, pvalue),
        start=_distant_start(estimated, pvalue),
        lags=_omitted_lags(estimated, shocks),
        x_lags=_omitted_x_lags(estimated),
        weights=_almon_misfit(estimated, pvalue),
        criterion=_disagreement(estimated, pvalue, pvalue_with) if pvalue_with else [],
    )


def _beyond_the_table(estimated: Estimated) -> Check:
    test, orders = estimated.test, estimated.orders
    outside = laws.outside_range(*place_in_tables(test, estimated.fit))
    if orders.leads < 0 and test.model.gls and test.model.x_trend != "n":
        outside.append("a GLS test leaves out x(t)")
    yield from approximate(outside, test.trim)
    rows = len(estimated.regression.residuals)
    if test.statistic == "z" and orders.lags >= 2 and rows < 50 * orders.lags:
        yield Caution(
            f"The size of the z test is unreliable with {orders.lags} lags in {rows} rows.",
            "Prefer " + option("statistic", "t") + ".",
        )
    if test.model.break_model in ("B", "C") and estimated.fit.rho2.item() < 0.1:
        yield Caution(
            "With a break in the slope, the p-value is less exact at an R² above 0.9.",
            USE_BOOTSTRAP,
        )


def approximate(reasons: list[str], trim: float) -> Check:
    """Word the reasons why a test lies outside its table. Every table has the default `trim`."""
    if trim != TRIM:
        reasons = [*reasons, option("trim") + f" is {trim}, not {TRIM}"]
    ending = ", which is beyond what was simulated."
    for reason in reasons:
        yield Caution("The p-value is approximate: " + reason + ending, USE_BOOTSTRAP)


def _bridge_beside_covariates(estimated: Estimated, pvalue: float) -> Check:
    """Warn of a rejection that the rise or fall along a bridge may have caused.

    The covariates cannot explain that change. It adds to the variance of the statistic about the
    bridge's share of the sample, times R²/(1 − R²).
    """
    y = estimated.data.y
    if not (y.exclusion.windows and estimated.data.x and pvalue <= 2 * _LEVEL):
        return
    rho2 = estimated.fit.rho2.item()
    if y.bridged.mean() * (1 - rho2) <= _MOST_VARIANCE_OF_BRIDGE * rho2:
        return
    finding = (
        f"With covariates as strong as these (R² = {1 - rho2:.2f}), so long an excluded episode "
        "makes the test reject too often, even with the bootstrap."
    )
    yield Caution(finding, "Confirm the result on the sample that ends before the episode.")


def moving_average(estimated: Estimated, remedy: str = "") -> Check:
    """Look for a negative moving average. The better a test is guarded, the stronger it must be.

    `remedy` replaces the usual one, in a method that has no MAIC.
    """
    bootstrapped = bool(estimated.test.resampling)
    if estimated.by_maic and bootstrapped:
        strong = _EXTREME_THETA
        usual = "The bootstrap mends only part of that, so confirm a rejection with kpss."
    elif estimated.by_maic:
        strong, usual = series.STRONG_THETA, USE_BOOTSTRAP
    else:
        has_few_lags = estimated.orders.lags < 3
        strong = series.MODERATE_THETA if has_few_lags else series.STRONG_THETA
        usual = _use_maic(bootstrapped)
    name, detrended = estimated.data.y.name, estimated.detrended
    yield from series.negative_moving_average(name, detrended, remedy or usual, strong)


def _other_dating(estimated: Estimated, pvalue: float) -> Check:
    """Say if model C's other dating finds another date, and with it another verdict."""
    test = estimated.test
    if test.model.break_model != "C" or test.break_row is not None:
        return
    dating = "ssr" if test.model.dating == "t" else "t"
    other, row = _under_other_model(estimated, dating=dating)
    if row == only(estimated.fit.breaks) or not (verdict := _other_verdict(other, pvalue)):
        return
    finding = (
        f"The two datings disagree: {_DATINGS[dating]} puts the break at "
        f"{estimated.data.y.text(row)}, and then {verdict}."
    )
    advice = "The verdict depends on the date, so also report "
    if dating == "ssr":
        advice = "The default dating misses a shift in the level. If the series shows one, give "
    yield Caution(finding, advice + option("dating", dating) + ".")


def _distant_start(estimated: Estimated, pvalue: float) -> Check:
    """Say if OLS rejects where GLS does not. GLS measures y from its first value, in effect."""
    test, data = estimated.test, estimated.data
    if not test.model.gls or test.model.break_model or pvalue <= _LEVEL:
        return
    about_trend = detrend(data.y.values, TREND_TERMS[test.model.trend])
    distance = abs(about_trend[0]) / math.sqrt(about_trend @ about_trend / len(about_trend))
    if distance < _FAR_START:
        return
    other, _ = _under_other_model(estimated, gls=False)
    if verdict := _other_verdict(other, pvalue):
        yield Caution(
            f"{data.y.name} starts {distance:.1f} standard deviations from its "
            f"{'trend' if test.model.trend == 'ct' else 'mean'}, where GLS has little power. "
            f"Without GLS {verdict}.",
            "Report " + option("gls", False) + " too.",
        )


def _under_other_model(estimated: Estimated, **changes: Any) -> tuple[float, int]:
    """Test again with these changes to the model. Return the tables' p-value and the break."""
    model = replace(estimated.test.model, **changes)
    test = replace(estimated.test, model=model, seasonal=False)  # the seasons are removed already
    try:
        fit = estimate(test, estimated.data).fit
    except RerootError:  # that regression may be singular, or have too many terms for the sample
        return math.nan, 0
    return table_law(test, fit).pvalue(getattr(fit, test.statistic).item()), only(fit.breaks)


def _other_verdict(other: float, own: float) -> str:
    """Word the verdict of the `other` p-value if it differs from the test's own, or return ""."""
    rejects = other <= _LEVEL
    if math.isnan(other) or rejects == (own <= _LEVEL):
        return ""
    return f"the test {'rejects' if rejects else 'does not reject'} its null (p = {other:.2g})"


def _omitted_lags(estimated: Estimated, shocks: np.ndarray) -> Check:
    chosen, lags = estimated.chooses("lags"), estimated.orders.lags
    level = _LEVEL_AFTER_A_CHOICE if chosen else series.LEVEL
    remedy = _give_more("lags", lags, "" if chosen else _MAIC)
    yield from series.serial_correlation(estimated.data.y.name, shocks, remedy, lags, level)


def _omitted_x_lags(estimated: Estimated) -> Check:
    if not estimated.data.x:
        return
    level = _LEVEL_AFTER_A_CHOICE if estimated.chooses("x_lags") else series.LEVEL
    has_criterion = isinstance(estimated.procedure.lag_rule, Criterion)
    remedy = _give_more("x_lags", estimated.orders.x_lags, "" if has_criterion else _X_LAGS_BY_AIC)
    yield from covariates.omitted_lags(estimated, remedy, level)


def _almon_misfit(estimated: Estimated, pvalue: float) -> Check:
    if not isinstance(estimated.test.block, Midas):
        return
    # A chosen order soon outgrows the polynomial, which matters only near a rejection.
    if estimated.chooses("x_lags") and pvalue >= 2 * _LEVEL:
        return
    yield from covariates.almon_misfit(estimated)


def _disagreement(estimated: Estimated, pvalue: float, pvalue_with: PvalueWith) -> Check:
    """Say if BIC decides otherwise: MAIC takes many lags in a plainly stationary series."""
    maic = estimated.procedure.lag_rule
    if not (estimated.by_maic and isinstance(maic, Criterion)):
        return
    data, bic = estimated.data, replace(maic, name="bic")
    model, y = estimated.procedure.model, data.y.values[None]
    orders = bic.choose(model, y, data.covariates, estimated.fit.breaks).only()
    if orders == estimated.orders:
        return
    if not (verdict := _other_verdict(pvalue_with(orders), pvalue)):
        return
    subjects = ("lag order", "lag order for the covariates", "count of leads")
    differences = " and ".join(
        f"a {subject} of {by_bic} (MAIC: {by_maic})"
        for subject, by_bic, by_maic in zip(subjects, orders, estimated.orders, strict=True)
        if by_bic != by_maic
    )
    remedy = "The rejection rests on the lags, so report " + _BIC + " too."
    if pvalue > _LEVEL:
        remedy = "For a plainly stationary series, such as a growth rate, give " + _BIC + ". "
        remedy += "Under a negative moving average it is BIC that errs."
    finding = f"MAIC and BIC disagree at 5%: BIC chooses {differences}, and then {verdict}."
    yield Caution(finding, remedy)


@lru_cache  # wording a remedy takes as long as the check
def _give_more(name: str, count: int, other: str) -> str:
    more = "Give more " + option(name) + f" than {count}"
    return more + ", or " + other + "." if other else more + "."


@lru_cache
def _use_maic(bootstrapped: bool) -> str:
    return "Give " + _MAIC + ("." if bootstrapped else " and " + option("bootstrap", 1999) + ".")
