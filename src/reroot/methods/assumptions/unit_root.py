"""The checks of every method that rests on a Dickey-Fuller regression."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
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


@dataclass(frozen=True)
class Evidence:
    """What the checks look at.

    `pvalue_with` runs the test again with other orders, and gives NaN where it cannot.
    `own_shocks` stand in for the regression's residuals, in a method that has better ones.
    """

    estimated: Estimated
    pvalue: float = math.nan
    pvalue_with: Callable[[OneOrder], float] | None = None
    own_shocks: np.ndarray | None = None

    @property
    def name(self) -> str:
        return self.estimated.data.y.name

    @property
    def shocks(self) -> np.ndarray:
        return self.estimated.shocks if self.own_shocks is None else self.own_shocks

    @property
    def bootstrapped(self) -> bool:
        return self.estimated.test.resampling is not None

    @property
    def by_maic(self) -> bool:
        rule = self.estimated.procedure.lag_rule
        return isinstance(rule, Criterion) and rule.name == "maic" and self.chooses("lags")

    def chooses(self, order: str) -> bool:
        """Say whether a criterion chose "lags" or "x_lags" from several."""
        rule = self.estimated.procedure.lag_rule
        return isinstance(rule, Criterion) and len(getattr(rule.search, order)) > 1


def family_checks(evidence: Evidence) -> Checks:
    """Return the checks that every method of this family starts from."""
    estimated = evidence.estimated
    y, model = estimated.data.y, estimated.test.model
    of_shape = shape.checks(
        y,
        estimated.detrended if model.break_model else None,
        trend=model.trend,
        seasonal=estimated.test.seasonal,
        has_break=bool(model.break_model),
        looks_integrated=not evidence.pvalue <= _LEVEL,
    )
    return Checks(of_shape).plus(
        covariate=chain(*(covariates.stationarity(x, model) for x in estimated.data.x)),
        bridge=_bridge_beside_covariates(evidence),
        approximation=_beyond_the_table(evidence),
        variance=_changing_variance(evidence),
        moving_average=moving_average(evidence),
        dating=_other_dating(evidence),
        start=_distant_start(evidence),
        lags=_omitted_lags(evidence),
        x_lags=_omitted_x_lags(evidence),
        weights=_almon_misfit(evidence),
        criterion=_disagreement(evidence),
    )


def _beyond_the_table(evidence: Evidence) -> Check:
    if evidence.bootstrapped:
        return
    test, orders = evidence.estimated.test, evidence.estimated.orders
    outside = laws.outside_range(*place_in_tables(test, evidence.estimated.fit))
    if orders.leads < 0 and test.model.gls and test.model.x_trend != "n":
        outside.append("a GLS test leaves out x(t)")
    yield from approximate(outside, test.trim)
    rows = len(evidence.estimated.regression.residuals)
    if test.statistic == "z" and orders.lags >= 2 and rows < 50 * orders.lags:
        yield Caution(
            f"The size of the z test is unreliable with {orders.lags} lags in {rows} rows.",
            "Prefer " + option("statistic", "t") + ".",
        )
    if test.model.break_model in ("B", "C") and evidence.estimated.fit.rho2.item() < 0.1:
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


def _bridge_beside_covariates(evidence: Evidence) -> Check:
    """Warn of a rejection that the rise or fall along a bridge may have caused.

    The covariates cannot explain that change. It adds to the variance of the statistic about the
    bridge's share of the sample, times R²/(1 − R²).
    """
    estimated = evidence.estimated
    y = estimated.data.y
    if not (y.exclusion.windows and estimated.data.x and evidence.pvalue <= 2 * _LEVEL):
        return
    rho2 = estimated.fit.rho2.item()
    if y.bridged.mean() * (1 - rho2) <= _MOST_VARIANCE_OF_BRIDGE * rho2:
        return
    finding = (
        f"With covariates as strong as these (R² = {1 - rho2:.2f}), so long an excluded episode "
        "makes the test reject too often, even with the bootstrap."
    )
    yield Caution(finding, "Confirm the result on the sample that ends before the episode.")


def _changing_variance(evidence: Evidence) -> Check:
    if not evidence.bootstrapped:
        yield from series.changing_variance(evidence.name, evidence.shocks)


def moving_average(evidence: Evidence, remedy: str = "") -> Check:
    """Look for a negative moving average. The better a test is guarded, the stronger it must be.

    `remedy` replaces the usual one, in a method that has no MAIC.
    """
    if evidence.by_maic and evidence.bootstrapped:
        strong = _EXTREME_THETA
        usual = "The bootstrap mends only part of that, so confirm a rejection with kpss."
    elif evidence.by_maic:
        strong, usual = series.STRONG_THETA, USE_BOOTSTRAP
    else:
        has_few_lags = evidence.estimated.orders.lags < 3
        strong = series.MODERATE_THETA if has_few_lags else series.STRONG_THETA
        usual = _use_maic(evidence.bootstrapped)
    detrended = evidence.estimated.detrended
    yield from series.negative_moving_average(evidence.name, detrended, remedy or usual, strong)


def _other_dating(evidence: Evidence) -> Check:
    """Say if model C's other dating finds another date, and with it another verdict."""
    estimated, test = evidence.estimated, evidence.estimated.test
    if test.model.break_model != "C" or test.break_row is not None:
        return
    dating = "ssr" if test.model.dating == "t" else "t"
    pvalue, row = _under_other_model(estimated, dating=dating)
    if row == only(estimated.fit.breaks) or not (verdict := _other_verdict(evidence, pvalue)):
        return
    finding = (
        f"The two datings disagree: {_DATINGS[dating]} puts the break at "
        f"{estimated.data.y.text(row)}, and then {verdict}."
    )
    advice = "The verdict depends on the date, so also report "
    if dating == "ssr":
        advice = "The default dating misses a shift in the level. If the series shows one, give "
    yield Caution(finding, advice + option("dating", dating) + ".")


