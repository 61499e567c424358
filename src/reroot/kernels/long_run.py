"""Kernel estimates of long-run variances."""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import dot, total

PARZEN, BARTLETT, QUADRATIC_SPECTRAL = range(3)
WINDOWS = {"parzen": PARZEN, "bartlett": BARTLETT, "qs": QUADRATIC_SPECTRAL}
_QS_REACH = 100  # bandwidths, beyond which its weights are below 0.00003


@kernel
def covariances(
    v: np.ndarray, e: np.ndarray, window: int, bandwidth: float
) -> tuple[float, float, float]:
    """Return n times the long-run variance of v, the covariance, and the variance of e."""
    vv, ve, ee = dot(v, v), dot(v, e), dot(e, e)
    reach = bandwidth * (_QS_REACH if window == QUADRATIC_SPECTRAL else 1)
    lag = 1
    while lag < reach and lag < len(v):
        weight = _weight(window, lag / bandwidth)
        later_v, later_e = v[lag:], e[lag:]
        lagged_vv = lagged_ve = lagged_ee = 0.0
        for t in range(len(later_v)):
            lagged_vv += later_v[t] * v[t]
            lagged_ve += later_v[t] * e[t] + later_e[t] * v[t]
            lagged_ee += later_e[t] * e[t]
        vv += 2 * weight * lagged_vv
        ve += weight * lagged_ve
        ee += 2 * weight * lagged_ee
        lag += 1
    return vv, ve, ee


@kernel
def andrews_bandwidth(v: np.ndarray, e: np.ndarray, window: int) -> float:
    """Return Andrews' (1991) bandwidth (6.4), from an AR(1) for each series, equally weighted."""
    top = bottom = 0.0
    for series in (v, e):
        past, present, n = series[:-1], series[1:], len(series) - 1
        past_sum, present_sum = total(past), total(present)
        covariance = dot(past, present) - past_sum * present_sum / n
        root = covariance / (dot(past, past) - past_sum**2 / n)
        variance = dot(present, present) - present_sum**2 / n - root * covariance
        last = 1 + root if window == BARTLETT else 1 - root
        top += 4 * root**2 * variance**2 / ((1 - root) ** 6 * last**2)
        bottom += variance**2 / (1 - root) ** 4
    if window == BARTLETT:
        return 1.1447 * (top / bottom * len(v)) ** (1 / 3)
    return (2.6614 if window == PARZEN else 1.3221) * (top / bottom * len(v)) ** 0.2


@kernel
def _weight(window: int, u: float) -> float:
    """Return a window's weight at u bandwidths, as in Andrews (1991), equation (2.7)."""
    if window == PARZEN:
        return 1 - 6 * u * u * (1 - u) if u <= 0.5 else 2 * (1 - u) ** 3
    if window == BARTLETT:
        return 1 - u
    angle = 6 * math.pi * u / 5
    return 3 / angle**2 * (math.sin(angle) / angle - math.cos(angle))
