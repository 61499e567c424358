"""Small dense algebra in place. At these sizes a call to LAPACK costs more than the work."""

import math

import numpy as np

from reroot.kernels.compiler import kernel

SINGULAR = 1e-13
_COEFFICIENTS, _ERRORS = range(2)  # the rows of a coefficient table


@kernel
def dot(a: np.ndarray, b: np.ndarray) -> float:
    """Return the inner product over the length of `a`."""
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def total(a: np.ndarray) -> float:
    result = 0.0
    for i in range(len(a)):
        result += a[i]
    return result


@kernel
def add_multiple(target: np.ndarray, factor: float, source: np.ndarray) -> None:
    for i in range(len(target)):
        target[i] += factor * source[i]


@kernel
def copy_into(target: np.ndarray, source: np.ndarray) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@kernel
def demean(values: np.ndarray) -> None:
    mean = total(values) / len(values)
    for i in range(len(values)):
        values[i] -= mean


@kernel
def cross_products(rows: np.ndarray, count: int, length: int, out: np.ndarray) -> None:
    """Fill `out` with the inner products of the first `count` rows, each cut to `length`."""
    # Two rows against two, because loading a value takes longer than multiplying it.
    for i in range(0, count, 2):
        for j in range(0, i + 1, 2):
            next_i, next_j = min(i + 1, count - 1), min(j + 1, count - 1)
            a, b, c, d = rows[i], rows[next_i], rows[j], rows[next_j]
            ac = ad = bc = bd = 0.0
            for t in range(length):
                ac += a[t] * c[t]
                ad += a[t] * d[t]
                bc += b[t] * c[t]
                bd += b[t] * d[t]
            out[i, j] = out[j, i] = ac
            out[i, next_j] = out[next_j, i] = ad
            out[next_i, j] = out[j, next_i] = bc
            out[next_i, next_j] = out[next_j, next_i] = bd


@kernel
def cholesky(matrix: np.ndarray, size: int) -> int:
    """Factor the leading block into its lower triangle; return how many columns are independent."""
    for i in range(size):
        for j in range(i + 1):
            rest = matrix[i, j]
            for k in range(j):
                rest -= matrix[i, k] * matrix[j, k]
            if j < i:
                matrix[i, j] = rest / matrix[j, j]
            elif rest > SINGULAR * abs(matrix[i, i]):
                matrix[i, i] = math.sqrt(rest)
            else:
                return i
    return size


@kernel
def solve_lower(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    """Solve with a lower factor, in place."""
    for i in range(size):
        rest = vector[i]
        for k in range(i):
            rest -= factor[i, k] * vector[k]
        vector[i] = rest / factor[i, i]


@kernel
def solve_upper(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    """Solve with the transpose of a lower factor."""
    for i in range(size - 1, -1, -1):
        vector[i] /= factor[i, i]
        for k in range(i):
            vector[k] -= factor[i, k] * vector[i]


@kernel
def first_dependent(factor: np.ndarray, constant: int, share: float, rounding: float) -> int:
    """Return the first row of a lower factor that the rows before it explain, or else their count.

    What is left of it is below `share` of its variation, plus `rounding` of its size.
    """
    for j in range(len(factor)):
        varying = 0.0
        for k in range(constant, j + 1):
            varying += factor[j, k] ** 2
        size = math.sqrt(varying + constant * factor[j, 0] ** 2)
        if not abs(factor[j, j]) > share * math.sqrt(varying) + rounding * size:
            return j
    return len(factor)


@kernel
def coefficient_table(factor: np.ndarray, n: int) -> np.ndarray:
    """Return coefficients and standard errors from the factor of regressors and response."""
    size = len(factor) - 1
    table, weights = np.empty((2, size)), np.empty(size)
    copy_into(table[_COEFFICIENTS], factor[size])
    solve_upper(factor, size, table[_COEFFICIENTS])
    for j in range(size):
        for k in range(size):
            weights[k] = 1.0 if k == j else 0.0
        solve_lower(factor, size, weights)
        table[_ERRORS, j] = abs(factor[size, size]) * math.sqrt(dot(weights, weights) / (n - size))
    return table
