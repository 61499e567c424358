"""Statistics that measure how far one series is from the tests' assumptions."""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import SINGULAR, total

_THETAS = (-0.3, -0.5, -0.6, -0.7, -0.8, -0.9, -0.95)


@kernel
def variance_path(residuals: np.ndarray) -> tuple[float, float]:
    """Return the CUSUM of |e|, whose law is Kolmogorov's, and the same as a share of Σ|e|.

    Absolute values, unlike squares, keep that law under fat tails.
    """
    n, size, squares = len(residuals), 0.0, 0.0
    for t in range(n):
        size += abs(residuals[t])
        squares += residuals[t] ** 2
    running = farthest = 0.0
    for t in range(n):
        running += abs(residuals[t]) - size / n
        farthest = max(farthest, abs(running))
    return farthest / math.sqrt(max(squares - size**2 / n, 1e-12 * squares)), farthest / size


@kernel
def portmanteau(residuals: np.ndarray, lags: int) -> tuple[float, float, float]:
    """Return the χ² statistics of lag 1 and of all `lags`, and the largest |autocorrelation|.

    Each product is scaled by its own variance, which allows for heteroskedasticity.
    """
    centred, mean, squares = np.empty(len(residuals)), total(residuals) / len(residuals), 0.0
    for t in range(len(residuals)):
        centred[t] = residuals[t] - mean
        squares += centred[t] ** 2
    first = all_lags = largest = 0.0
    for lag in range(1, lags + 1):
        later, product, spread = centred[lag:], 0.0, 0.0
        for t in range(len(later)):
            term = later[t] * centred[t] / squares
            product += term
            spread += term * term
        all_lags += product**2 / spread if spread else 0.0
        first, largest = all_lags if lag == 1 else first, max(largest, abs(product))
    return first, all_lags, largest


@kernel
def negative_moving_average(y: np.ndarray) -> tuple[float, float]:
    """Return θ̂ ≤ 0 of an ARMA(1, 1) for a detrended y, and its likelihood ratio against θ = 0.

    The autoregressive root is free, so a stationary series does not pass for a moving average.
    """
    best = white = _deviance(y, 0.0)
    estimate = 0.0
    for theta in _THETAS:
        deviance = _deviance(y, theta)
        if deviance < best:
            best, estimate = deviance, theta
    return estimate, white - best


@kernel
def _deviance(y: np.ndarray, theta: float) -> float:
    """Regress Δy on 1 and y(t−1), with MA(1) errors whitened by the innovations algorithm."""
    one = level = change = gain = oo = lo = ll = co = cl = cc = 0.0
    determinant, weight, settled, n = 1.0, 1.0, False, len(y) - 1
    for t in range(n):
        one, level, change = 1 - gain * one, y[t] - gain * level, y[t + 1] - y[t] - gain * change
        if not settled:  # the variance soon reaches 1, which spares a division
            variance = 1 + theta * (theta - gain)
            weight, settled = 1 / variance, variance < 1 + 1e-14
            gain, determinant = theta * weight, determinant * variance
        oo, lo, ll = oo + weight * one * one, lo + weight * level * one, ll + weight * level * level
        co, cl = co + weight * change * one, cl + weight * change * level
        cc += weight * change * change
    spread, shared = ll - lo * lo / oo, cl - co * lo / oo
    squares = cc - co * co / oo - shared * shared / spread
    if not (spread > SINGULAR * ll and squares > SINGULAR * cc):
        return math.nan
    return n * math.log(squares) + math.log(determinant)
