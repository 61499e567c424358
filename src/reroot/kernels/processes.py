"""Recursions that turn shocks into the processes of the simulation designs."""

import math

import numpy as np

from reroot.kernels.compiler import kernel, plain


def autoregress(shocks: np.ndarray, root: float, keep_every: int = 1) -> np.ndarray:
    """Run y(t) = root·y(t−1) + shock(t) from zero, and keep the last of every `keep_every`."""
    out = np.empty((len(shocks), shocks.shape[1] // keep_every))
    _autoregress(plain(shocks), float(root), keep_every, out)
    return out


def recolour(shocks: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """Run an autoregression with these coefficients, from zero."""
    out = np.array(shocks, dtype=np.float64, order="C")
    _recolour(out, plain(coefficients))
    return out


def varma(
    shocks: np.ndarray, impact: np.ndarray, ar: np.ndarray, ma: np.ndarray, start: int = 0
) -> np.ndarray:
    """Run v(t) = ar·v(t−1) + ξ(t) + ma·ξ(t−1), ξ = impact·shock, on (2, draws, T), from zero.

    v is held at zero before position `start`, though the shocks there feed the moving average.
    """
    out = np.empty_like(shocks)
    _varma(plain(shocks), plain(impact), plain(ar), plain(ma), start, out)
    return out


def garch_errors(
    shocks: np.ndarray, alpha: float, beta: float, omega: float | None = None
) -> np.ndarray:
    """Scale unit shocks by a GARCH(1,1) volatility. The variance starts at 1, its default mean."""
    out = np.empty_like(shocks)
    _garch_errors(plain(shocks), 1 - alpha - beta if omega is None else omega, alpha, beta, out)
    return out


@kernel
def _autoregress(shocks: np.ndarray, root: float, keep_every: int, out: np.ndarray) -> None:
    for i in range(len(shocks)):
        level = 0.0
        for t in range(out.shape[1]):
            for step in range(t * keep_every, (t + 1) * keep_every):
                level = root * level + shocks[i, step]
            out[i, t] = level


@kernel
def _recolour(series: np.ndarray, coefficients: np.ndarray) -> None:
    for i in range(len(series) if len(coefficients) else 0):
        for t in range(series.shape[1]):
            for lag in range(1, min(t, len(coefficients)) + 1):
                series[i, t] += coefficients[lag - 1] * series[i, t - lag]


@kernel
def _varma(
    shocks: np.ndarray,
    impact: np.ndarray,
    ar: np.ndarray,
    ma: np.ndarray,
    start: int,
    out: np.ndarray,
) -> None:
    for i in range(shocks.shape[1]):
        carried_0 = carried_1 = 0.0
        for t in range(shocks.shape[2]):
            xi_0 = impact[0, 0] * shocks[0, i, t] + impact[0, 1] * shocks[1, i, t]
            xi_1 = impact[1, 0] * shocks[0, i, t] + impact[1, 1] * shocks[1, i, t]
            v_0, v_1 = (carried_0 + xi_0, carried_1 + xi_1) if t >= start else (0.0, 0.0)
            carried_0 = ar[0, 0] * v_0 + ar[0, 1] * v_1 + ma[0, 0] * xi_0 + ma[0, 1] * xi_1
            carried_1 = ar[1, 0] * v_0 + ar[1, 1] * v_1 + ma[1, 0] * xi_0 + ma[1, 1] * xi_1
            out[0, i, t], out[1, i, t] = v_0, v_1


@kernel
def _garch_errors(
    shocks: np.ndarray, omega: float, alpha: float, beta: float, out: np.ndarray
) -> None:
    for i in range(len(shocks)):
        variance = 1.0
        for t in range(shocks.shape[1]):
            out[i, t] = math.sqrt(variance) * shocks[i, t]
            variance = omega + alpha * out[i, t] ** 2 + beta * variance
