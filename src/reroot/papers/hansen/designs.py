"""Hansen's experiments. His c is positive: δ = −c/T."""

import math
from collections.abc import Iterable
from itertools import product

import numpy as np

from reroot.distributions.dickey_fuller import Family, critical_values
from reroot.kernels.covariates import Covariate
from reroot.kernels.limits import functionals
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.processes import autoregress, varma
from reroot.kernels.unit_root import Model, Orders
from reroot.simulation.experiments import Draws, Experiment, compact

STEPS = 1000
TRENDS = ("n", "c", "ct")
ALTERNATIVES = tuple(str(c) for c in range(1, 17))
OVER_DIFFERENCING = ("0", "2", "4", "8", "16")

_CROSS_TERMS = (-0.3, 0.0, 0.3, 0.6)
# (σ₂₁, a₁₂, a₂₁) of section 4
_PARAMETERS = [(0.0, 0.0, 0.0), *((0.4, *pair) for pair in product(_CROSS_TERMS, repeat=2))]
DESIGNS = {str(number): parameters for number, parameters in enumerate(_PARAMETERS, 1)}
CASES = {"A": (0, 0), "B": (1, 0), "C": (0, 1), "D": (1, 1)}  # lags and leads of the covariate
_MODEL = Model("c", "c")
_LAGS, _DISCARDED = 2, 100


def limits_under_null(rng: np.random.Generator, n: int) -> Draws:
    return _limits(rng, n, TRENDS, ["0"])


def envelope_under_null(rng: np.random.Generator, n: int) -> Draws:
    return _limits(rng, n, ["n"], ["0"])


def limits_under_alternatives(rng: np.random.Generator, n: int) -> Draws:
    return _limits(rng, n, TRENDS, ALTERNATIVES)


def over_differenced(rng: np.random.Generator, n: int) -> Draws:
    """Equation (5) with ρ² = 0.1 at g = 0, and the covariate of equation (21)."""
    innovations, errors = rng.standard_normal((2, n, STEPS))
    procedure = Procedure(_MODEL, estimator=None)
    draws: Draws = {}
    for g in OVER_DIFFERENCING:
        change = np.diff(autoregress(innovations, 1 - int(g) / STEPS), prepend=0.0)
        v = math.sqrt(0.9) * change + math.sqrt(0.1) * errors
        for c in ("0", *ALTERNATIVES):
            y = autoregress(v, 1 - int(c) / STEPS)
            draws[g, c] = compact(procedure.run(y, [Covariate(change)]).t)
    return draws


def nuisance_parameters(rng: np.random.Generator, n: int) -> Draws:
    draws: Draws = {}
    for design in DESIGNS:
        for case, fit in _fits(rng, n, design, length=10_000, c=0).items():
            draws["rho2", design, case] = compact(fit.rho2)
            draws["variance_ratio", design, case] = compact(fit.variance_ratio)
    return draws


def finite_sample(rng: np.random.Generator, n: int) -> Draws:
    draws: Draws = {}
    for design in DESIGNS:
        null, alternative = (_fits(rng, n, design, length=100, c=c) for c in (0, 8))
        for case, stat in product(null, ("t", "z")):
            values = getattr(null[case], stat)
            critical = critical_values(Family(_MODEL), stat, null[case].rho2, 0.05)
            draws["rejects", stat, design, case] = values < critical
            draws["null", stat, design, case] = compact(values)
            draws["alternative", stat, design, case] = compact(getattr(alternative[case], stat))
    return draws


def _limits(rng: np.random.Generator, n: int, trends: Iterable[str], cs: Iterable[str]) -> Draws:
    shocks = rng.standard_normal((2, n, STEPS))
    return {
        (trend, c): compact(functionals(Model(trend, trend), shocks, -int(c)))
        for trend, c in product(trends, cs)
    }


def _fits(rng: np.random.Generator, n: int, design: str, length: int, c: int) -> dict[str, Fit]:
    """y runs through the discarded observations too."""
    covariance, a12, a21 = DESIGNS[design]
    impact = np.linalg.cholesky([[1, covariance], [covariance, 1]])
    shocks = rng.standard_normal((2, n, _DISCARDED + length))
    u, change = varma(shocks, impact, np.array([[0, a12], [a21, 0]]), np.zeros((2, 2)))
    y, x = autoregress(u, 1 - c / length)[:, _DISCARDED:], [Covariate(change[:, _DISCARDED:])]
    fits = {"DF": Procedure(_MODEL, Orders(_LAGS)).run(y)}
    for case, (x_lags, leads) in CASES.items():
        fits[case] = Procedure(_MODEL, Orders(_LAGS, x_lags, leads)).run(y, x)
    return fits


EXPERIMENTS = (
    Experiment("null", limits_under_null, 60_000, chunk=100, seconds=2),
    Experiment("envelope", envelope_under_null, 40_000, chunk=100, seconds=1),
    Experiment("local_power", limits_under_alternatives, 20_000, chunk=100, seconds=6),
    Experiment("over_differenced", over_differenced, 20_000, chunk=100, seconds=20),
    Experiment("nuisance", nuisance_parameters, 10, chunk=10, seconds=1),
    Experiment("finite_sample", finite_sample, 5_000, chunk=500, seconds=4),
)
