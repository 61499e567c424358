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
from reroot.kernels.design import SOURCE, START
from reroot.kernels.linear import add_multiple, cholesky, copy_into, dot, solve_lower, solve_upper
from reroot.kernels.unit_root import Counts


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
    """Fit prepared series on every usable row."""
    shape = np.empty((5, len(y)), dtype=np.int64)
    shape[0], shape[1], shape[2], shape[3] = lags, block.x_lags, block.leads, block.earliest
    estimates, series = np.empty((3, len(y))), np.empty((2, *y.shape))
    factor = _fit(y, block.values, block.present, n_terms, shape, estimates, series)
    delta, se, a_at_one = estimates[0], estimates[1], estimates[2]
    return Regressed(delta, se, a_at_one, shape[3], shape[4], series[0], series[1], factor)


@kernel
def _fit(
    y: np.ndarray,
    x: np.ndarray,
    present: np.ndarray,
    n_terms: int,
    shape: np.ndarray,
    estimates: np.ndarray,
    series: np.ndarray,
) -> np.ndarray:
    """`shape` brings the lags, x_lags, leads and earliest row, and takes the first row and n."""
    draws, width, length = x.shape
    room = 0
    for i in range(draws):
        room = max(room, 2 + n_terms + shape[0, i] + width * (shape[2, i] + 1 + shape[1, i]))
    sources, columns = design.new_sources(width, length), np.empty((3, room), dtype=np.int64)
    products, factor, lines = np.empty((room, room)), np.zeros((room, room)), np.zeros((2, room))
    slopes, weights = np.empty(room), np.empty(room)
    first = size = 0

    for i in range(draws):
        lags, x_lags, leads = shape[0, i], shape[1, i], shape[2, i]
        first = max(lags + 1, x_lags, shape[3, i])
        n = length - max(leads, 0) - first
        shape[3, i], shape[4, i] = first, max(n, 0)
        estimates[0, i] = estimates[1, i] = estimates[2, i] = math.nan
        covariates = design.load(y[i], x[i], present[i], sources)
        size = design.lay_out(n_terms, lags, covariates, x_lags, leads, first, columns) - 1
        residuals, explained = series[0, i], series[1, i]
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
                level += slopes[j] * lines[0, j + 1]
                slope += slopes[j] * lines[1, j + 1]
        changes = sources[columns[SOURCE, 0], first:]
        for t in range(n):
            residuals[t] += changes[t] - explained[t]
            explained[t] += level + slope * t
        factor[size, size] = math.sqrt(dot(residuals, residuals))
        estimates[0, i], estimates[2, i] = slopes[n_terms], a_at_one
        estimates[1, i] = factor[size, size] * math.sqrt(dot(weights[:size], weights) / (n - size))

    if n_terms:
        _restore_lines(factor, size, n_terms, lines, first - (length - 1) / 2, first)
    return factor[: size + 1, : size + 1].copy()


@inlined
def _restore_lines(
    factor: np.ndarray, size: int, n_terms: int, lines: np.ndarray, time: float, first: int
) -> None:
    """Make the factor that of the columns before centring. `time` is the centred trend's start."""
    for j in range(n_terms, size + 1):
        level, slope = lines[0, (j + 1) % (size + 1)], lines[1, (j + 1) % (size + 1)]
        factor[j, 0] += (level - slope * time) * factor[0, 0]
        if n_terms == 2:
            factor[j, 0] += slope * factor[1, 0]
            factor[j, 1] += slope * factor[1, 1]
    if n_terms == 2:
        factor[1, 0] += (first + 1 - time) * factor[0, 0]  # users' time counts from 1
