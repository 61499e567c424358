"""Estimate a break date as in Fossati (2011), equation (12), in O(T) by running sums."""

import math
from functools import lru_cache

import numpy as np

from reroot.kernels.compiler import kernel, plain
from reroot.kernels.detrending import quasi_difference, regressors
from reroot.kernels.linear import add_multiple, dot

DATINGS = ("t", "ssr")
# What the search maximises: |t| of the level shift alone, of the slope change alone, or of the
# slope change beside a level shift; or the fall in the sum of squares from both together.
_SHIFT, _SLOPE, _SLOPE_BESIDE_SHIFT, _BOTH = range(4)


def candidates(length: int, trim: float) -> slice:
    """Return the positions at which a new regime may start."""
    margin = max(math.floor(trim * length + 1e-9), 2)
    return slice(margin, length - margin + 1)


def find_breaks(
    y: np.ndarray, terms: tuple[int, ...], model: str, root: float, trim: float, dating: str = "t"
) -> np.ndarray:
    """Return, for each draw, the position that maximises |t| of the shift (A) or slope change.

    With `dating="ssr"` it minimises the sum of squared residuals, which differs only in model C.
    `terms` are those without a break, and the regression is in quasi-differences at `root`.
    """
    length = y.shape[1]
    window, found = candidates(length, trim), np.empty(len(y), dtype=np.int64)
    basis, products = _geometry(length, terms, root, window.start, window.stop)
    aim = {"A": _SHIFT, "B": _SLOPE, "C": _BOTH if dating == "ssr" else _SLOPE_BESIDE_SHIFT}[model]
    _search(plain(y), root, basis, products, aim, window.start, found)
    return found


@lru_cache(maxsize=8)
def _geometry(
    length: int, terms: tuple[int, ...], root: float, start: int, stop: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return a basis of the terms, and the products of shift and slope once those are removed."""
    basis = plain(np.linalg.qr(quasi_difference(regressors(terms, length), root).T)[0].T)
    rest = 1 - root
    on_shift, on_slope = np.empty((2, len(basis), stop - start))
    for row, shift, slope in zip(basis, on_shift, on_slope, strict=True):
        _products(row, rest, start, shift, slope)

    # From the break on, the shift is (1, rest, rest, ...) and the slope (1, 1 + rest, ...).
    later = length - 1.0 - np.arange(start, stop)
    sum_k, sum_k2 = later * (later + 1) / 2, later * (later + 1) * (2 * later + 1) / 6
    shift_shift = 1 + rest**2 * later - (on_shift**2).sum(0)
    shift_slope = 1 + rest * later + rest**2 * sum_k - (on_shift * on_slope).sum(0)
    slope_slope = 1 + later + 2 * rest * sum_k + rest**2 * sum_k2 - (on_slope**2).sum(0)
    return basis, np.array([shift_shift, shift_slope, slope_slope])


@kernel
def _search(
    y: np.ndarray,
    root: float,
    basis: np.ndarray,
    products: np.ndarray,
    aim: int,
    start: int,
    found: np.ndarray,
) -> None:
    """Fill `found` with the best position of each draw.

    t² rises with the fall in the sum of squares, relative to what was left to explain.
    """
    shift_shift, shift_slope, slope_slope = products[0], products[1], products[2]
    count, residuals = len(shift_shift), np.empty(y.shape[1])
    shift, slope, fall = np.empty(count), np.empty(count), np.empty(count)
    for i in range(len(y)):
        present, past, changes = y[i, 1:], y[i, :-1], residuals[1:]
        residuals[0] = y[i, 0]
        for t in range(len(changes)):
            changes[t] = present[t] - root * past[t]
        for j in range(len(basis)):
            add_multiple(residuals, -dot(basis[j], residuals), basis[j])
        _products(residuals, 1 - root, start, shift, slope)
        if aim == _SHIFT:
            for k in range(count):
                fall[k] = shift[k] ** 2 / shift_shift[k]
        elif aim == _SLOPE:
            for k in range(count):
                fall[k] = slope[k] ** 2 / slope_slope[k]
        else:
            squares = dot(residuals, residuals)
            for k in range(count):
                share = shift_slope[k] / shift_shift[k]
                from_shift = shift[k] ** 2 / shift_shift[k]
                spread = slope_slope[k] - share * shift_slope[k]
                slope_squared = (slope[k] - share * shift[k]) ** 2
                if aim == _BOTH:
                    fall[k] = from_shift + slope_squared / spread
                else:  # an exact fit, which leaves nothing to explain, is refused later
                    fall[k] = slope_squared / (spread * (squares - from_shift))
        best, most = 0, fall[0]
        for k in range(count):
            if fall[k] > most:
                best, most = k, fall[k]
        found[i] = start + best


@kernel
def _products(
    row: np.ndarray, rest: float, start: int, shift: np.ndarray, slope: np.ndarray
) -> None:
    """Take the row's inner products with the quasi-differenced shift and slope at each position."""
    once = twice = 0.0
    for t in range(len(row) - 1, start - 1, -1):
        once += row[t]
        twice += once
        if t - start < len(shift):
            shift[t - start] = row[t] + rest * (once - row[t])
            slope[t - start] = once + rest * (twice - once)
