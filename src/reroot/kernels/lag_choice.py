"""Choose the lag orders of y and x jointly, on the sample that the largest orders leave."""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import cholesky, cross_products, solve_lower
from reroot.kernels.regression import fill_design, partial_out, unit_vector_solution

MAIC, AIC, BIC = range(3)
CRITERIA = {"maic": MAIC, "aic": AIC, "bic": BIC}


def schwert(length: int) -> int:
    """Return Schwert's (1989) largest lag."""
    return int(12 * (length / 100) ** 0.25)


@kernel
def choose(
    y: np.ndarray,
    x: np.ndarray,
    n_terms: int,
    criterion: int,
    max_lags: int,
    min_x_lags: int,
    max_x_lags: int,
    leads: int,
    out: np.ndarray,
) -> None:
    """Fill `out` (2, draws) with the best lags and x_lags.

    One cross-product matrix serves all orders, and one factorisation all lags at given x_lags:
    with the lagged differences last, each model is a leading block of the next.
    """
    draws, covariates, length = x.shape
    room = 2 + max_lags + covariates * (leads + 1 + max_x_lags)
    rows, order = np.empty((room, length)), np.empty(room, dtype=np.int64)
    products, factor = np.empty((room, room)), np.empty((room, room))
    effects, weights = np.empty(room), np.empty(room)
    first = max(max_lags + 1, max_x_lags)

    for i in range(draws):
        count, n = fill_design(y[i], x[i], max_lags, max_x_lags, leads, first, rows)
        partial_out(rows, count + 1, n, n_terms)
        cross_products(rows, count + 1, n, products)
        penalty = (math.log(n) if criterion == BIC else 2.0) / n
        best, out[0, i], out[1, i] = math.inf, 0, min_x_lags

        for x_lags in range(min_x_lags, max_x_lags + 1):
            block = covariates * (leads + 1 + x_lags)
            size = 1 + block + max_lags
            for j in range(size):
                order[j] = 0 if j == 0 else max_lags + j if j <= block else j - block
                effects[j] = products[count, order[j]]
                for k in range(j + 1):
                    factor[j, k] = products[order[j], order[k]]
            size = cholesky(factor, size)
            solve_lower(factor, size, effects)
            unit_vector_solution(factor, size, weights)

            squares, delta = products[count, count], 0.0
            for j in range(size):
                squares -= effects[j] ** 2
                delta += weights[j] * effects[j]
                if j < block:
                    continue
                variance = max(squares, 1e-300) / n
                # Ng and Perron (2001), equation (12); y(t−1) is not partialled.
                tau = delta**2 * products[0, 0] / variance if criterion == MAIC else 0.0
                value = math.log(variance) + penalty * (tau + j)
                if value < best:
                    best, out[0, i], out[1, i] = value, j - block, x_lags
