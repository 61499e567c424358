"""The one procedure behind adf, cadf, mcadf and cadf_break."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import fdtrc

from reroot.distributions import dickey_fuller as laws
from reroot.distributions.dickey_fuller import Family, Sample
from reroot.errors import RerootError
from reroot.kernels.detrending import detrend, regressors
from reroot.kernels.midas import ALMON_TERMS
from reroot.kernels.regression import fill_design
from reroot.kernels.unit_root import TRIM, Estimates, Model, first_row, no_covariates
from reroot.methods import blocks, options, regressions
from reroot.methods.blocks import Block, shifted
from reroot.methods.covariates import cautions_about
from reroot.methods.inputs import Observed
from reroot.methods.lag_orders import LagOptions, Room
from reroot.methods.mixed_frequency import Mixed
from reroot.methods.results import Result, Workings, announce, verdict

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
    frequency_ratio: int | None = None
    rho2: float | None = None
    r2: float | None = None
    variance_ratio: float | None = None

    def _details(self) -> list[tuple[str, str]]:
        lines = [("Estimate", f"δ = {self.delta:.4g} (standard error {self.se:.3g})")]
        if self.covariates:
            orders = f"{self.x_lags} lags, {self.x_leads} leads"
            if self.frequency_ratio:
                orders = f"this period and {self.x_lags} more, {self.frequency_ratio} values each"
            fit = f"R² = {self.r2:.3f}, ρ² = {self.rho2:.3f}"
            lines += [
                ("Covariates", f"{', '.join(self.covariates)} ({orders})"),
                ("Long-run fit", f"{fit}, variance ratio = {self.variance_ratio:.3f}"),
            ]
        return lines


@dataclass(frozen=True)
class Test:
    """Checked options. `break_row` is a known break; `weights` makes the test mixed-frequency."""

    method: str
    model: Model
    orders: LagOptions
    asymptotic: bool
    statistic: str = "t"
    break_row: int | None = None
    trim: float = TRIM
    weights: str | None = None


def run(
    test: Test, y: Observed, x: Sequence[Observed] = (), mixed: Mixed | None = None
) -> UnitRootResult:
    model, leads = test.model, test.orders.leads
    regressions.refuse_line(y)
    raw_y = y.values[None]
    raw_x = np.array([[s.values for s in x]]) if x else no_covariates(raw_y)
    prepared_x = model.prepare_x(raw_x)
    for series, detrended in zip(x, prepared_x[0], strict=True):
        regressions.refuse_constant(series)
        regressions.refuse_deterministic(series, detrended)

    row = test.break_row or int(np.ravel(model.find_breaks(raw_y, test.trim))[0])
    prepared_y = model.prepare_y(raw_y, row)
    detrended = prepared_y[0] if model.gls else detrend(y.values, model.terms)
    regressions.refuse_deterministic(y, detrended)

    # Mixed-frequency lags are chosen on each period's last value (Duarte's footnote 11).
    low_x = raw_x if mixed is None else raw_x[:, :, mixed.ends - 1]
    width = mixed.ratio if mixed and test.weights == "unrestricted" else 1
    lags, x_lags, rule = _choose(test, raw_y, low_x, row, width)
    if mixed is None:
        block = blocks.leads_and_lags(x, prepared_x, x_lags, leads)
    else:
        block = blocks.high_frequency(mixed, prepared_x, x_lags, test.weights)
    regression = _describe(model, y.name, prepared_y, block, lags, leads)
    fit = model.regress(prepared_y, block.values, lags, block.x_lags, leads, block.earliest)
    fit = Estimates(*(values.item() for values in fit))

    if test.statistic == "z" and fit.z * fit.delta < 0:
        raise RerootError(
            f"z is undefined for {y.name}, because the coefficients of its {lags} lagged "
            "differences add up to more than 1. Use statistic='t', or fewer lags."
        )

    family = Family(model, test.break_row is not None)
    nobs = len(regression.residuals)
    sample = None if test.asymptotic else Sample(nobs, lags, x_lags, len(block.names))
    rho2, fraction = float(fit.rho2), row / len(y)
    law = laws.law(family, test.statistic, rho2, sample, fraction)
    outside = laws.outside_range(family, rho2, sample, fraction)
    cautions = [*_cautions(test, outside, lags, nobs, rho2), *cautions_about(x, model.x_trend)]
    if mixed and test.weights == "almon" and ALMON_TERMS < mixed.ratio * (x_lags + 1) < nobs:
        free = blocks.high_frequency(mixed, prepared_x, x_lags, "unrestricted")
        with suppress(RerootError):  # the sample is too short to tell
            unrestricted = _describe(model, y.name, prepared_y, free, lags, 0)
            cautions += _almon_misfit(regression, unrestricted)
    workings = Workings(y, law, regression, y.values - detrended, row or None)
    result = UnitRootResult(
        **verdict(getattr(fit, test.statistic), workings),
        method=test.method,
        title=_title(test, bool(x)),
        nobs=nobs,
        lags=lags,
        lag_rule=rule,
        deterministic=_deterministic(test),
        asymptotic=bool(test.asymptotic),
        warnings=tuple(cautions),
        statistic=test.statistic,
        delta=float(fit.delta),
        se=float(fit.se),
    )
    if x:
        result = replace(
            result,
            covariates=tuple(series.name for series in x),
            x_lags=x_lags,
            x_leads=leads,
            frequency_ratio=mixed.ratio if mixed else None,
            rho2=rho2,
            r2=1 - rho2,
            variance_ratio=float(fit.variance_ratio),
        )
    return announce(result)


def _choose(
    test: Test, y: np.ndarray, x: np.ndarray, break_row: int, width: int
) -> tuple[int, int, str]:
    """Each lag of a covariate takes `width` regressors."""
    orders = test.orders
    room = Room(y.shape[1], len(test.model.terms), width * x.shape[1], orders.leads)
    if isinstance(orders.lags, int):
        room.require("lags", orders.lags, orders.x_lags or 0)
        return orders.lags, orders.x_lags or 0, "given"
    most, x_range = orders.search_limits(room)
    chosen = test.model.choose_lags(y, x, orders.lags, most, x_range, orders.leads, break_row)
    rule = f"chosen by {orders.lags.upper()} from 0 to {most}"
    if x_range[0] < x_range[1]:
        rule += f", jointly with the covariates' from 0 to {x_range[1]}"
    return int(chosen[0, 0]), int(chosen[1, 0]), rule


def _describe(
    model: Model, name: str, y: np.ndarray, block: Block, lags: int, leads: int
) -> regressions.Regression:
    """Lay the kernel's regression out with names, which also shows whether it can be fitted."""
    terms = model.terms[: model.terms_in_regression]
    first = int(first_row(lags, block.x_lags, block.earliest))
    room = y.shape[1] - leads - first
    if room <= len(model.terms) + 1 + lags + len(block.names):
        raise RerootError(
            f"{room} rows are too few for {lags} lags and {len(block.names)} covariate terms. "
            "Use smaller lags and x_lags."
        )
    rows = np.empty((2 + lags + len(block.names), y.shape[1]))
    count, n = fill_design(y[0], block.values[0], lags, block.x_lags, leads, first, rows)
    names = [regressions.TERM_NAMES[term] for term in terms]
    names += [shifted(name, 1), *(shifted(f"Δ{name}", k + 1) for k in range(lags)), *block.names]
    design = np.vstack([regressors(terms, y.shape[1])[:, first : first + n], rows[:count, :n]])
    return regressions.least_squares(name, names, design, rows[count, :n], first)


def _almon_misfit(almon: regressions.Regression, free: regressions.Regression) -> list[str]:
    """What the quadratic misses makes the residuals serially correlated, which distorts size."""
    restrictions, spare = len(free.names) - len(almon.names), len(free.residuals) - len(free.names)
    ratio = (almon.residuals @ almon.residuals) / (free.residuals @ free.residuals)
    if fdtrc(restrictions, spare, (ratio - 1) * spare / restrictions) > 0.01:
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
