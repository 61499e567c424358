"""Null laws of the LBI and KPSS statistics, exact under Gaussian errors."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from reroot.distributions.law import Law
from reroot.distributions.spectra import largest_eigenvalues
from reroot.kernels.imhof import exceeds_zero
from reroot.kernels.stationarity import Design, regular_design

# The eigenvalues fall like 1/k². Replacing those after the 80th by their mean moves a p-value by
# less than 1e-7, and needs only the trace.
_KEPT = 80
_LIMIT_DEGREES = 1e7
LIMIT_LENGTH = 2000  # a limit law is that of the same design, sampled this densely


@dataclass(frozen=True, eq=False)
class RatioLaw:
    """The law of Σ values·χ²(degrees) / Σ χ²(degrees), with `values` in falling order."""

    values: np.ndarray
    degrees: np.ndarray

    def pvalue(self, statistic: float) -> float:
        return exceeds_zero(self.values - statistic, self.degrees)

    @lru_cache(maxsize=64)  # noqa: B019 (a law is small)
    def critical_value(self, level: float) -> float:
        mean = self.values @ self.degrees / self.degrees.sum()
        # Far out, the tail is that of the largest term.
        guess = mean - 1.6 * math.log(3 * level) * self.values[0] / self.degrees.sum()
        return _invert(self, level, self.values[-1], self.values[0], guess)

    @lru_cache(maxsize=8)  # noqa: B019
    def limit(self) -> "RatioLaw":
        """Return the law with the denominator fixed at its mean, by giving it endless degrees."""
        values = self.values * _LIMIT_DEGREES / self.degrees.sum()
        return RatioLaw(np.append(values, 0.0), np.append(self.degrees, _LIMIT_DEGREES))


@dataclass(frozen=True, eq=False)
class SumLaw:
    """The law of the sum of two independent ratios, by numerical convolution."""

    first: RatioLaw
    second: RatioLaw

    def pvalue(self, statistic: float) -> float:
        # Either both parts exceed half of the statistic, or one lies below and the other makes up
        # the rest. Every term is positive, so a small p-value keeps its digits.
        first, second = self._log_tails
        half = statistic / 2
        grid = half * np.linspace(0, 1, 2001) ** 2
        middles = (grid[1:] + grid[:-1]) / 2
        total = np.exp(np.interp(half, *first) + np.interp(half, *second))
        for small, large in ((first, second), (second, first)):
            mass = -np.diff(np.exp(np.interp(grid, *small)))
            total += mass @ np.exp(np.interp(statistic - middles, *large))
        return float(min(total, 1.0))

    @lru_cache(maxsize=64)  # noqa: B019
    def critical_value(self, level: float) -> float:
        return _invert(self, level, 0.0, 20.0, 0.5)

    @cached_property
    def _log_tails(self) -> list[tuple[np.ndarray, np.ndarray]]:
        tails = []
        for part in (self.first, self.second):
            points = np.geomspace(2e-3, min(part.values[0], 200.0), 300)
            tail = np.maximum([part.pvalue(point) for point in points], 1e-320)
            tails.append((np.append(0.0, points), np.append(0.0, np.log(tail))))
        return tails


@lru_cache(maxsize=4)  # users test many series of one design
def exact_law(design: Design) -> RatioLaw:
    """Return the law of the design's statistic, in time and memory linear in T."""
    terms, length = design.basis.shape
    rank = length - terms
    values = largest_eigenvalues(design, min(rank, _KEPT))
    degrees = np.ones(len(values))
    if rank > _KEPT:
        values = np.append(values, (design.trace() - values.sum()) / (rank - _KEPT))
        degrees = np.append(degrees, rank - _KEPT)
    return RatioLaw(values / length, degrees)


@lru_cache(maxsize=16)
def split_law(lengths: tuple[int, int] | None, trend: str) -> SumLaw:
    """Return the law of the split-sample statistic for parts of these lengths, or its limit."""
    if lengths is None:
        return SumLaw(*[exact_law(regular_design(LIMIT_LENGTH, trend)).limit()] * 2)
    return SumLaw(*(exact_law(regular_design(length, trend)) for length in lengths))


def _invert(law: Law, level: float, low: float, high: float, guess: float) -> float:
    """Find a quantile by secants on the log of the tail, which is nearly straight.

    SciPy's `brentq` needs twice as many integrals and is slow to import, which would make a first
    `kpss` several times slower.
    """
    last, point = None, guess
    for _ in range(100):
        if not low < point < high:
            point = (low + high) / 2
        miss = math.log(max(law.pvalue(point), 1e-300) / level)
        low, high = (point, high) if miss > 0 else (low, point)
        slope = (miss - last[1]) / (point - last[0]) if last and point != last[0] else -3 / point
        # A secant's error is of the order of the product of the last two.
        settled = abs(miss * (last[1] if last else 1)) < 1e-9
        last, point = (point, miss), point - miss / min(slope, -1e-300)
        if settled:
            break
    return float(point)
