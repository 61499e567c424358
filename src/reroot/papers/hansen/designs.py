"""Hansen's experiments. His c is positive: δ = −c/T."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from reroot.distributions.dickey_fuller import Family, critical_values
from reroot.kernels.covariates import Covariate
from reroot.kernels.limits import functionals, functionals_each
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.processes import autoregress, varma
from reroot.kernels.unit_root import Model, Orders
from reroot.simulation.experiments import Draws, Experiment, compact

STEPS = 1000
TRENDS = ("n", "c", "ct")
ALTERNATIVES = tuple(str(c) for c in range(1, 17))
OVER_DIFFERENCING = ("0", "2", "4", "8", "16")
OVER_DIFFERENCED_RHO2 = 0.1
_MODEL = Model("c", "c")
_LAGS, _DISCARDED = 2, 100


class Design(NamedTuple):
    """The VAR of section 4."""

    sigma21: float
    a12: float
    a21: float


class Limit(NamedTuple):
    """Names the draws of a limit law with `trend`, at the alternative c. g is that of (21)."""

    trend: str
    c: str
    g: str = "0"


class Regression(NamedTuple):
    """Names a `quantity` of the regressions behind a cell of Tables 3-5."""

    quantity: str
    design: str
    case: str
    stat: str = ""


_CROSS_TERMS = (-0.3, 0.0, 0.3, 0.6)
_DESIGNS = [
    Design(sigma21=0.0, a12=0.0, a21=0.0),
    *(Design(sigma21=0.4, a12=a12, a21=a21) for a12 in _CROSS_TERMS for a21 in _CROSS_TERMS),
]
DESIGNS = {str(number): design for number, design in enumerate(_DESIGNS, 1)}
CASES = {
    "A": Orders(_LAGS),
    "B": Orders(_LAGS, x_lags=1),
    "C": Orders(_LAGS, leads=1),
    "D": Orders(_LAGS, x_lags=1, leads=1),
}


def limits(trends: Sequence[str], cs: Iterable[str], rng: np.random.Generator, n: int) -> Draws:
    shocks, models = rng.standard_normal((2, n, STEPS)), [Model(each, each) for each in trends]
    return {
        Limit(trend=trend, c=c): compact(limit)
        for c in cs
        for trend, limit in zip(trends, functionals_each(models, shocks, -int(c)), strict=True)
    }


def over_differenced(rng: np.random.Generator, n: int) -> Draws:
    """Draw equation (5) with ρ² = 0.1 at g = 0, and with the covariate of equation (21)."""
    innovations, errors = rng.standard_normal((2, n, STEPS))
    r, rho = math.sqrt(1 - OVER_DIFFERENCED_RHO2), math.sqrt(OVER_DIFFERENCED_RHO2)
    draws: Draws = {}
    for g in OVER_DIFFERENCING:
        change = np.diff(autoregress(innovations, 1 - int(g) / STEPS), prepend=0.0)
        # y is driven by v = r·Δx + ρ·e, and so the covariate is r·v + ρ·(ρ·Δx − r·e).
        shocks = np.array([r * change + rho * errors, rho * change - r * errors])
        for c in ("0", *ALTERNATIVES):
            limit = functionals(_MODEL, shocks, -int(c))
            draws[Limit(trend="c", c=c, g=g)] = compact(limit.t(OVER_DIFFERENCED_RHO2))
    return draws


def nuisance_parameters(rng: np.random.Generator, n: int) -> Draws:
    draws: Draws = {}
    for design in DESIGNS:
        for case, fit in _fits(rng, n, design, length=10_000, c=0).items():
            draws[Regression("rho2", design=design, case=case)] = compact(fit.rho2)
            ratio = Regression("variance_ratio", design=design, case=case)
            draws[ratio] = compact(fit.variance_ratio)
    return draws


def finite_sample(rng: np.random.Generator, n: int) -> Draws:
    draws: Draws = {}
    for design in DESIGNS:
        null, alternative = (_fits(rng, n, design, length=100, c=c) for c in (0, 8))
        for case, stat in product(null, ("t", "z")):
            values = getattr(null[case], stat)
            critical = critical_values(Family(_MODEL), stat, null[case].rho2, 0.05)
            at = {"design": design, "case": case, "stat": stat}
            draws[Regression("rejects", **at)] = values < critical
            draws[Regression("null", **at)] = compact(values)
            draws[Regression("alternative", **at)] = compact(getattr(alternative[case], stat))
    return draws


def _fits(rng: np.random.Generator, n: int, design: str, length: int, c: int) -> dict[str, Fit]:
    """Fit each regression to n samples of a design. y runs through the discarded values too."""
    var = DESIGNS[design]
    impact = np.linalg.cholesky([[1, var.sigma21], [var.sigma21, 1]])
    shocks = rng.standard_normal((2, n, _DISCARDED + length))
    u, change = varma(shocks, impact, np.array([[0, var.a12], [var.a21, 0]]), np.zeros((2, 2)))
    y, x = autoregress(u, 1 - c / length)[:, _DISCARDED:], [Covariate(change[:, _DISCARDED:])]
    with_x = {case: Procedure(_MODEL, orders).run(y, x) for case, orders in CASES.items()}
    return {"DF": Procedure(_MODEL, Orders(_LAGS)).run(y), **with_x}


EXPERIMENTS = (
    Experiment("null", partial(limits, TRENDS, ["0"]), 60_000, chunk=100, seconds=2),
    Experiment("envelope", partial(limits, ["n"], ["0"]), 40_000, chunk=100, seconds=1),
    Experiment("local_power", partial(limits, TRENDS, ALTERNATIVES), 20_000, chunk=100, seconds=3),
    Experiment("over_differenced", over_differenced, 20_000, chunk=100, seconds=9),
    Experiment("nuisance", nuisance_parameters, 10, chunk=10, seconds=1),
    Experiment("finite_sample", finite_sample, 5_000, chunk=500, seconds=3),
)
