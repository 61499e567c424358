"""The 24 designs of Duarte's Table 1, and the four tests that she runs on each."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from reroot.kernels.covariates import Block, Covariate, Midas
from reroot.kernels.procedure import Estimator, Fit, Procedure
from reroot.kernels.processes import autoregress, varma
from reroot.kernels.unit_root import Model, Orders
from reroot.simulation.experiments import correlated


class Design(NamedTuple):
    """A row of Table 1: the VARMA errors of equation (36), in which b₂ is always 0, and R²."""

    a1: float
    a2: float
    b1: float
    r2: float


INITIAL_R2 = (0.2, 0.5, 0.8)
_AUTOREGRESSIVE = [(0, 0, 0), (0.2, 0, 0), (0.5, 0, 0), (0.8, 0, 0), (0.2, 0.2, 0)]
_MOVING_AVERAGE = [(0, 0, -0.2), (0, 0, -0.5), (0, 0, -0.8)]
_ERRORS = _AUTOREGRESSIVE + _MOVING_AVERAGE
DGPS = {
    str(number): Design(a1, a2, b1, r2)
    for number, ((a1, a2, b1), r2) in enumerate(product(_ERRORS, INITIAL_R2), 1)
}
SIMPLEST = ("1", "2", "3")
HIGHEST_R2 = tuple(dgp for dgp, design in DGPS.items() if design.r2 == max(INITIAL_R2))
TESTS = {"cadf": "CADF", "cadf_gls": "CADF-GLS", "mcadf": "M-CADF", "mcadf_gls": "M-CADF-GLS"}
GLS_TESTS = ("cadf_gls", "mcadf_gls")
TRENDS = ("c", "ct")
_RATIO = 3


class Process(NamedTuple):
    """High-frequency errors of y, and the covariate of each design that has those errors."""

    errors: np.ndarray
    covariates: dict[str, Covariate]

    def y(self, c: str) -> np.ndarray:
        """Skip-sample equation (35), whose root at the high frequency is 1 + c/T."""
        length = self.errors.shape[1] // _RATIO
        return autoregress(self.errors, 1 + int(c) / length, keep_every=_RATIO)


def with_same_errors(dgp: str) -> list[str]:
    """Return the three designs that differ from `dgp` in R² at most, in the order of their R²."""
    errors = DGPS[dgp]._replace(r2=0)
    return [other for other, design in DGPS.items() if design._replace(r2=0) == errors]


def simulate(
    rng: np.random.Generator, n: int, length: int, dgps: Iterable[str]
) -> Iterator[Process]:
    """Draw the designs from the same shocks."""
    shocks = rng.standard_normal((2, n, _RATIO * length))
    for at_zero_r2, group in groupby(dgps, lambda dgp: DGPS[dgp]._replace(r2=0)):
        if at_zero_r2.a2:
            for dgp in group:
                errors, x = _errors(DGPS[dgp], shocks)
                yield Process(errors, {dgp: Covariate(x, _RATIO)})
        else:  # both series pass through the same filter, so they can be mixed after it
            apart = _errors(at_zero_r2, shocks)
            mixed = {dgp: correlated(apart, DGPS[dgp].r2)[:, 0] for dgp in group}
            yield Process(apart[0], {dgp: Covariate(x, _RATIO) for dgp, x in mixed.items()})


def run_tests(
    tests: Iterable[str],
    trend: str,
    y: np.ndarray,
    x: Covariate,
    orders: Orders,
    estimator: Estimator | None = None,
    almon: Block | None = None,
) -> dict[str, Fit]:
    """Run some of `TESTS`. All have the same orders (footnote 11), and so one Almon block."""
    block = _Built(almon or Midas().build([x], trend, orders, y.shape))
    fits = {}
    for test in tests:
        model = Model(trend, trend, gls=test in GLS_TESTS)
        if test.startswith("mcadf"):
            fits[test] = Procedure(model, orders, block, estimator).run(y, [x])
        else:
            fits[test] = Procedure(model, orders, estimator=estimator).run(y, [x.skip_sampled])
    return fits


def _errors(design: Design, shocks: np.ndarray) -> np.ndarray:
    """Return those of y and of x, with Σ from (37) at L = 1.

    They are zero at the first point, whose shock still feeds the moving average (inferred).
    """
    ar = np.array([[design.a1, design.a2], [design.a2, design.a1]])
    ma, r = design.b1 * np.eye(2), math.sqrt(design.r2)
    long_run = np.linalg.cholesky([[1, r], [r, 1]])
    impact = np.linalg.solve(np.eye(2) + ma, (np.eye(2) - ar) @ long_run)
    return varma(shocks, impact, ar, ma, start=1)


@dataclass(frozen=True)
class _Built:
    block: Block

    def build(self, *_: object) -> Block:
        return self.block
