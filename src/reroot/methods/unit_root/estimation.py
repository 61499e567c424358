"""Run the procedure once on a user's data, or say why its regression cannot be fitted."""

from dataclasses import dataclass

import numpy as np

from reroot.distributions import dickey_fuller as laws
from reroot.distributions.law import Law
from reroot.errors import RerootError, option
from reroot.kernels.covariates import LeadsAndLags, Midas
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.nuisance import KernelEstimate
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.unit_root import Model, OneOrder, only
from reroot.methods import regressions
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.observed import Observed
from reroot.methods.regressions import Regression
from reroot.methods.unit_root.lag_orders import LagPlan, RegressionSize
from reroot.methods.unit_root.seasons import Adjustment
from reroot.methods.unit_root.specification import Test


@dataclass(frozen=True)
class Estimated:
    """A fitted Dickey-Fuller regression.

    `data` are free of seasons if there is an `adjustment`, and `given` is y before that. `columns`
    names the covariates' terms, and `detrended` is y less its deterministic terms.
    """

    test: Test
    given: Observed
    data: Data
    procedure: Procedure
    plan: LagPlan
    fit: Fit
    orders: OneOrder
    columns: list[str]
    regression: Regression
    detrended: np.ndarray
    adjustment: Adjustment | None = None

    @property
    def shocks(self) -> np.ndarray:
        """The residuals, without those of the changes that `exclude` bridged."""
        y, residuals = self.data.y, self.regression.residuals
        if not y.exclusion.windows:
            return residuals
        return residuals[y.unbridged_changes()[self.regression.first_row :][: len(residuals)]]

    @property
    def by_maic(self) -> bool:
        rule = self.procedure.lag_rule
        return isinstance(rule, Criterion) and rule.name == "maic" and self.chooses("lags")

    def chooses(self, order: str) -> bool:
        """Say whether a criterion chose "lags" or "x_lags" from several."""
        rule = self.procedure.lag_rule
        return isinstance(rule, Criterion) and len(getattr(rule.search, order)) > 1


def estimate(test: Test, data: Data) -> Estimated:
    given = data.y
    regressions.refuse_line(given)
    adjustment = Adjustment.of(data) if test.seasonal else None
    if adjustment:
        data = adjustment.of_data(data)
        regressions.refuse_deterministic(given, detrend(data.y.values, TREND_TERMS["ct"]))
    model, y = test.model, data.y
    for series, covariate in zip(data.x, data.covariates, strict=True):
        regressions.refuse_constant(series)
        regressions.refuse_deterministic(series, covariate.detrended(model.removed_from_x)[0])

    has_free_weights = isinstance(test.block, Midas) and test.block.degree is None
    terms_per_lag = sum(data.ratios) if has_free_weights else len(data.x)
    plan = test.orders.plan(RegressionSize(len(y), len(model.terms), terms_per_lag))
    procedure = Procedure(
        model, plan.rule, test.block, test.estimator, test.break_row, test.trim, plan.common_sample
    )
    fit = procedure.run(y.values[None], data.covariates)
    detrended = fit.prepared[0] if model.gls else detrend(y.values, model.terms)
    regressions.refuse_deterministic(y, detrended)

    orders = fit.orders.only()
    columns = _covariate_terms(test.block, data, orders.x_lags, orders.leads)
    regression = named_regression(model, y.name, fit, orders.lags, columns)
    bandwidth = test.estimator.bandwidth if isinstance(test.estimator, KernelEstimate) else None
    if bandwidth and bandwidth > len(regression.residuals):
        raise RerootError(
            option("bandwidth", bandwidth) + f" exceeds the {len(regression.residuals)} rows.",
            "Give a smaller one, or leave it out for Andrews' rule.",
        )
    return Estimated(
        test, given, data, procedure, plan, fit, orders, columns, regression, detrended, adjustment
    )


def place_in_tables(
    test: Test, fit: Fit
) -> tuple[laws.Family, float, laws.Dimensions | None, float]:
    """Return a fit's family of tables, its ρ², its sample unless asymptotic, and its break."""
    orders, regression = fit.orders.only(), fit.regression
    columns = len(regression.factor) - 2 - test.model.terms_in_regression - orders.lags
    sample = laws.Dimensions(
        regression.rows.item(), orders.lags, orders.x_lags, columns, max(orders.leads, 0)
    )
    family = laws.Family(test.model, test.break_row is not None)
    fraction = only(fit.breaks) / fit.prepared.shape[1]
    return family, fit.rho2.item(), None if test.asymptotic else sample, fraction


def table_law(test: Test, fit: Fit) -> Law:
    family, rho2, sample, fraction = place_in_tables(test, fit)
    return laws.law(family, test.statistic, rho2, sample, fraction)


def named_regression(
    model: Model, name: str, fit: Fit, lags: int, columns: list[str]
) -> Regression:
    """Name the terms of the procedure's regression, or say why it could not be fitted."""
    fitted, n_terms = fit.regression, model.terms_in_regression
    rows = fitted.rows.item()
    if rows <= len(model.terms) + 1 + lags + len(columns):
        raise RerootError(
            f"{rows} rows are too few for {lags} lags and {len(columns)} covariate terms.",
            "Use smaller " + option("lags") + " and " + option("x_lags") + ".",
        )
    names = [*regressions.TERM_NAMES[:n_terms], _shifted(name, 1)]
    names += [*(_shifted(f"Δ{name}", k + 1) for k in range(lags)), *columns]
    regressions.refuse_singular(name, names, fitted.factor, n_terms > 0)
    residuals = fitted.residuals[0, :rows]
    return regressions.tabulate(names, fitted.factor, residuals, fitted.first.item())


def _covariate_terms(block: LeadsAndLags | Midas, data: Data, x_lags: int, leads: int) -> list[str]:
    if isinstance(block, LeadsAndLags):
        return [
            _shifted(series.name, lag) for lag in range(-leads, x_lags + 1) for series in data.x
        ]
    periods = x_lags + 1 + leads
    named: list[tuple[int, str]] = []
    for series, ratio in zip(data.x, data.ratios, strict=True):
        count = int(block.terms(ratio, periods))
        if ratio == 1:
            labels = [_shifted(series.name, k - leads) for k in range(count)]
        elif count < ratio * periods:
            labels = [f"{series.name}, Almon term {k}" for k in range(count)]
        else:
            labels = [
                f"{series.name}, high-frequency lag {k - leads * ratio}" for k in range(count)
            ]
        named += enumerate(labels)
    return [label for _, label in sorted(named, key=lambda pair: pair[0])]


def _shifted(name: str, lag: int) -> str:
    return f"{name}(t{-lag:+d})" if lag else f"{name}(t)"
