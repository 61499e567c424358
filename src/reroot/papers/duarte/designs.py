"""Duarte's experiments, section 4. All designs and alternatives share their shocks."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

import numpy as np

from reroot.kernels import midas
from reroot.kernels.lag_choice import schwert
from reroot.kernels.limits import functionals
from reroot.kernels.processes import autoregress, varma
from reroot.kernels.unit_root import CASES, Counts, Estimates, Model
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
            covariate = Covariate(x, _RATIO, trend)
            lags_only = length == 500 and trend == "ct"
            for c in ("0",) if lags_only else ("0", *ALTERNATIVES):
                y = autoregress(errors, 1 + int(c) / length, keep_every=_RATIO)
                orders = covariate.choose_lags(y)
                if c == "0":
                    draws["lags", dgp, trend] = orders.astype(np.int8)
                for test, fit in () if lags_only else covariate.fits(y, orders, (False, True)):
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
        covariate = Covariate(x, _RATIO, "c")
        for c in ("0", "-5"):
            y = autoregress(errors, 1 + int(c) / 100, keep_every=_RATIO)
            for lags in FIXED_LAGS:
                for test, fit in covariate.fits(y, (int(lags), int(lags)), (True,)):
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
            covariate = Covariate(correlated(used, r2), m, "c")
            for side, y in paths.items():
                for test, fit in covariate.fits(y, covariate.choose_lags(y), (True,)):
                    draws[length, ratio, dgp, side, test] = compact(fit.t)
    return draws


def limits(rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_normal((2, n, _STEPS))
    models = {str(case): Model(*CASES[case], gls=True) for case in (2, 3, 4, 5)}
    models["ols"] = Model("c", "c")
    return {(name,): compact(functionals(model, shocks)) for name, model in models.items()}


class Covariate:
    """A high-frequency covariate and its skip-sampled version, detrended once for all tests."""

    def __init__(self, x: np.ndarray, ratio: int, trend: str) -> None:
        self._ratio, self._model = ratio, Model(trend, trend, gls=True)
        self._high = self._model.prepare_x(x)
        self._low = self._model.prepare_x(x[..., ratio - 1 :: ratio])

    def choose_lags(self, y: np.ndarray) -> np.ndarray:
        return self._model.choose_lags(y, self._low, "maic", schwert(y.shape[1]), (0, _MAX_X_LAGS))

    def fits(
        self, y: np.ndarray, orders: Iterable[Counts], gls: tuple[bool, ...]
    ) -> Iterator[tuple[str, Estimates]]:
        lags, x_lags = orders
        ends, span = midas.period_ends(y.shape[1], self._ratio), self._ratio * (x_lags + 1)
        block, earliest = midas.almon(self._high, ends, span), midas.first_whole_row(ends, span)
        for use_gls in gls:
            model = Model(self._model.trend, self._model.trend, use_gls)
            prepared, suffix = model.prepare_y(y), "_gls" * use_gls
            yield f"cadf{suffix}", model.regress(prepared, self._low, lags, x_lags)
            yield f"mcadf{suffix}", model.regress(prepared, block, lags, earliest=earliest)


def _processes(
    rng: np.random.Generator, n: int, length: int
) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Yield each design's errors of y and its covariate, with Σ from (37) at L = 1."""
    shocks = rng.standard_normal((2, n, _RATIO * length))
    for dgp, (a1, a2, b1, r2) in DGPS.items():
        ar, ma, r = np.array([[a1, a2], [a2, a1]]), b1 * np.eye(2), math.sqrt(r2)
        long_run = np.linalg.cholesky([[1, r], [r, 1]])
        impact = np.linalg.solve(np.eye(2) + ma, (np.eye(2) - ar) @ long_run)
        errors, x = varma(shocks, impact, ar, ma)
        yield dgp, errors, x[:, None]


EXPERIMENTS = (
    Experiment("100", partial(baseline, 100), 10_000, chunk=250, seconds=50),
    Experiment("500", partial(baseline, 500), 10_000, chunk=125, seconds=105),
    Experiment("fixed_lags", fixed_lags, 10_000, chunk=250, seconds=16),
    Experiment("frequency_ratios", frequency_ratios, 10_000, chunk=25, seconds=85),
    Experiment("limits", limits, 60_000, chunk=100, seconds=3),
)
