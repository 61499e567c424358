"""Estimates from replications, each with its Monte Carlo standard error."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betainc

from reroot.errors import RerootError


@dataclass(frozen=True)
class Estimate:
    value: float
    se: float
    replications: int
    cumulative: tuple[float, ...] = ()  # of a median of counts; see `median_count`

    def percent(self) -> "Estimate":
        return Estimate(100 * self.value, 100 * self.se, self.replications)


def mean(values: np.ndarray) -> Estimate:
    values = _finite(values)
    return Estimate(values.mean(), values.std(ddof=1) / np.sqrt(len(values)), len(values))


def proportion(events: np.ndarray) -> Estimate:
    return Estimate(events.mean(), np.sqrt(_variance(events) / len(events)), len(events))


def error_of_share(share: float, count: int) -> float:
    """Return the standard error of a share of `count` draws, as `proportion` does."""
    adjusted = (share * count + 0.5) / (count + 1)
    return float(np.sqrt(adjusted * (1 - adjusted) / count))


def quantile(values: np.ndarray, probability: float) -> Estimate:
    """Return a quantile, with the error of Maritz and Jarrett's (1978) exact bootstrap."""
    ordered, n = np.sort(_finite(values)), len(values)
    rank = min(max(round(probability * n), 1), n)
    reach = round(8 * np.sqrt(n * probability * (1 - probability))) + 8  # the rest weigh nothing
    edges = np.arange(max(rank - reach, 0), min(rank + reach, n) + 1)
    weights = np.diff(betainc(rank, n - rank + 1, edges / n))
    near = ordered[edges[:-1]] - ordered[rank - 1]
    variance = max(weights @ near**2 - (weights @ near) ** 2, 0.0)
    return Estimate(float(np.quantile(ordered, probability)), np.sqrt(variance), n)


def median_count(counts: np.ndarray) -> Estimate:
    """Return the median of whole numbers from 0 up, with the share at or below each of them.

    Such a median moves in jumps, so it is scored by those shares, and not by its error.
    """
    shares = np.bincount(_finite(counts).astype(int)).cumsum() / len(counts)
    median = float(np.searchsorted(shares, 0.5))
    return replace(quantile(counts, 0.5), value=median, cumulative=tuple(shares.tolist()))


def adjusted_power(null: np.ndarray, alternative: np.ndarray, level: float = 0.05) -> Estimate:
    """Return the share of `alternative` below the `level` quantile of `null`.

    The error includes the noise of that quantile. Arrays of one length may share their shocks.
    """
    if len(null) == len(alternative):
        scores = power_scores(null, alternative, level)
        floor = _variance(np.zeros(len(scores))) / len(scores)
        estimate = mean(scores)
        return Estimate(estimate.value, max(estimate.se, np.sqrt(floor)), len(scores))
    critical, slope = _critical_value_and_slope(null, alternative, level)
    power = proportion(alternative < critical)
    se = np.sqrt(power.se**2 + slope**2 * level * (1 - level) / len(null))
    return Estimate(power.value, se, power.replications)


def power_scores(null: np.ndarray, alternative: np.ndarray, level: float = 0.05) -> np.ndarray:
    """Return a score for each replication whose mean, and its error, are the adjusted power's.

    Scores can be added across tests and designs, which gives the error of a mean gain in power.
    """
    critical, slope = _critical_value_and_slope(null, alternative, level)
    false_alarms = null < critical
    return (alternative < critical) - slope * (false_alarms - false_alarms.mean())


def _critical_value_and_slope(
    null: np.ndarray, alternative: np.ndarray, level: float
) -> tuple[float, float]:
    """Return the critical value, and the slope of power against size near it."""
    margin = min(2 * np.sqrt(level * (1 - level) / len(null)), level / 2)
    low, critical, high = np.quantile(_finite(null), [level - margin, level, level + margin])
    alternative = _finite(alternative)
    return critical, np.mean((low <= alternative) & (alternative < high)) / (2 * margin)


def _variance(events: np.ndarray) -> float:
    """Return the variance of an event. Adding half an event each way keeps it above zero."""
    share = (events.sum() + 0.5) / (len(events) + 1)
    return share * (1 - share)


def _finite(values: np.ndarray) -> np.ndarray:
    if not np.isfinite(values).all():
        raise RerootError("A replication gave no statistic.", "Report this with the seed you used.")
    return values.astype(np.float64)
