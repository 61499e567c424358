"""Checks of one series or its residuals, which serve every test."""

import numpy as np
from scipy.special import chdtrc

from reroot.errors import option
from reroot.kernels import diagnostics
from reroot.kernels.compiler import plain
from reroot.methods.assumptions.doubts import Caution, Check

USE_BOOTSTRAP = "Give " + option("bootstrap", 1999) + "."
LEVEL = 0.04
STRONG_THETA, MODERATE_THETA = -0.6, -0.3

_CUSUM_AT_2_PER_CENT = 1.517  # Kolmogorov's law
_LEAST_VARIANCE_SHIFT = 0.06  # as when σ moves by a quarter at mid-sample
_FURTHER_LAGS = 6
_LEAST_AUTOCORRELATION = 0.06
_RATIO_AT_1_PER_CENT, _RATIO_AT_2_5_PER_CENT = 5.41, 3.84  # of likelihoods, one-sided


def changing_variance(name: str, residuals: np.ndarray, remedy: str = USE_BOOTSTRAP) -> Check:
    """Test for a change in the variance of residuals that have no strong serial correlation."""
    statistic, shift = diagnostics.variance_path(plain(residuals))
    if statistic > _CUSUM_AT_2_PER_CENT and shift > _LEAST_VARIANCE_SHIFT:
        yield Caution(
            f"The variance of {name} changes over the sample, which distorts the p-value.", remedy
        )


def serial_correlation(
    name: str, residuals: np.ndarray, remedy: str, lags: int = 0, level: float = LEVEL
) -> Check:
    """Test residuals for serial correlation. `lags` counts the coefficients that were fitted."""
    tested = min(lags + _FURTHER_LAGS, len(residuals) // 2)
    first, all_lags, largest = diagnostics.portmanteau(plain(residuals), tested)
    if tested <= lags or not largest > _LEAST_AUTOCORRELATION:
        return
    nearest = 1.0 if lags else chdtrc(1, first)
    if is_significant(nearest, chdtrc(tested - lags, all_lags), level):
        yield Caution(
            f"The residuals of {name} are serially correlated, which distorts the p-value.", remedy
        )


def negative_moving_average(
    name: str, detrended: np.ndarray, remedy: str, strong: float = STRONG_THETA
) -> Check:
    """Look for a moving average whose θ is `strong` or lower.

    A test that a moderate θ already distorts is warned on less evidence.
    """
    theta, ratio = diagnostics.negative_moving_average(plain(detrended))
    least = _RATIO_AT_2_5_PER_CENT if strong == MODERATE_THETA else _RATIO_AT_1_PER_CENT
    if theta <= strong and ratio > least:
        yield Caution(
            f"The errors of {name} look like a negative moving average (θ is about {theta:g}), "
            "under which a true unit root is rejected too often.",
            remedy,
        )


def autocorrelation(residuals: np.ndarray) -> float:
    """Return the autocorrelation at lag 1."""
    return float(residuals[1:] @ residuals[:-1] / (residuals @ residuals))


def is_significant(next_lag: float, next_few: float, level: float) -> bool:
    """Say if either p-value is below its share of `level`. The next lag has the larger share."""
    return next_lag < 0.8 * level or next_few < 0.2 * level
