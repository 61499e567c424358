"""Fossati's experiments. The break date is always estimated, and there are no lags."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from reroot.kernels.covariates import Covariate, as_covariates
from reroot.kernels.limits import functionals_each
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
NO_COVARIATE = "none"  # in place of an R², for the univariate test
DESIGN_R2 = ("0", "0.09", "0.25", "0.49", "0.81")
SHIFTS, ROOTS, BREAK_DATES = ("0", "0.5", "1", "5"), ("1", "0.9"), ("30", "50", "70")
SLOPES = np.linspace(-2, 2, 21)
FEW_SLOPES = np.linspace(-2, 2, 5)
_LENGTH = 100


class Limit(NamedTuple):
    """Names the functionals of a case's limit law, at the alternative c."""

    case: str
    c: str = "0"


class Null(NamedTuple):
    """Names the t-ratios behind a finite-sample cell of Tables 1-3."""

    case: str
    r2: str


class Process(NamedTuple):
    """A design of section 4. From `date` on, y's slope changes and `shifted` moves by `shift`."""

    shifted: str  # y or x
    date: str
    shift: str
    root: str

    def key(self, quantity: str, r2: str) -> tuple[str, ...]:
        """Name the draws of "t" or the estimated "r2", which have a row for each slope."""
        return (*self, quantity, r2)


PROCESSES = [
    Process(shifted=shifted, date=date, shift=shift, root=root)
    for shifted, dates in (("y", BREAK_DATES), ("x", ["50"]))
    for date, shift, root in product(dates, SHIFTS, ROOTS)
]


def limit_of(case: str) -> str:
    """Name the limit law of a case. Models B and C share theirs (Remark 3)."""
    return case.replace("C", "B")


def limits(cases: Sequence[str], cs: Sequence[str], rng: np.random.Generator, n: int) -> Draws:
    shocks, models = rng.standard_normal((2, n, _STEPS)), [MODELS[case] for case in cases]
    return {
        Limit(case=case, c=c): compact(limit)
        for c in cs
        for case, limit in zip(cases, functionals_each(models, shocks, float(c)), strict=True)
    }


def finite_null(length: int, rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_normal((2, n, length))
    y = shocks[0].cumsum(1)
    covariates = [as_covariates(correlated(shocks, float(r2))) for r2 in R2_GRID]
    draws: Draws = {}
    for case, model in MODELS.items():
        fits = Procedure(model, estimator=None).run_each(y, covariates)
        for r2, fit in zip(R2_GRID, fits, strict=True):
            draws[Null(case=case, r2=r2)] = compact(fit.t)
    return draws


def broken_trends(rng: np.random.Generator, n: int, slopes: np.ndarray = SLOPES) -> Draws:
    """Draw the test of case 5-C on the processes of equations (15)-(20)."""
    procedure, time = Procedure(MODELS["5C"]), np.arange(1, _LENGTH + 1)
    shocks = rng.standard_normal((2, n, _LENGTH))
    draws: Draws = {}
    for process in PROCESSES:
        since = np.maximum(time - int(process.date), 0)
        step = float(process.shift) * (since > 0)
        y_step, x_step = (step, 0.0) if process.shifted == "y" else (0.0, step)
        trends = slopes[:, None, None] * since + y_step
        y = (trends + autoregress(shocks[0], float(process.root))).reshape(-1, _LENGTH)
        covariates: dict[str, list[Covariate]] = {NO_COVARIATE: []}
        for r2 in DESIGN_R2:
            x = correlated(shocks, float(r2)) + x_step
            covariates[r2] = as_covariates(np.tile(x, (len(slopes), 1, 1)))
        for r2, fit in zip(covariates, procedure.run_each(y, covariates.values()), strict=True):
            draws[process.key("t", r2)] = compact(fit.t).reshape(-1, n)
            draws[process.key("r2", r2)] = compact(1 - fit.rho2).reshape(-1, n)
    return draws


def fewer_slopes(rng: np.random.Generator, n: int) -> Draws:
    """Draw the same tests at FEW_SLOPES, often enough to judge the paper's conclusions.

    Three digits are enough to compare with a critical value, and halve the size of the files.
    """
    return {key: each.astype(np.float16) for key, each in broken_trends(rng, n, FEW_SLOPES).items()}


_DISTINCT_LIMITS = [case for case in MODELS if limit_of(case) == case]
EXPERIMENTS = (
    Experiment("inf", partial(limits, _DISTINCT_LIMITS, ["0"]), 100_000, chunk=100, seconds=5),
    Experiment("local_power", partial(limits, ["4B", "5B"], LOCAL_C), 10_000, chunk=100, seconds=2),
    Experiment("100", partial(finite_null, 100), 50_000, chunk=500, seconds=3),
    Experiment("250", partial(finite_null, 250), 50_000, chunk=250, seconds=7),
    Experiment("broken_trends", broken_trends, 1_000, chunk=50, seconds=5),
    Experiment("fewer_slopes", fewer_slopes, 20_000, chunk=200, seconds=24),
)
