"""Duarte's experiments, section 4. All designs and alternatives share their shocks."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from reroot.kernels.covariates import Covariate, Midas
from reroot.kernels.lag_choice import Criterion, Search, schwert
from reroot.kernels.limits import functionals
from reroot.kernels.nuisance import KernelEstimate
from reroot.kernels.procedure import Fit
from reroot.kernels.processes import autoregress
from reroot.kernels.unit_root import CASES, Model, Orders
from reroot.papers.duarte import periods
from reroot.papers.duarte.inferred import InferredRule, PrewhitenedR2
from reroot.papers.duarte.model import (
    DGPS,
    GLS_TESTS,
    HIGHEST_R2,
    INITIAL_R2,
    SIMPLEST,
    TESTS,
    TRENDS,
    Process,
    run_tests,
    simulate,
)
from reroot.simulation.experiments import Draws, Experiment, compact


class Draw(NamedTuple):
    """The name of an array of draws. `what` is "t", "delta", "r2", "lags" or "x_lags"."""

    what: str
    dgp: str
    test: str = "all"
    trend: str = "c"
    c: str = "0"


class LagDraw(NamedTuple):
    """The name of the t-ratios at fixed `lags`."""

    dgp: str
    lags: str
    test: str
    c: str


class RatioDraw(NamedTuple):
    """The name of the t-ratios at a frequency ratio. `side` is "null" or "alternative"."""

    length: str
    ratio: str
    dgp: str
    test: str
    side: str


ALTERNATIVES = ("-5", "-10", "-15")
NEAREST = ALTERNATIVES[0]
FIXED_LAGS = ("3", "4", "6", "8")
RATIOS = ("3", "12", "24", "36", "60", "120")
AGGREGATE_ROOTS = {"100": 0.95, "500": 0.99}
RULE = InferredRule(max_x_lags=2)  # her text says 5, but her Table 1 never exceeds 2
_STEPS = 1000


def baseline(rng: np.random.Generator, n: int) -> Draws:
    """Draw the tests of section 4.1 and Tables 1-5, at T = 100."""
    draws: Draws = {}
    for c, y, covariates in _cases(simulate(rng, n, 100, DGPS), ("0", *ALTERNATIVES)):
        for trend in TRENDS:
            for dgp, x, orders in _by_rule(trend, y, covariates):
                fits = run_tests(TESTS, trend, y, x, orders, PrewhitenedR2())
                draws |= _kept(dgp, trend, c, orders, fits)
    return draws


def larger_sample(rng: np.random.Generator, n: int) -> Draws:
    """Draw the tests of section 4.2, at T = 500. With a trend, only the lag orders are kept."""
    draws: Draws = {}
    for c, y, covariates in _cases(simulate(rng, n, 500, DGPS), ("0", *ALTERNATIVES)):
        tests, estimator = TESTS if c == "0" else GLS_TESTS, PrewhitenedR2()
        for dgp, x, orders in _by_rule("c", y, covariates):
            draws |= _kept(dgp, "c", c, orders, run_tests(tests, "c", y, x, orders, estimator))
        for dgp, _, orders in _by_rule("ct", y, covariates) if c == "0" else ():
            draws |= _kept(dgp, "ct", c, orders, {})
    return draws


def textbook(rng: np.random.Generator, n: int) -> Draws:
    """Draw part of the baseline with the default lags and R² of `cadf` and `mcadf`."""
    rule = Criterion("maic", Search(lags=range(schwert(100) + 1), x_lags=range(6)))
    draws: Draws = {}
    for c, y, covariates in _cases(
        simulate(rng, n, 100, dict.fromkeys(SIMPLEST + HIGHEST_R2)), ("0", NEAREST)
    ):
        tests, estimator = (TESTS, KernelEstimate()) if c == "0" else (GLS_TESTS, None)
        for (dgp, x), trend in product(covariates.items(), TRENDS if c == "0" else ["c"]):
            orders = rule.choose(Model(trend, trend), y, [x])
            draws |= _kept(dgp, trend, c, orders, run_tests(tests, trend, y, x, orders, estimator))
    return draws


def fixed_lags(rng: np.random.Generator, n: int) -> Draws:
    """Draw the tests at the fixed lags of section 4.3."""
    draws: Draws = {}
    for process in simulate(rng, n, 100, DGPS):
        paths = {c: process.y(c) for c in ("0", NEAREST)}
        for (dgp, x), lags in product(process.covariates.items(), FIXED_LAGS):
            orders = Orders(lags=int(lags), x_lags=int(lags))
            almon = Midas().build([x], "c", orders, (n, 100))
            for c, y in paths.items():
                for test, fit in run_tests(GLS_TESTS, "c", y, x, orders, almon=almon).items():
                    draws[LagDraw(dgp=dgp, lags=lags, test=test, c=c)] = compact(fit.t)
    return draws


def frequency_ratios(rng: np.random.Generator, n: int) -> Draws:
    """Draw the tests at the frequency ratios of section 4.4, in designs 1-3."""
    normals = rng.standard_normal((2, n, 500, periods.NORMALS))
    draws: Draws = {}
    for (length, root), ratio in product(AGGREGATE_ROOTS.items(), RATIOS):
        noise = periods.WhiteNoise(int(ratio), root)
        errors, other = (noise.sums(each[:, : int(length)]) for each in normals)
        read = {
            dgp: math.sqrt(r2) * errors.read + math.sqrt(1 - r2) * other.read
            for dgp, r2 in zip(SIMPLEST, INITIAL_R2, strict=True)
        }
        covariates = {dgp: noise.covariate(sums) for dgp, sums in read.items()}
        paths = {
            "null": autoregress(errors.total, 1.0),
            "alternative": autoregress(errors.discounted, root),
        }
        for side, y in paths.items():
            for dgp, x, orders in _by_rule("c", y, covariates):
                almon = noise.almon(read[dgp], orders.x_lags)
                for test, fit in run_tests(GLS_TESTS, "c", y, x, orders, almon=almon).items():
                    name = RatioDraw(length=length, ratio=ratio, dgp=dgp, test=test, side=side)
                    draws[name] = compact(fit.t)
    return draws


def limits(rng: np.random.Generator, n: int) -> Draws:
    """Draw the limit laws behind Table A.2 and the last rows of Table 5."""
    shocks = rng.standard_normal((2, n, _STEPS))
    models = {str(case): Model(*CASES[case], gls=True) for case in (2, 3, 4, 5)}
    models["ols"] = Model("c", "c")
    return {(name,): compact(functionals(model, shocks)) for name, model in models.items()}


def _cases(
    processes: Iterable[Process], alternatives: tuple[str, ...]
) -> Iterator[tuple[str, np.ndarray, dict[str, Covariate]]]:
    """Yield each c with its y, and the covariates that go with it."""
    return ((c, each.y(c), each.covariates) for each in processes for c in alternatives)


def _by_rule(
    trend: str, y: np.ndarray, covariates: Mapping[str, Covariate]
) -> Iterator[tuple[str, Covariate, Orders]]:
    """Yield each design with its covariate and its orders."""
    orders = RULE.choose_each(Model(trend, trend), y, ([x] for x in covariates.values()))
    return zip(covariates, covariates.values(), orders, strict=True)


def _kept(dgp: str, trend: str, c: str, orders: Orders, fits: dict[str, Fit]) -> Draws:
    """Return what the exhibits need of one design's tests."""
    name = partial(Draw, dgp=dgp, trend=trend, c=c)
    draws: Draws = {}
    if c == "0":
        draws[name(what="lags")] = np.asarray(orders.lags, dtype=np.int8)
        draws[name(what="x_lags")] = np.asarray(orders.x_lags, dtype=np.int8)
    for test, fit in fits.items():
        draws[name(what="t", test=test)] = compact(fit.t)
        if not np.isnan(fit.rho2).all():
            draws[name(what="r2", test=test)] = compact(1 - fit.rho2)
        if c == "0" and dgp in SIMPLEST:
            draws[name(what="delta", test=test)] = compact(fit.delta)
    return draws


EXPERIMENTS = (
    Experiment("100", baseline, 10_000, chunk=250, seconds=26),
    Experiment("500", larger_sample, 10_000, chunk=125, seconds=40),
    Experiment("textbook", textbook, 10_000, chunk=250, seconds=5),
    Experiment("fixed_lags", fixed_lags, 10_000, chunk=250, seconds=12),
    Experiment("frequency_ratios", frequency_ratios, 10_000, chunk=100, seconds=14),
    Experiment("limits", limits, 60_000, chunk=100, seconds=3),
)
