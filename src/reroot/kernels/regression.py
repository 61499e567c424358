"""The one regression behind ADF, DF-GLS, CADF, M-CADF and the break test.

Δy(t) is regressed on `n_terms` deterministic terms (none, constant, trend), y(t−1), `lags` lagged
differences and a block of covariate terms.
"""

import math
from typing import NamedTuple

import numpy as np

from reroot.kernels import design
from reroot.kernels.compiler import inlined, kernel
from reroot.kernels.covariates import Block
from reroot.kernels.design import FIRST_VALUE, SLOPE, SOURCE, START
from reroot.kernels.linear import add_multiple, cholesky, copy_into, dot, solve_lower, solve_upper
from reroot.kernels.unit_root import Counts

# The rows of the arrays that `_fit` reads and fills, each with a place for every draw.
_LAGS, _X_LAGS, _LEADS, _FIRST, _ROWS = range(5)  # of `shape`
_DELTA, _SE, _A_AT_ONE = range(3)  # of `estimates`
_RESIDUALS, _EXPLAINED = range(2)  # of `series`


class Regressed(NamedTuple):
    """Each draw's regression, on `rows` dates from position `first`. A singular one is NaN.

    `residuals` and `explained`, the block times its coefficients, fill the first `rows` places of
    a draw's row. `factor` belongs to the last draw: it is the lower Cholesky factor of the
    regressors, in the order above, and then Δy.
    """

    delta: np.ndarray
    se: np.ndarray
    a_at_one: np.ndarray
    first: np.ndarray
    rows: np.ndarray
    residuals: np.ndarray
    explained: np.ndarray
    factor: np.ndarray


def regress(y: np.ndarray, n_terms: int, lags: Counts, block: Block) -> Regressed:
    """Fit prepared series on every row that the lags and the block leave."""
    shape = np.empty((5, len(y)), dtype=np.int64)
    shape[_LAGS], shape[_X_LAGS], shape[_LEADS] = lags, block.x_lags, block.leads
    shape[_FIRST] = block.earliest
    estimates, series = np.empty((3, len(y))), np.empty((2, *y.shape))
    factor = _fit(
        y, block.values, block.present, n_terms, block.unused_at_end, shape, estimates, series
    )
    delta, se, a_at_one = estimates[_DELTA], estimates[_SE], estimates[_A_AT_ONE]
    residuals, explained = series[_RESIDUALS], series[_EXPLAINED]
    return Regressed(delta, se, a_at_one, shape[_FIRST], shape[_ROWS], residuals, explained, factor)


@kernel
def _fit(
    y: np.ndarray,
    x: np.ndarray,
    present: np.ndarray,
    n_terms: int,
    unused_at_end: int,
    shape: np.ndarray,
    estimates: np.ndarray,
    series: np.ndarray,
) -> np.ndarray:
    """Fit each draw, and return the last one's factor.

    `shape` brings the orders and the earliest row allowed, and takes the first row and the count.
    """
    draws, width, length = x.shape
    most = 0
    for i in range(draws):
        x_terms = width * (shape[_LEADS, i] + 1 + shape[_X_LAGS, i])
        most = max(most, 2 + n_terms + shape[_LAGS, i] + x_terms)
    sources, columns = design.new_sources(width, length), np.empty((3, most), dtype=np.int64)
    products, factor, lines = np.empty((most, most)), np.zeros((most, most)), np.zeros((2, most))
    slopes, weights = np.empty(most), np.empty(most)
    first = size = 0

    for i in range(draws):
        lags, x_lags, leads = shape[_LAGS, i], shape[_X_LAGS, i], shape[_LEADS, i]
        first = max(lags + 1, x_lags, shape[_FIRST, i])
        n = length - max(leads, unused_at_end) - first
        shape[_FIRST, i], shape[_ROWS, i] = first, max(n, 0)
        estimates[_DELTA, i] = estimates[_SE, i] = estimates[_A_AT_ONE, i] = math.nan
        covariates = design.load(y[i], x[i], present[i], sources)
        size = design.lay_out(n_terms, lags, covariates, x_lags, leads, first, columns) - 1
        residuals, explained = series[_RESIDUALS, i], series[_EXPLAINED, i]
        for t in range(length):
            residuals[t] = explained[t] = 0.0
        if n <= size:
            continue
        if n_terms:
            design.centre(sources, columns, size + 1, n, n_terms, lines)
        design.inner_products(sources, columns, size + 1, n, products)
        for j in range(size):
            slopes[j], weights[j] = products[0, j + 1], 1.0 if j == n_terms else 0.0
            for k in range(j + 1):
                factor[j, k] = products[j + 1, k + 1]
        independent = cholesky(factor, size)
        if independent < size:
            factor[independent, independent] = 0.0
            continue
        solve_lower(factor, size, slopes)
        copy_into(factor[size, :size], slopes)
        solve_upper(factor, size, slopes)
        solve_lower(factor, size, weights)  # the variance of δ̂ is σ² times their squares

        residuals, explained = residuals[:n], explained[:n]
        a_at_one, level, slope = 1.0, 0.0, 0.0
        for j in range(size):
            column = sources[columns[SOURCE, j + 1], columns[START, j + 1] :]
            if j <= n_terms + lags:
                add_multiple(residuals, -slopes[j], column)
                a_at_one -= slopes[j] if j > n_terms else 0.0
            else:
                add_multiple(explained, slopes[j], column)
                level += slopes[j] * lines[FIRST_VALUE, j + 1]
                slope += slopes[j] * lines[SLOPE, j + 1]
        changes = sources[columns[SOURCE, 0], first:]
        for t in range(n):
            residuals[t] += changes[t] - explained[t]
            explained[t] += level + slope * t
        factor[size, size] = math.sqrt(dot(residuals, residuals))
        estimates[_DELTA, i], estimates[_A_AT_ONE, i] = slopes[n_terms], a_at_one
        spread = math.sqrt(dot(weights[:size], weights) / (n - size))
        estimates[_SE, i] = factor[size, size] * spread

    if n_terms:
        _restore_lines(factor, size, n_terms, lines, first - (length - 1) / 2, first)
    return factor[: size + 1, : size + 1].copy()


@inlined
def _restore_lines(
    factor: np.ndarray, size: int, n_terms: int, lines: np.ndarray, time: float, first: int
) -> None:
    """Make the factor that of the columns before centring. `time` is the centred trend's start."""
    for j in range(n_terms, size + 1):
        level, slope = lines[FIRST_VALUE, (j + 1) % (size + 1)], lines[SLOPE, (j + 1) % (size + 1)]
        factor[j, 0] += (level - slope * time) * factor[0, 0]
        if n_terms == 2:
            factor[j, 0] += slope * factor[1, 0]
            factor[j, 1] += slope * factor[1, 1]
    if n_terms == 2:
        factor[1, 0] += (first + 1 - time) * factor[0, 0]  # users' time counts from 1
