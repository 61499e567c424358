"""Statistics that measure how far one series is from the tests' assumptions."""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import cholesky, total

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
    products = np.empty((3, 3))
    white = best = _deviance(y, 0.0, products)
    estimate = 0.0
    for theta in _THETAS:
        deviance = _deviance(y, theta, products)
        if deviance < best:
            best, estimate = deviance, theta
    return estimate, white - best


@kernel
def _deviance(y: np.ndarray, theta: float, products: np.ndarray) -> float:
    """Regress Δy on 1 and y(t−1), with MA(1) errors whitened by the innovations algorithm."""
    one = level = change = gain = 0.0
    determinant, n = 1.0, len(y) - 1
    for j in range(3):
        for k in range(3):
            products[j, k] = 0.0
    for t in range(n):
        variance = 1 + theta * (theta - gain)
        one, level, change = 1 - gain * one, y[t] - gain * level, y[t + 1] - y[t] - gain * change
        weight = 1 / variance
        products[0, 0] += weight * one * one
        products[1, 0] += weight * level * one
        products[1, 1] += weight * level * level
        products[2, 0] += weight * change * one
        products[2, 1] += weight * change * level
        products[2, 2] += weight * change * change
        gain, determinant = theta * weight, determinant * variance
    if cholesky(products, 3) < 3:
        return math.nan
    return 2 * n * math.log(products[2, 2]) + math.log(determinant)
