"""Remove deterministic terms by OLS, or by GLS as in Elliott, Rothenberg and Stock (1996)."""

import numpy as np

from reroot.kernels.compiler import kernel, per_draw, plain
from reroot.kernels.linear import (
    add_multiple,
    cholesky,
    cross_products,
    dot,
    solve_lower,
    solve_upper,
)

CONSTANT, TREND, LEVEL_SHIFT, SLOPE_CHANGE = range(4)
TREND_TERMS = {"n": (), "c": (CONSTANT,), "ct": (CONSTANT, TREND)}
BREAK_TERMS = {
    None: (),
    "A": (LEVEL_SHIFT,),
    "B": (SLOPE_CHANGE,),
    "C": (LEVEL_SHIFT, SLOPE_CHANGE),
}


def detrend(
    series: np.ndarray, terms: tuple[int, ...], root: float = 0.0, breaks: int | np.ndarray = 0
) -> np.ndarray:
    """Subtract `terms` along the last axis, fitted to quasi-differences at `root` (0 is OLS).

    `breaks` is the position of the new regime's first observation, for all draws or for each.
    """
    if not terms:
        return plain(series)
    rows = np.array(series, dtype=np.float64, order="C").reshape(-1, series.shape[-1])
    _subtract_fit(rows, np.array(terms), float(root), per_draw(breaks, len(rows)))
    return rows.reshape(series.shape)


def regressors(terms: tuple[int, ...], length: int, first_new: int = 0) -> np.ndarray:
    """Return the terms as rows. Time counts from 1."""
    out = np.empty((len(terms), length))
    _fill_terms(np.array(terms, dtype=np.int64), first_new, out)
    return out


def quasi_difference(series: np.ndarray, root: float) -> np.ndarray:
    """Return y(t) − root·y(t−1) along the last axis. The first value stays as it is."""
    out = series.copy()
    _quasi_difference(out.reshape(-1, out.shape[-1]), root)
    return out


@kernel
def _fill_terms(terms: np.ndarray, first_new: int, out: np.ndarray) -> None:
    """Write each deterministic term into its row of `out`."""
    for j in range(len(terms)):
        start = first_new if terms[j] >= LEVEL_SHIFT else 0
        slope = 1.0 if terms[j] == TREND or terms[j] == SLOPE_CHANGE else 0.0
        for t in range(out.shape[1]):
            out[j, t] = 1.0 + slope * (t - start) if t >= start else 0.0


@kernel
def _quasi_difference(rows: np.ndarray, root: float) -> None:
    """Replace each row by its quasi-differences."""
    for i in range(len(rows)):
        for t in range(rows.shape[1] - 1, 0, -1):
            rows[i, t] -= root * rows[i, t - 1]


@kernel
def _subtract_fit(rows: np.ndarray, terms: np.ndarray, root: float, breaks: np.ndarray) -> None:
    """Subtract from each row its fit on the terms, in place."""
    count, length = len(terms), rows.shape[1]
    levels, weights = np.empty((count, length)), np.empty((count, length))
    factor, coefficients = np.empty((count, count)), np.empty(count)
    for i in range(len(rows)):
        if i == 0 or breaks[i] != breaks[i - 1]:
            _fill_terms(terms, breaks[i], levels)
            _fill_terms(terms, breaks[i], weights)
            _quasi_difference(weights, root)
            cross_products(weights, count, length, factor)
            cholesky(factor, count)
            # With D the quasi-difference, (Dz)'(Dy) = (D'Dz)'y, which spares transforming y.
            for j in range(count):
                for t in range(length - 1):
                    weights[j, t] -= root * weights[j, t + 1]
        for j in range(count):
            coefficients[j] = dot(weights[j], rows[i])
        solve_lower(factor, count, coefficients)
        solve_upper(factor, count, coefficients)
        for j in range(count):
            add_multiple(rows[i], -coefficients[j], levels[j])
