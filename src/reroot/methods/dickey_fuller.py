"""From checked options and data, through the procedure, to the result of a Dickey-Fuller test."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import fdtrc

from reroot.distributions import dickey_fuller as laws
from reroot.distributions.dickey_fuller import Family, Sample
from reroot.errors import RerootError, option
from reroot.kernels.covariates import Midas
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.unit_root import TRIM, only
from reroot.methods import options
from reroot.methods.blocks import Data
from reroot.methods.covariates import cautions_about
from reroot.methods.estimation import estimate
from reroot.methods.results import Result, Workings, announce, verdict
from reroot.methods.sieve_bootstrap import sieve_law
from reroot.methods.specification import Test

_NAMES = {"adf": "ADF", "cadf": "CADF", "mcadf": "M-CADF"}
_BREAKS = {"A": "level", "B": "slope", "C": "level and slope"}


@dataclass(frozen=True, kw_only=True, repr=False)
class UnitRootResult(Result):
    """`delta` is the coefficient on y(t−1), `rho2` Hansen's ρ², and `r2` is 1 − ρ²."""

    statistic: str
    delta: float
    se: float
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


def run(test: Test, data: Data) -> UnitRootResult:
    model, y, x = test.model, data.y, data.x
    estimated = estimate(test, data)
    procedure, fit, regression = estimated.procedure, estimated.fit, estimated.regression
    row, (lags, x_lags, leads), columns = only(fit.breaks), estimated.orders, estimated.columns
    if test.statistic == "z" and fit.regression.a_at_one[0] < 0:
        raise RerootError(
            f"z is undefined for {y.name}, because the coefficients of its {lags} lagged "
            "differences add up to more than 1.",
            "Use " + option("statistic", "t") + ", or fewer lags.",
        )

    family = Family(model, test.break_row is not None)
    nobs = len(regression.residuals)
    sample = None if test.asymptotic else Sample(nobs, lags, x_lags, len(columns))
    rho2, fraction = fit.rho2.item(), row / len(y)
    law = laws.law(family, test.statistic, rho2, sample, fraction)
    if test.resampling:
        law = sieve_law(test.resampling, estimated, test.statistic)
    outside = laws.outside_range(family, rho2, sample, fraction)
    cautions = [*_cautions(test, outside, lags, nobs, rho2), *cautions_about(x, model.x_trend)]
    if isinstance(test.block, Midas) and len(columns) < sum(data.ratios) * (x_lags + 1) < nobs:
        cautions += _almon_misfit(procedure, data, fit)
    workings = Workings(y, law, regression, y.values - estimated.detrended, row or None)
    result = UnitRootResult(
        **verdict(getattr(fit, test.statistic).item(), workings),
        method=test.method,
        title=_title(test, bool(x)),
        nobs=nobs,
        lags=lags,
        lag_rule=estimated.plan.text,
        deterministic=_deterministic(test),
        asymptotic=bool(test.asymptotic),
        warnings=tuple(cautions),
        statistic=test.statistic,
        delta=fit.delta.item(),
        se=fit.se.item(),
    )
    if x:
        result = replace(
            result,
            covariates=tuple(series.name for series in x),
            x_lags=x_lags,
            x_leads=max(leads, 0),
            x_first_lag=-leads if leads < 0 else None,
            frequency_ratios=tuple(data.ratios) if len(set(data.ratios)) > 1 else None,
            frequency_ratio=max(data.ratios) if isinstance(test.block, Midas) else None,
            rho2=rho2,
            r2=1 - rho2,
            variance_ratio=fit.variance_ratio.item(),
        )
    return announce(result)


def _almon_misfit(procedure: Procedure, data: Data, fit: Fit) -> list[str]:
    """What the polynomial misses makes the residuals serially correlated, which distorts size."""
    unrestricted = replace(procedure, lag_rule=fit.orders, block=Midas(None), estimator=None)
    almon, free = fit.regression, unrestricted.run(data.y.values[None], data.covariates).regression
    if np.isnan(free.delta[0]):  # the sample is too short to tell
        return []
    restrictions = len(free.factor) - len(almon.factor)
    spare, ratio = free.rows[0] + 1 - len(free.factor), almon.factor[-1, -1] / free.factor[-1, -1]
    if fdtrc(restrictions, spare, (ratio**2 - 1) * spare / restrictions) > 0.01:
        return []
    return [
        "An F test rejects the Almon weights at 1%, and then this test can reject too often. "
        "Compare with weights='unrestricted', or with other x_lags."
    ]


def _title(test: Test, has_covariates: bool) -> str:
    name = _NAMES.get(test.method, "CADF" if has_covariates else "ADF")
    name += "-GLS" * (test.model.gls and test.model.trend != "n")
    return name + (" break" if test.model.break_model else " z" * (test.statistic == "z")) + " test"


def _deterministic(test: Test) -> str:
    text, model = options.TRENDS[test.model.trend], test.model.break_model
    if model:
        dating = "estimated" if test.break_row is None else "known"
        text += f", with a break in {_BREAKS[model]} (model {model}, {dating} date)"
    return text


def _cautions(test: Test, outside: list[str], lags: int, nobs: int, rho2: float) -> list[str]:
    if test.trim != TRIM:
        outside = [*outside, f"trim is {test.trim}, not {TRIM}"]
    cautions = [
        f"The p-value is approximate: {reason}, which is beyond what was simulated."
        for reason in outside
    ]
    if test.statistic == "z" and lags >= 2 and nobs < 50 * lags:
        cautions.append(
            f"The size of the z test is unreliable with {lags} lags in {nobs} rows. "
            "Prefer statistic='t'."
        )
    if test.model.break_model in ("B", "C") and rho2 < 0.1:
        cautions.append("With a break in the slope, the p-value is less exact at an R² above 0.9.")
    return cautions
