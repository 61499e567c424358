"""The one regression behind ADF, DF-GLS, CADF, M-CADF and the break test.

Δy(t) is regressed on y(t−1), `lags` lagged differences and the covariates from x(t+leads) down
to x(t−x_lags). `n_terms` deterministic terms (none, constant, trend) are partialled out first.
"""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import (
    add_multiple,
    cholesky,
    copy_into,
    cross_products,
    demean,
    dot,
    solve_lower,
    solve_upper,
)
from reroot.kernels.long_run import nuisance_parameters


@kernel
def fill_design(
    y: np.ndarray, x: np.ndarray, lags: int, x_lags: int, leads: int, first: int, out: np.ndarray
) -> tuple[int, int]:
    """Write the regressors, then Δy, as rows of `out`; return the counts of regressors and dates.

    The dates run from position `first` to the last that has its leads.
    """
    n = len(y) - leads - first
    count = 1 + lags + len(x) * (leads + 1 + x_lags)
    copy_into(out[0, :n], y[first - 1 :])
    for lag in range(lags + 1):
        row, present, past = out[lag if lag else count], y[first - lag :], y[first - lag - 1 :]
        for t in range(n):
            row[t] = present[t] - past[t]
    for j in range(count - 1 - lags):
        copy_into(out[1 + lags + j, :n], x[j % len(x), first + leads - j // len(x) :])
    return count, n


@kernel
def partial_out(rows: np.ndarray, count: int, n: int, n_terms: int) -> None:
    """Remove a constant (n_terms = 1) or a line (2) from the first `count` rows."""
    for j in range(count if n_terms else 0):
        row = rows[j, :n]
        demean(row)
        if n_terms == 2:
            middle, slope = (n - 1) / 2, 0.0
            for t in range(n):
                slope += (t - middle) * row[t]
            slope *= 12 / (n * (n * n - 1.0))
            for t in range(n):
                row[t] -= slope * (t - middle)


@kernel
def unit_vector_solution(factor: np.ndarray, size: int, out: np.ndarray) -> None:
    """Solve L·out = (1, 0, …): δ̂ is out·L⁻¹X'Δy, and its variance σ²·out·out."""
    for j in range(size):
        out[j] = 1.0 if j == 0 else 0.0
    solve_lower(factor, size, out)


@kernel
def fit(
    y: np.ndarray,
    x: np.ndarray,
    n_terms: int,
    lags: np.ndarray,
    x_lags: np.ndarray,
    leads: int,
    first: np.ndarray,
    out: np.ndarray,
) -> None:
    """Fill `out` (5, draws) with δ̂, its standard error, z, ρ² and the variance ratio.

    `lags`, `x_lags` and `first` hold a value for each draw. A singular draw is left as it was.
    """
    draws, covariates, length = x.shape
    room = 0
    for i in range(draws):
        room = max(room, 2 + lags[i] + covariates * (leads + 1 + x_lags[i]))
    rows, factor = np.empty((room, length)), np.empty((room, room))
    slopes, weights, v_buffer = np.empty(room), np.empty(room), np.empty(length)

    for i in range(draws):
        count, n = fill_design(y[i], x[i], lags[i], x_lags[i], leads, first[i], rows)
        partial_out(rows, count + 1, n, n_terms)
        cross_products(rows, count + 1, n, factor)
        if cholesky(factor, count) < count:
            continue
        copy_into(slopes[:count], factor[count])
        solve_lower(factor, count, slopes)
        solve_upper(factor, count, slopes)
        unit_vector_solution(factor, count, weights)
        e = rows[count, :n]
        for j in range(count):
            add_multiple(e, -slopes[j], rows[j])

        rho2 = variance_ratio = 1.0
        if covariates:
            v = v_buffer[:n]
            for t in range(n):
                v[t] = 0.0
            for j in range(count - 1 - lags[i]):
                column = x[i, j % covariates, first[i] + leads - j // covariates :]
                add_multiple(v, slopes[1 + lags[i] + j], column)
            demean(v)
            add_multiple(v, 1.0, e)
            rho2, variance_ratio = nuisance_parameters(v, e)

        a_at_one = 1.0
        for j in range(lags[i]):
            a_at_one -= slopes[1 + j]
        variance = dot(e, e) / (n - count - n_terms)
        out[0, i] = slopes[0]
        out[1, i] = math.sqrt(variance * dot(weights[:count], weights))
        out[2, i] = n * slopes[0] / (a_at_one * math.sqrt(variance_ratio))  # Hansen (16)
        out[3, i] = rho2
        out[4, i] = variance_ratio
