"""Checks of the stationarity tests, whose own alternative makes the residuals persistent."""

import math

import numpy as np

from reroot.distributions.law import Law
from reroot.errors import option
from reroot.kernels.stationarity import variance_ratios
from reroot.methods.assumptions import series

_DICKEY_FULLER_Z = 14.1  # at 5%: where T·(1 − r) exceeds it, r is clearly below 1


def changing_variance(name: str, residuals: np.ndarray) -> list[str]:
    """Filter by an AR(1) first, or a random walk would pass for a change in the variance."""
    return series.changing_variance(
        name, residuals[1:] - _autocorrelation(residuals) * residuals[:-1]
    )


def serial_correlation(name: str, residuals: np.ndarray, statistic: float, law: Law) -> list[str]:
    """LBI allows for none. That does not matter where it would reject at 1% with KPSS's lags."""
    remedy = "Use kpss, which allows for that in evenly spaced data."
    found = series.serial_correlation(name, residuals, remedy)
    if found and law.pvalue(statistic * variance_ratios(residuals[None], None)[0].item()) < 0.01:
        return []
    return found


def short_bandwidth(name: str, residuals: np.ndarray, lags: int, lbi: float, law: Law) -> list[str]:
    """Say if a rejection by KPSS goes with the long-run variance of a stationary AR(1).

    `lbi` is the statistic without lags.
    """
    rows, root = len(residuals), _autocorrelation(residuals)
    if not 2 / math.sqrt(rows) < root < 1 - _DICKEY_FULLER_Z / rows:
        return []
    if (pvalue := law.pvalue(lbi * (1 - root) / (1 + root))) <= 0.05:
        return []
    finding = (
        f"The residuals of {name} are serially correlated beyond what {lags} lags allow for, so "
        f"the test rejects too often: as an AR(1) with a root of {root:.2f}, p is {pvalue:.2f}. "
    )
    return [finding + "Give more " + option("lags") + ", or compare with adf."]


def _autocorrelation(residuals: np.ndarray) -> float:
    return float(residuals[1:] @ residuals[:-1] / (residuals @ residuals))
