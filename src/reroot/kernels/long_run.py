"""Kernel estimates of long-run variances."""

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import dot, total


@kernel
def nuisance_parameters(v: np.ndarray, e: np.ndarray) -> tuple[float, float]:
    """Return Hansen's ρ² and variance ratio, equation (14), with the Parzen kernel."""
    n = len(v)
    bandwidth = _andrews_bandwidth(v, e)
    vv, ve, ee = dot(v, v), dot(v, e), dot(e, e)
    lag = 1
    while lag < bandwidth and lag < n:
        u = lag / bandwidth
        weight = 1 - 6 * u * u * (1 - u) if u <= 0.5 else 2 * (1 - u) ** 3
        vv += 2 * weight * dot(v[lag:], v)
        ve += weight * (dot(v[lag:], e) + dot(e[lag:], v))
        ee += 2 * weight * dot(e[lag:], e)
        lag += 1
    return ve * ve / (vv * ee), ee / vv


def bartlett_variance(residuals: np.ndarray, lags: int) -> float:
    weights = 1 - np.arange(1, lags + 1) / (lags + 1)
    covariances = _autocovariances(residuals, lags)
    return float(covariances[0] + 2 * weights @ covariances[1:])


def hobijn_lags(residuals: np.ndarray) -> int:
    """Return the Bartlett bandwidth of Hobijn, Franses and Ooms (1998)."""
    n = len(residuals)
    covariances = _autocovariances(residuals, int(n ** (2 / 9)))
    level = covariances[0] + 2 * covariances[1:].sum()
    slope = 2 * np.arange(len(covariances)) @ covariances
    with np.errstate(divide="ignore"):
        return int(min(1.1447 * (n * (slope / level) ** 2) ** (1 / 3), n - 1))


def _autocovariances(values: np.ndarray, lags: int) -> np.ndarray:
    n = len(values)
    return np.array([values[lag:] @ values[: n - lag] for lag in range(lags + 1)]) / n


@kernel
def _andrews_bandwidth(v: np.ndarray, e: np.ndarray) -> float:
    """Andrews (1991), equation (6.4), from an AR(1) for each series, equally weighted."""
    top = bottom = 0.0
    for series in (v, e):
        past, present, n = series[:-1], series[1:], len(series) - 1
        past_sum, present_sum = total(past), total(present)
        covariance = dot(past, present) - past_sum * present_sum / n
        root = covariance / (dot(past, past) - past_sum**2 / n)
        variance = dot(present, present) - present_sum**2 / n - root * covariance
        top += 4 * root**2 * variance**2 / (1 - root) ** 8
        bottom += variance**2 / (1 - root) ** 4
    return 2.6614 * (top / bottom * len(v)) ** 0.2
