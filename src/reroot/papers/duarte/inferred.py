"""Duarte's lag rule and her R², as parts of the procedure.

Those that her text names do not give her numbers. These were inferred from her tables, and serve
this paper alone.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reroot.kernels import design, long_run
from reroot.kernels.compiler import kernel, per_draw
from reroot.kernels.covariates import Covariate, stacked
from reroot.kernels.detrending import detrend
from reroot.kernels.lag_choice import schwert
from reroot.kernels.linear import add_multiple, cholesky, copy_into, demean, dot, solve_lower
from reroot.kernels.nuisance import Nuisance
from reroot.kernels.regression import Regressed
from reroot.kernels.unit_root import Counts, Model, Orders

_TAU_WEIGHT = 12.0  # the textbook's is 2, and we know no reason for 12


@dataclass(frozen=True)
class InferredRule:
    """Minimise ln σ̂² + (12τ + 2k)/n: over p without the covariate, and then over q at that p.

    All candidates have the rows that Schwert's largest lag leaves. The series are OLS-detrended,
    and the deterministic terms stay in the regression too. A high-frequency covariate is sampled
    at the end of each period, or at its start if `first_values`. There is one, and no break.
    """

    max_x_lags: int
    first_values: bool = False

    def choose(
        self, model: Model, y: np.ndarray, x: Sequence[Covariate] = (), breaks: Counts = 0
    ) -> Orders:
        return next(self.choose_each(model, y, [x]))

    def choose_each(
        self, model: Model, y: np.ndarray, choices: Iterable[Sequence[Covariate]]
    ) -> Iterator[Orders]:
        """Yield the orders with each choice of covariate. They share p."""
        y, most = detrend(y, model.terms), schwert(y.shape[1])
        first = max(most + 1, self.max_x_lags)

        def best(x: Sequence[Covariate], lags: Counts, x_lags: int, count: int) -> np.ndarray:
            low = stacked([self._sampled(each) for each in x], model.trend, y.shape)
            terms, orders = len(model.terms), per_draw(lags, len(y))
            return _best_of_nested(y, low, terms, orders, x_lags, first, count)

        lags = best((), most, 0, most + 1)
        for x in choices:
            yield Orders(lags, best(x, lags, self.max_x_lags, self.max_x_lags + 1) if x else 0)

    def _sampled(self, x: Covariate) -> Covariate:
        if self.first_values:
            return Covariate(x.values[:, np.append(0, x.ends[:-1])])
        return x.skip_sampled


class PrewhitenedR2:
    """Her equation (18): the squared long-run correlation of X with v, the residual plus the block.

    X is the detrended covariate in a low-frequency test, and the fitted Almon block in a mixed one.
    """

    def estimate(self, fit: Regressed, x: Sequence[Covariate], model: Model) -> Nuisance:
        (covariate,) = x
        if covariate.ratio > 1:
            values, first = fit.explained, np.zeros_like(fit.first)
        else:
            values, first = covariate.detrended(model.x_trend), fit.first
        r2 = np.empty(len(fit.rows))
        _long_run_r2(fit.residuals, fit.explained, fit.rows, values, first, r2)
        return Nuisance(rho2=1 - r2, variance_ratio=1 - r2)  # her Q², which is ρ² in the limit


@kernel
def _best_of_nested(
    y: np.ndarray,
    x: np.ndarray,
    n_terms: int,
    lags: np.ndarray,
    x_lags: int,
    first: int,
    count: int,
) -> np.ndarray:
    """Choose among the `count` regressions that differ only in their last terms, from 0 up.

    Each is a leading block of the next, so one Cholesky factor gives every δ̂ and SSR.
    """
    draws, covariates, length = x.shape
    room, n = 2 + n_terms + lags.max() + covariates * (1 + x_lags), length - first
    sources, columns = design.new_sources(covariates, length), np.empty((3, room), dtype=np.int64)
    products, factor = np.empty((room, room)), np.empty((room, room))
    effects, weights = np.empty(room), np.empty(room)
    present, chosen = np.ones(covariates, dtype=np.bool_), np.zeros(draws, dtype=np.int64)
    for i in range(draws):
        design.load(y[i], x[i], present, sources)
        size = design.lay_out(n_terms, lags[i], covariates, x_lags, 0, first, columns) - 1
        design.inner_products(sources, columns, size + 1, n, products)
        for j in range(size):
            effects[j], weights[j] = products[0, j + 1], 1.0 if j == n_terms else 0.0
            for k in range(j + 1):
                factor[j, k] = products[j + 1, k + 1]
        regular = cholesky(factor, size)
        solve_lower(factor, regular, effects)
        solve_lower(factor, regular, weights)
        squares, delta, lowest = products[0, 0], 0.0, math.inf
        for j in range(regular):
            squares -= effects[j] ** 2
            delta += weights[j] * effects[j]
            if j >= size - count:
                tau = delta**2 * products[1 + n_terms, 1 + n_terms] * n / squares
                criterion = math.log(squares) + (_TAU_WEIGHT * tau + 2 * j) / n
                if criterion < lowest:
                    lowest, chosen[i] = criterion, j - (size - count)
    return chosen


@kernel
def _long_run_r2(
    residuals: np.ndarray,
    explained: np.ndarray,
    rows: np.ndarray,
    values: np.ndarray,
    first: np.ndarray,
    out: np.ndarray,
) -> None:
    """Demean, prewhiten by a VAR(1), apply Parzen's kernel at Andrews' bandwidth, and recolour."""
    room = np.empty((4, residuals.shape[1]))
    for i in range(len(rows)):
        n = rows[i]
        v, x, white_v, white_x = room[0, :n], room[1, :n], room[2, : n - 1], room[3, : n - 1]
        copy_into(v, residuals[i])
        add_multiple(v, 1.0, explained[i])
        copy_into(x, values[i, first[i] :])
        demean(v)
        demean(x)
        v_on_v, v_on_x = _whiten(v, x, white_v)
        x_on_x, x_on_v = _whiten(x, v, white_x)
        width = long_run.andrews_bandwidth(white_v, white_x, long_run.PARZEN)
        vv, vx, xx = long_run.covariances(white_v, white_x, long_run.PARZEN, width)
        # The rows of (I − A)⁻¹, but for a factor that a correlation does not feel.
        a, b, c, d = 1 - x_on_x, v_on_x, x_on_v, 1 - v_on_v
        covariance = a * c * vv + (a * d + b * c) * vx + b * d * xx
        variance_v = a * a * vv + 2 * a * b * vx + b * b * xx
        variance_x = c * c * vv + 2 * c * d * vx + d * d * xx
        out[i] = covariance**2 / (variance_v * variance_x)


@kernel
def _whiten(own: np.ndarray, other: np.ndarray, out: np.ndarray) -> tuple[float, float]:
    """Regress `own` on the last values of both; write the residuals, and return the two slopes."""
    now, past, other_past = own[1:], own[:-1], other[:-1]
    squares, other_squares = dot(past, past), dot(other_past, other_past)
    cross, with_own, with_other = dot(past, other_past), dot(now, past), dot(now, other_past)
    determinant = squares * other_squares - cross * cross
    on_own = (other_squares * with_own - cross * with_other) / determinant
    on_other = (squares * with_other - cross * with_own) / determinant
    for t in range(len(out)):
        out[t] = now[t] - on_own * past[t] - on_other * other_past[t]
    return on_own, on_other
