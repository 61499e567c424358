"""Estimate a break date as in Fossati (2011), equation (12), in O(T) by running sums."""

import math

import numpy as np

from reroot.kernels.detrending import quasi_difference, regressors


def candidates(length: int, trim: float) -> slice:
    """Return the positions at which a new regime may start."""
    margin = max(math.floor(trim * length + 1e-9), 2)
    return slice(margin, length - margin + 1)


def find_breaks(
    y: np.ndarray, terms: tuple[int, ...], model: str, root: float, trim: float
) -> np.ndarray:
    """Return, for each draw, the position that maximises |t| of the shift (A) or slope change.

    `terms` are those without a break, and the regression is in quasi-differences at `root`.
    """
    length = y.shape[1]
    window, rest = candidates(length, trim), 1 - root
    basis = np.linalg.qr(quasi_difference(regressors(terms, length), root).T)[0].T
    residuals = quasi_difference(y, root)
    residuals -= residuals @ basis.T @ basis

    # From the break on, the shift is (1, rest, rest, ...) and the slope (1, 1 + rest, ...).
    later = length - 1.0 - np.arange(length)[window]
    sum_k, sum_k2 = later * (later + 1) / 2, later * (later + 1) * (2 * later + 1) / 6
    on_shift, on_slope = _products(basis, rest, window)
    shift_shift = 1 + rest**2 * later - (on_shift**2).sum(0)
    shift_slope = 1 + rest * later + rest**2 * sum_k - (on_shift * on_slope).sum(0)
    slope_slope = 1 + later + 2 * rest * sum_k + rest**2 * sum_k2 - (on_slope**2).sum(0)

    # t² rises with the fall in the sum of squares, relative to what was left to explain.
    shift, slope = _products(residuals, rest, window)
    if model == "A":
        fall = shift**2 / shift_shift
    elif model == "B":
        fall = slope**2 / slope_slope
    else:
        share = shift_slope / shift_shift
        left = (residuals**2).sum(1, keepdims=True) - shift**2 / shift_shift
        with np.errstate(divide="ignore", invalid="ignore"):  # an exact fit is refused later
            fall = (slope - share * shift) ** 2 / (slope_slope - share * shift_slope) / left
    return window.start + fall.argmax(1)


def _products(rows: np.ndarray, rest: float, window: slice) -> tuple[np.ndarray, np.ndarray]:
    """Inner products of each row with the quasi-differenced shift and slope at each position."""
    once = rows[:, ::-1].cumsum(1)
    twice = once.cumsum(1)
    here, once, twice = rows[:, window], once[:, ::-1][:, window], twice[:, ::-1][:, window]
    return here + rest * (once - here), once + rest * (twice - once)
