"""From checked options and data, through the procedure, to the result of a Dickey-Fuller test."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from reroot.distributions.law import Law
from reroot.errors import RerootError, option
from reroot.kernels.covariates import Midas
from reroot.kernels.procedure import Fit
from reroot.kernels.unit_root import OneOrder, Orders, only
from reroot.methods.arguments.inputs import Data
from reroot.methods.assumptions.unit_root import family_checks
from reroot.methods.finishing import Draft
from reroot.methods.results import FitDetails, Result, result_of
from reroot.methods.unit_root.estimation import Estimated, estimate, table_law
from reroot.methods.unit_root.sieve_bootstrap import sieve_law
from reroot.methods.unit_root.specification import Test


@dataclass(frozen=True, kw_only=True, repr=False)
class UnitRootResult(Result):
    """The outcome of a Dickey-Fuller type test.

    `delta` is the coefficient on y(t−1), and `least_squares_root` is 1 + δ. `rho2` is Hansen's ρ²,
    and `r2` is 1 − ρ².
    """

    statistic: str
    delta: float
    se: float
    least_squares_root: float
    covariates: tuple[str, ...] | None = None
    x_lags: int | None = None
    x_leads: int | None = None
    x_first_lag: int | None = None
    frequency_ratio: int | None = None
    frequency_ratios: tuple[int, ...] | None = None
    rho2: float | None = None
    r2: float | None = None
    variance_ratio: float | None = None

    def _details(self) -> list[tuple[str, str]]:
        lines = [("Estimate", f"δ = {self.delta:.4g} (standard error {self.se:.3g})")]
        if self.covariates:
            fit = f"R² = {self.r2:.3f}, ρ² = {self.rho2:.3f}"
            lines += [
                ("Covariates", f"{', '.join(self.covariates)} ({self._covariate_orders()})"),
                ("Long-run fit", f"{fit}, variance ratio = {self.variance_ratio:.3f}"),
            ]
        return lines

    def _covariate_orders(self) -> str:
        from_lag = self.x_first_lag and f"lags {self.x_first_lag} to {self.x_lags}"
        if not self.frequency_ratio:
            return from_lag or f"{self.x_lags} lags, {self.x_leads} leads"
        ratios = ", ".join(map(str, self.frequency_ratios or [self.frequency_ratio]))
        return f"{from_lag or f'this period and {self.x_lags} more'}, {ratios} values each"


def draft(test: Test, data: Data) -> Draft[UnitRootResult]:
    """Run a Dickey-Fuller type test, up to its checks."""
    estimated = estimate(test, data)
    y, fit, orders = data.y, estimated.fit, estimated.orders
    if test.statistic == "z" and fit.regression.a_at_one[0] < 0:
        raise RerootError(
            f"z is undefined for {y.name}, because the coefficients of its {orders.lags} lagged "
            "differences add up to more than 1.",
            "Use " + option("statistic", "t") + ", or fewer lags.",
        )
    law = _bootstrap_law(estimated) if test.resampling else table_law(test, fit)
    result = unit_root_result(estimated, _title(test, data), _statistics(test, fit).item(), law)
    if data.x:
        result = replace(
            result,
            covariates=tuple(series.name for series in data.x),
            x_lags=orders.x_lags,
            x_leads=max(orders.leads, 0),
            x_first_lag=-orders.leads if orders.leads < 0 else None,
            frequency_ratio=max(data.ratios) if isinstance(test.block, Midas) else None,
            frequency_ratios=tuple(data.ratios) if len(set(data.ratios)) > 1 else None,
            rho2=fit.rho2.item(),
            r2=1 - fit.rho2.item(),
            variance_ratio=fit.variance_ratio.item(),
        )
    pvalue_with = partial(_pvalue_with, estimated, law)
    checks = family_checks(estimated, result.pvalue, pvalue_with=pvalue_with)
    needs_more = data.x or test.resampling or test.seasonal or y.exclusion.windows
    on_batch = None if needs_more else partial(_on_batch, estimated)
    return Draft(result, checks, on_batch)


def unit_root_result(estimated: Estimated, title: str, stat: float, law: Law) -> UnitRootResult:
    test, y, fit = estimated.test, estimated.given, estimated.fit
    trend = y.values - estimated.detrended
    return result_of(
        UnitRootResult,
        stat,
        FitDetails(y, law, estimated.regression, trend, only(fit.breaks) or None),
        method=test.method,
        title=title,
        lags=estimated.orders.lags,
        lag_rule=estimated.plan.text,
        deterministic=test.terms_in_words,
        asymptotic=test.asymptotic,
        statistic=test.statistic,
        delta=fit.delta.item(),
        se=fit.se.item(),
        least_squares_root=1 + fit.delta.item(),
    )


def _statistics(test: Test, fit: Fit) -> np.ndarray:
    """Return each draw's t or z. It is NaN in a singular regression, and for z if â(1) ≤ 0."""
    if test.statistic == "t":
        return fit.t
    return np.where(fit.regression.a_at_one > 0, fit.z, np.nan)


def _bootstrap_law(estimated: Estimated) -> Law:
    """Return the statistic's bootstrap law. Each draw chooses its own lags and break date."""
    test, procedure = estimated.test, estimated.procedure
    if test.statistic == "t":  # only z needs the draws' ρ²
        procedure = replace(procedure, estimator=None)
    return sieve_law(estimated, lambda y, x: _statistics(test, procedure.run(y, x)))


def _on_batch(estimated: Estimated, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Run the same procedure on each row of y. The null law depends on the lags and the break."""
    fit = estimated.procedure.run(y)
    laws = np.broadcast_to(fit.orders.lags + y.shape[1] * fit.breaks, len(y))
    return _statistics(estimated.test, fit), laws


def _pvalue_with(estimated: Estimated, law: Law, orders: OneOrder) -> float:
    """Return the p-value with other orders. A bootstrap's `law` serves for those too."""
    test, data, break_row = estimated.test, estimated.data, only(estimated.fit.breaks)
    procedure = replace(estimated.procedure, lag_rule=Orders(*orders), break_row=break_row)
    fit = procedure.run(data.y.values[None], data.covariates)
    statistic = _statistics(test, fit).item()
    if math.isnan(statistic):
        return math.nan
    if not test.resampling:
        law = table_law(test, fit)
    return law.pvalue(statistic)


def _title(test: Test, data: Data) -> str:
    name = "M-CADF" if test.method == "mcadf" else "CADF" if data.x else "ADF"
    if test.model.gls and test.model.trend != "n":
        name += "-GLS"
    if test.model.break_model:
        return f"{name} break test"
    return f"{name} z test" if test.statistic == "z" else f"{name} test"
