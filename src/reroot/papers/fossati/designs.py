"""Fossati's experiments. The break date is always estimated, and there are no lags."""

from functools import partial
from itertools import product

import numpy as np

from reroot.kernels.covariates import Covariate, as_covariates
from reroot.kernels.limits import functionals
from reroot.kernels.procedure import Procedure
from reroot.kernels.processes import autoregress
from reroot.kernels.unit_root import CASES, Model
from reroot.simulation.experiments import Draws, Experiment, compact, correlated

MODELS = {
    case: Model(*CASES[int(case[0])], gls=True, break_model=case[1])
    for case in ("2A", "3A", "4A", "5A", "4B", "5B", "4C", "5C")
}
R2_GRID = tuple(f"{k / 10:.1f}" for k in range(10))
LOCAL_C = tuple(f"{-2.5 * k + 0:g}" for k in range(13))
_STEPS = 1000

# Section 4
DESIGN_R2 = ("0", "0.09", "0.25", "0.49", "0.81")
SHIFTS, ROOTS, BREAK_DATES = ("0", "0.5", "1", "5"), ("1", "0.9"), ("30", "50", "70")
SLOPES = np.linspace(-2, 2, 21)
_LENGTH = 100


def limit_of(case: str) -> str:
    """Models B and C have one limit (Remark 3)."""
    return case.replace("C", "B")


def limits(rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_normal((2, n, _STEPS))
    cases = dict.fromkeys(map(limit_of, MODELS))
    return {(case,): compact(functionals(MODELS[case], shocks)) for case in cases}


def local_power(rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_normal((2, n, _STEPS))
    return {
        (case, c): compact(functionals(MODELS[case], shocks, float(c)))
        for case, c in product(("4B", "5B"), LOCAL_C)
    }


def finite_null(length: int, rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_normal((2, n, length))
    y = shocks[0].cumsum(1)
    covariates = [as_covariates(correlated(shocks, float(r2))) for r2 in R2_GRID]
    draws: Draws = {}
    for case, model in MODELS.items():
        fits = Procedure(model, estimator=None).run_each(y, covariates)
        for r2, fit in zip(R2_GRID, fits, strict=True):
            draws[case, r2] = compact(fit.t)
    return draws


def broken_trends(rng: np.random.Generator, n: int) -> Draws:
    """Equations (15)-(20), case 5-C. Each array holds t and R̂² for each slope change."""
    procedure, time = Procedure(MODELS["5C"]), np.arange(1, _LENGTH + 1)
    shocks = rng.standard_normal((2, n, _LENGTH))
    settings = [("y", date, shift) for date, shift in product(BREAK_DATES, SHIFTS)]
    settings += [("x", "50", shift) for shift in SHIFTS]
    draws: Draws = {}
    for (shifted, date, shift), root in product(settings, ROOTS):
        after = time > int(date)
        y_step, x_step = (float(shift) * after * (shifted == name) for name in "yx")
        trends = SLOPES[:, None, None] * after * (time - int(date)) + y_step
        y = (trends + autoregress(shocks[0], float(root))).reshape(-1, _LENGTH)
        covariates: dict[str, list[Covariate]] = {"none": []}
        for r2 in DESIGN_R2:
            x = correlated(shocks, float(r2)) + x_step
            covariates[r2] = as_covariates(np.tile(x, (len(SLOPES), 1, 1)))
        for r2, fit in zip(covariates, procedure.run_each(y, covariates.values()), strict=True):
            draws[shifted, date, shift, root, r2] = compact([fit.t, 1 - fit.rho2]).reshape(2, -1, n)
    return draws


EXPERIMENTS = (
    Experiment("inf", limits, 100_000, chunk=100, seconds=10),
    Experiment("local_power", local_power, 10_000, chunk=100, seconds=8),
    Experiment("100", partial(finite_null, 100), 50_000, chunk=500, seconds=8),
    Experiment("250", partial(finite_null, 250), 50_000, chunk=250, seconds=15),
    Experiment("broken_trends", broken_trends, 1_000, chunk=50, seconds=9),
)
