"""Duarte's experiments, section 4. All designs and alternatives share their shocks."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from reroot.kernels.covariates import Covariate, Midas, as_covariates
from reroot.kernels.lag_choice import Criterion, Search, schwert
from reroot.kernels.limits import functionals
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.processes import autoregress, varma
from reroot.kernels.unit_root import CASES, Model, Orders
from reroot.simulation.experiments import Draws, Experiment, compact, correlated

INITIAL_R2 = (0.2, 0.5, 0.8)
_DYNAMICS: list[tuple[float, ...]] = [
    (0, 0, 0),
    (0.2, 0, 0),
    (0.5, 0, 0),
    (0.8, 0, 0),
    (0.2, 0.2, 0),
]
_DYNAMICS += [(0, 0, -0.2), (0, 0, -0.5), (0, 0, -0.8)]
# (a₁, a₂, b₁, R²) of Table 1; b₂ is always 0
DGPS = {str(k): (*errors, r2) for k, (errors, r2) in enumerate(product(_DYNAMICS, INITIAL_R2), 1)}
SIMPLEST = ("1", "2", "3")
ALTERNATIVES = ("-5", "-10", "-15")
FIXED_LAGS = ("3", "4", "6", "8")
RATIOS = ("3", "12", "24", "36", "60", "120")
AGGREGATE_ROOTS = {"100": 0.95, "500": 0.99}
_RATIO, _MAX_X_LAGS, _STEPS = 3, 5, 1000


def baseline(length: int, rng: np.random.Generator, n: int) -> Draws:
    """Tables 1-5. At T = 500 the paper reports only the lag orders for the trend case."""
    draws: Draws = {}
    for dgp, errors, x in _processes(rng, n, length):
        for trend in ("c", "ct"):
            lags_only = length == 500 and trend == "ct"
            for c in ("0",) if lags_only else ("0", *ALTERNATIVES):
                y = autoregress(errors, 1 + int(c) / length, keep_every=_RATIO)
                orders = choose_lags(y, x, trend)
                if c == "0":
                    draws["lags", dgp, trend] = np.int8([orders.lags, orders.x_lags])
                for test, fit in () if lags_only else fits(y, x, trend, orders, (False, True)):
                    draws["t", dgp, trend, c, test] = compact(fit.t)
                    if c == "0":
                        draws["r2", dgp, trend, c, test] = compact(1 - fit.rho2)
                    if c == "0" and dgp in SIMPLEST:
                        draws["delta", dgp, trend, c, test] = compact(fit.delta)
    return draws


def fixed_lags(rng: np.random.Generator, n: int) -> Draws:
    """Section 4.3."""
    draws: Draws = {}
    for dgp, errors, x in _processes(rng, n, 100):
        for c in ("0", "-5"):
            y = autoregress(errors, 1 + int(c) / 100, keep_every=_RATIO)
            for lags in FIXED_LAGS:
                for test, fit in fits(y, x, "c", Orders(int(lags), int(lags)), (True,)):
                    draws[dgp, lags, c, test] = compact(fit.t)
    return draws


def frequency_ratios(rng: np.random.Generator, n: int) -> Draws:
    """Section 4.4, in designs 1-3, whose errors are white noise."""
    shocks = rng.standard_normal((2, n, 500 * int(RATIOS[-1])))
    draws: Draws = {}
    for (length, root), ratio in product(AGGREGATE_ROOTS.items(), RATIOS):
        m = int(ratio)
        used = shocks[..., : m * int(length)]
        roots = {"null": 1.0, "alternative": root ** (1 / m)}
        paths = {side: autoregress(used[0], value, keep_every=m) for side, value in roots.items()}
        for dgp, r2 in zip(SIMPLEST, INITIAL_R2, strict=True):
            x = as_covariates(correlated(used, r2), m)
            for side, y in paths.items():
                for test, fit in fits(y, x, "c", choose_lags(y, x, "c"), (True,)):
                    draws[length, ratio, dgp, side, test] = compact(fit.t)
    return draws


def limits(rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_normal((2, n, _STEPS))
    models = {str(case): Model(*CASES[case], gls=True) for case in (2, 3, 4, 5)}
    models["ols"] = Model("c", "c")
    return {(name,): compact(functionals(model, shocks)) for name, model in models.items()}


def choose_lags(y: np.ndarray, x: list[Covariate], trend: str) -> Orders:
    rule = Criterion("maic", Search(range(schwert(y.shape[1]) + 1), range(_MAX_X_LAGS + 1)))
    return rule.choose(Model(trend, trend, gls=True), y, x)


def fits(
    y: np.ndarray, x: list[Covariate], trend: str, orders: Orders, gls: tuple[bool, ...]
) -> Iterator[tuple[str, Fit]]:
    """Run the test on the skip-sampled covariate and the mixed-frequency one, at the orders."""
    for use_gls in gls:
        model, suffix = Model(trend, trend, use_gls), "_gls" * use_gls
        yield f"cadf{suffix}", Procedure(model, orders).run(y, [x[0].skip_sampled])
        yield f"mcadf{suffix}", Procedure(model, orders, Midas()).run(y, x)


def _processes(
    rng: np.random.Generator, n: int, length: int
) -> Iterator[tuple[str, np.ndarray, list[Covariate]]]:
    """Yield each design's errors of y and its covariate, with Σ from (37) at L = 1."""
    shocks = rng.standard_normal((2, n, _RATIO * length))
    for dgp, (a1, a2, b1, r2) in DGPS.items():
        ar, ma, r = np.array([[a1, a2], [a2, a1]]), b1 * np.eye(2), math.sqrt(r2)
        long_run = np.linalg.cholesky([[1, r], [r, 1]])
        impact = np.linalg.solve(np.eye(2) + ma, (np.eye(2) - ar) @ long_run)
        errors, x = varma(shocks, impact, ar, ma)
        yield dgp, errors, [Covariate(x, _RATIO)]


EXPERIMENTS = (
    Experiment("100", partial(baseline, 100), 10_000, chunk=250, seconds=50),
    Experiment("500", partial(baseline, 500), 10_000, chunk=125, seconds=105),
    Experiment("fixed_lags", fixed_lags, 10_000, chunk=250, seconds=16),
    Experiment("frequency_ratios", frequency_ratios, 10_000, chunk=25, seconds=85),
    Experiment("limits", limits, 60_000, chunk=100, seconds=3),
)