def _distant_start(evidence: Evidence) -> Check:
    """Say if OLS rejects where GLS does not. GLS measures y from its first value, in effect."""
    test, data = evidence.estimated.test, evidence.estimated.data
    if not test.model.gls or test.model.break_model or not evidence.pvalue > _LEVEL:
        return
    about_trend = detrend(data.y.values, TREND_TERMS[test.model.trend])
    distance = abs(about_trend[0]) / math.sqrt(about_trend @ about_trend / len(about_trend))
    if distance < _FAR_START:
        return
    pvalue, _ = _under_other_model(evidence.estimated, gls=False)
    if verdict := _other_verdict(evidence, pvalue):
        yield Caution(
            f"{evidence.name} starts {distance:.1f} standard deviations from its "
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


def _other_verdict(evidence: Evidence, pvalue: float) -> str:
    """Word the verdict of another p-value, if it is not the test's own; otherwise return ""."""
    rejects = pvalue <= _LEVEL
    if math.isnan(pvalue) or rejects == (evidence.pvalue <= _LEVEL):
        return ""
    return f"the test {'rejects' if rejects else 'does not reject'} its null (p = {pvalue:.2g})"


def _omitted_lags(evidence: Evidence) -> Check:
    chosen, lags = evidence.chooses("lags"), evidence.estimated.orders.lags
    level = _LEVEL_AFTER_A_CHOICE if chosen else series.LEVEL
    remedy = _give_more("lags", lags, "" if chosen else _MAIC)
    yield from series.serial_correlation(evidence.name, evidence.shocks, remedy, lags, level)


def _omitted_x_lags(evidence: Evidence) -> Check:
    estimated = evidence.estimated
    if not estimated.data.x:
        return
    level = _LEVEL_AFTER_A_CHOICE if evidence.chooses("x_lags") else series.LEVEL
    has_criterion = isinstance(estimated.procedure.lag_rule, Criterion)
    remedy = _give_more("x_lags", estimated.orders.x_lags, "" if has_criterion else _X_LAGS_BY_AIC)
    yield from covariates.omitted_lags(estimated, remedy, level)


def _almon_misfit(evidence: Evidence) -> Check:
    if not isinstance(evidence.estimated.test.block, Midas):
        return
    # A chosen order soon outgrows the polynomial, which matters only near a rejection.
    if evidence.chooses("x_lags") and evidence.pvalue >= 2 * _LEVEL:
        return
    yield from covariates.almon_misfit(evidence.estimated)


def _disagreement(evidence: Evidence) -> Check:
    """Say if BIC decides otherwise: MAIC takes many lags in a plainly stationary series."""
    estimated, maic = evidence.estimated, evidence.estimated.procedure.lag_rule
    if not (evidence.by_maic and evidence.pvalue_with and isinstance(maic, Criterion)):
        return
    data, bic = estimated.data, replace(maic, name="bic")
    model, y = estimated.procedure.model, data.y.values[None]
    orders = bic.choose(model, y, data.covariates, estimated.fit.breaks).only()
    if orders == estimated.orders:
        return
    if not (verdict := _other_verdict(evidence, evidence.pvalue_with(orders))):
        return
    subjects = ("lag order", "lag order for the covariates", "count of leads")
    differences = " and ".join(
        f"a {subject} of {by_bic} (MAIC: {by_maic})"
        for subject, by_bic, by_maic in zip(subjects, orders, estimated.orders, strict=True)
        if by_bic != by_maic
    )
    remedy = "The rejection rests on the lags, so report " + _BIC + " too."
    if evidence.pvalue > _LEVEL:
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
