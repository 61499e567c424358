"""The columns of a Dickey-Fuller regression and their inner products, without a design matrix.

Every column is a stretch of one of a few source series, so memory is O(T) at any lag order. The
columns are Δy(t), the deterministic terms, y(t−1), the lagged differences, and the covariates by
lag, from the farthest lead to the last lag.
"""

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import copy_into, dot, total

# The rows of `columns`: a column's source, the position of its first value, and the column of the
# same source that starts one step later, or −1.
SOURCE, START, NEIGHBOUR = range(3)
_CONSTANT, _TREND, _LEVEL, _CHANGE, FIRST_COVARIATE = range(5)  # the rows of `sources`
FIRST_VALUE, SLOPE = range(2)  # the rows that describe the lines which `centre` takes out


@kernel
def new_sources(covariates: int, length: int) -> np.ndarray:
    """Return an array for the source series, with the constant and the trend filled in."""
    sources = np.empty((FIRST_COVARIATE + covariates, length))
    for t in range(length):
        sources[_CONSTANT, t], sources[_TREND, t] = 1.0, t - (length - 1) / 2
    return sources


@kernel
def lay_out(
    n_terms: int, lags: int, covariates: int, x_lags: int, leads: int, first: int, out: np.ndarray
) -> int:
    """Describe the columns of a regression whose first row is `first`, and return their count."""
    count = 2 + n_terms + lags + covariates * (leads + 1 + x_lags)
    for j in range(count):
        lag, place = j - 1 - n_terms, j - 2 - n_terms - lags
        if j == 0:
            source, start, neighbour = _CHANGE, first, -1
        elif j <= n_terms:
            source, start, neighbour = j - 1, first, -1
        elif lag == 0:
            source, start, neighbour = _LEVEL, first - 1, -1
        elif lag <= lags:
            source, start, neighbour = _CHANGE, first - lag, j - 1 if lag > 1 else 0
        else:
            source, start = (
                FIRST_COVARIATE + place % covariates,
                first + leads - place // covariates,
            )
            neighbour = j - covariates if place >= covariates else -1
        out[SOURCE, j], out[START, j], out[NEIGHBOUR, j] = source, start, neighbour
    return count


@kernel
def load(y: np.ndarray, x: np.ndarray, present: np.ndarray, sources: np.ndarray) -> int:
    """Copy one draw into the sources, and return the count of its covariates."""
    copy_into(sources[_LEVEL], y)
    changes, later = sources[_CHANGE, 1:], y[1:]
    for t in range(len(changes)):
        changes[t] = later[t] - y[t]
    covariates = 0
    for k in range(len(x)):
        if present[k]:
            copy_into(sources[FIRST_COVARIATE + covariates], x[k])
            covariates += 1
    return covariates


@kernel
def remove_line(values: np.ndarray, n_terms: int) -> tuple[float, float]:
    """Subtract the mean (n_terms = 1) or a line (2); return its first value and its slope."""
    n = len(values)
    mean, middle, slope = total(values) / n, (n - 1) / 2, 0.0
    for t in range(n):
        values[t] -= mean
    if n_terms == 2:
        for t in range(n):
            slope += (t - middle) * values[t]
        slope *= 12 / (n * (n * n - 1.0))
        for t in range(n):
            values[t] -= slope * (t - middle)
    return mean - slope * middle, slope


@kernel
def centre(
    sources: np.ndarray, columns: np.ndarray, count: int, n: int, n_terms: int, out: np.ndarray
) -> None:
    """Take the terms out of the sources, so that a large level costs no digits.

    The regression has these terms, so its slopes do not change. `out` (2, columns) receives the
    line that each column lost, as from `remove_line`.
    """
    for j in range(count):
        if columns[SOURCE, j] < _LEVEL or columns[NEIGHBOUR, j] >= 0:
            continue
        source, earliest = columns[SOURCE, j], columns[START, j]
        for k in range(j, count):
            if columns[SOURCE, k] == source:
                earliest = columns[START, k]
        level, slope = remove_line(sources[source, earliest : columns[START, j] + n], n_terms)
        for k in range(j, count):
            if columns[SOURCE, k] == source:
                out[FIRST_VALUE, k] = level + slope * (columns[START, k] - earliest)
                out[SLOPE, k] = slope


@kernel
def inner_products(
    sources: np.ndarray, columns: np.ndarray, count: int, n: int, out: np.ndarray
) -> None:
    """Fill `out` with the columns' inner products over n rows.

    Lagging two columns by one step adds one product and drops one, so few sums are taken whole.
    """
    for j in range(count):
        a, a_start, a_next = columns[SOURCE, j], columns[START, j], columns[NEIGHBOUR, j]
        for k in range(j + 1):
            b, b_start, b_next = columns[SOURCE, k], columns[START, k], columns[NEIGHBOUR, k]
            if a_next >= 0 and b_next >= 0:
                dropped = sources[a, a_start + n] * sources[b, b_start + n]
                value = out[a_next, b_next] + sources[a, a_start] * sources[b, b_start] - dropped
                if abs(dropped) <= 4 * abs(value):  # or else an outlier has taken the digits
                    out[j, k] = out[k, j] = value
                    continue
            value = dot(sources[a, a_start : a_start + n], sources[b, b_start:])
            out[j, k] = out[k, j] = value
