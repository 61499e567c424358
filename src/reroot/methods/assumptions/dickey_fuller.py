"""The checks that a Dickey-Fuller type test needs, and the remedies that suit its options."""

from dataclasses import replace
from functools import lru_cache

from reroot.distributions import dickey_fuller as laws
from reroot.distributions.law import Law
from reroot.errors import option
from reroot.kernels.covariates import Midas
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.unit_root import TRIM, only
from reroot.methods.assumptions import covariates, series
from reroot.methods.assumptions.series import USE_BOOTSTRAP
from reroot.methods.unit_root.estimation import Estimated
from reroot.methods.unit_root.specification import Test
from reroot.methods.unit_root.table_laws import Tabulated

_LEVEL = 0.05
_LEVEL_AFTER_A_CHOICE = 0.002  # a criterion has already weighed the omitted lags
_EXTREME_THETA = -0.8  # where MAIC and the bootstrap together no longer hold the size
_MAIC, _X_LAGS_BY_AIC = option("lags", "maic"), option("x_lags", "aic")
_USE_MAIC = "Give " + _MAIC + " and " + option("bootstrap", 1999) + "."


def cautions(test: Test, estimated: Estimated, law: Law, pvalue: float) -> list[str]:
    """Return every reason to distrust `pvalue`, which came from `law`."""
    name, rule = estimated.data.y.name, estimated.procedure.lag_rule
    by_maic = isinstance(rule, Criterion) and rule.name == "maic" and len(rule.search.lags) > 1
    found = []
    if not test.resampling:
        found += _beyond_the_table(test, estimated)
        found += series.changing_variance(name, estimated.regression.residuals)
    found += _of_regression(estimated)
    # A chosen order soon outgrows the polynomial, which matters only near a rejection.
    if isinstance(test.block, Midas) and (pvalue < 2 * _LEVEL or not _chooses(estimated, "x_lags")):
        found += covariates.almon_misfit(estimated)
    found += _moving_average(estimated, by_maic, bool(test.resampling))
    if by_maic:
        found += _disagreement(test, estimated, law, pvalue)
    return found


def _of_regression(estimated: Estimated) -> list[str]:
    """Check what no choice of law can mend: the covariates, and the lags of y and of x."""
    data, orders = estimated.data, estimated.orders
    found = [text for x in data.x for text in covariates.stationarity(x, estimated.procedure.model)]
    chosen = _chooses(estimated, "lags")
    level = _LEVEL_AFTER_A_CHOICE if chosen else series.LEVEL
    remedy = _give_more("lags", orders.lags, "adjust for seasonality" if chosen else _MAIC)
    residuals = estimated.regression.residuals
    found += series.serial_correlation(data.y.name, residuals, remedy, orders.lags, level)
    if data.x:
        level = _LEVEL_AFTER_A_CHOICE if _chooses(estimated, "x_lags") else series.LEVEL
        has_criterion = isinstance(estimated.procedure.lag_rule, Criterion)
        remedy = _give_more("x_lags", orders.x_lags, "" if has_criterion else _X_LAGS_BY_AIC)
        found += covariates.omitted_lags(estimated, remedy, level)
    return found


@lru_cache  # wording a remedy takes as long as the check
def _give_more(name: str, count: int, other: str) -> str:
    return "Give more " + option(name) + f" than {count}" + (other and ", or " + other) + "."


def _moving_average(estimated: Estimated, by_maic: bool, bootstrapped: bool) -> list[str]:
    """The better a test is guarded, the stronger the moving average that it takes to warn."""
    if by_maic and bootstrapped:
        strong = _EXTREME_THETA
        remedy = "The bootstrap mends only part of that, so confirm a rejection with kpss."
    elif by_maic:
        strong, remedy = series.STRONG_THETA, USE_BOOTSTRAP
    else:
        strong = series.MODERATE_THETA if estimated.orders.lags < 3 else series.STRONG_THETA
        remedy = _USE_MAIC
    name = estimated.data.y.name
    return series.negative_moving_average(name, estimated.detrended, remedy, strong)


def _chooses(estimated: Estimated, order: str) -> bool:
    rule = estimated.procedure.lag_rule
    return isinstance(rule, Criterion) and len(getattr(rule.search, order)) > 1


def _disagreement(test: Test, estimated: Estimated, law: Law, pvalue: float) -> list[str]:
    """MAIC takes many lags in a plainly stationary series, and then fails to reject."""
    data, maic = estimated.data, estimated.procedure.lag_rule
    assert isinstance(maic, Criterion)
    y, rule = data.y.values[None], replace(maic, name="bic")
    orders = rule.choose(test.model, y, data.covariates, estimated.fit.breaks)
    if orders.only() == estimated.orders:
        return []
    procedure = replace(estimated.procedure, lag_rule=orders, break_row=only(estimated.fit.breaks))
    fit = procedure.run(y, data.covariates)
    statistic = getattr(fit, test.statistic).item()
    if not statistic * fit.delta.item() > 0:  # a singular regression, or a z of the wrong sign
        return []
    if not test.resampling:
        law = Tabulated.of(test, fit).law(test.statistic)
    rejects = law.pvalue(statistic) <= _LEVEL
    if rejects == (pvalue <= _LEVEL):
        return []
    finding = (
        f"MAIC and BIC disagree at 5%: at BIC's lag order of {only(orders.lags)} the statistic is "
        f"{statistic:.2f}, which {'rejects' if rejects else 'does not reject'} a unit root. "
    )
    bic = option("lags", "bic")
    if not rejects:
        return [finding + "The rejection rests on the lags, so report " + bic + " too."]
    return [
        finding + "For a plainly stationary series, such as a growth rate, give " + bic + ". "
        "Under a negative moving average it is BIC that errs."
    ]


def _beyond_the_table(test: Test, estimated: Estimated) -> list[str]:
    table, orders = Tabulated.of(test, estimated.fit), estimated.orders
    outside = laws.outside_range(table.family, table.rho2, table.sample, table.fraction)
    if test.trim != TRIM:
        outside.append(option("trim") + f" is {test.trim}, not {TRIM}")
    if orders.leads < 0 and test.model.gls and test.model.x_trend != "n":
        outside.append("a GLS test leaves out x(t)")
    ending = ", which is beyond what was simulated. "
    found: list[str] = [
        "The p-value is approximate: " + reason + ending + USE_BOOTSTRAP for reason in outside
    ]
    rows = len(estimated.regression.residuals)
    if test.statistic == "z" and orders.lags >= 2 and rows < 50 * orders.lags:
        found.append(
            f"The size of the z test is unreliable with {orders.lags} lags in {rows} rows. "
            "Prefer " + option("statistic", "t") + "."
        )
    if test.model.break_model in ("B", "C") and table.rho2 < 0.1:
        found.append(
            "With a break in the slope, the p-value is less exact at an R² above 0.9. "
            + USE_BOOTSTRAP
        )
    return found
