"""Busetti and Taylor's experiments. Their tests use asymptotic 5% critical values."""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from reroot.distributions.quadratic_forms import LIMIT_LENGTH, exact_law, split_law
from reroot.kernels.stationarity import Design, coarsen, design, regular_design, split_statistic
from reroot.papers.busetti_taylor.quarters import Quarters
from reroot.simulation.experiments import Draws, Experiment, compact

KINDS, TRENDS = ("stock", "flow"), ("c", "ct")
FREQUENCIES = {"1": 1, "1/2": 2, "1/4": 4, "1/6": 6, "1/12": 12}  # by the interval δ
FRACTIONS = ("0.25", "0.50", "0.75")  # λ
REGULAR_C, MIXED_C = ("0", "2.5", "5", "10", "25"), ("0", "2.5", "5", "10")
_SPAN, _MIXED_LENGTH, _TABLE_LENGTH = 100, 96, 5000


class Regular(NamedTuple):
    """Names the rejections behind a cell of Tables 1a-1b."""

    trend: str
    c: str
    kind: str
    delta: str


class Spacing(NamedTuple):
    """A sample whose first `fraction` has interval 1 and the rest `delta`, as in Tables 2a-2b."""

    trend: str
    kind: str
    fraction: str
    delta: str

    @cache  # noqa: B019, as there are only 60 spacings
    def design(self, length: int) -> Design:
        annual = np.arange(length) < round(float(self.fraction) * length)
        intervals = np.where(annual, 1.0, 1 / FREQUENCIES[self.delta])
        return design(intervals, flow=self.kind == "flow", trend=self.trend)


class Mixed(NamedTuple):
    """Names the draws behind a cell of Tables 3a-3c. A `test` is lbi, split or aggregated.

    They are rejections, except for lbi, whose statistics are later compared with Tables 2a-2b.
    """

    test: str
    c: str
    trend: str
    kind: str
    fraction: str
    delta: str


_SPACINGS = [Spacing(*settings) for settings in product(TRENDS, KINDS, FRACTIONS, FREQUENCIES)]


def regular(rng: np.random.Generator, n: int) -> Draws:
    """Draw the evenly spaced stocks and flows of section 4.3, by (2.6)-(2.7) and (2.9)-(2.10)."""
    draws: Draws = {}
    for name, frequency in FREQUENCIES.items():
        delta = 1 / frequency
        noise, steps, inner = rng.standard_normal((3, n, _SPAN * frequency))
        level = math.sqrt(delta) * steps.cumsum(1)
        # The level's integral over an interval, less δ times its end value: variance δ³/3.
        shortfall = delta**1.5 * (inner / math.sqrt(12) - steps / 2)
        # The flow is divided by √δ, which gives its noise unit variance and changes no statistic.
        signals = {"stock": level, "flow": (delta * level + shortfall) / math.sqrt(delta)}
        for c, kind in product(REGULAR_C, KINDS):
            y = float(c) / _SPAN * signals[kind] + noise
            for trend in TRENDS:
                draws[Regular(trend=trend, c=c, kind=kind, delta=name)] = _rejects_regular(y, trend)
    return draws


def mixed_null(rng: np.random.Generator, n: int) -> Draws:
    """Draw the statistics (3.2) and (3.7) of white noise, for every spacing of section 5."""
    statistics = _null_statistics()(rng.standard_normal((n, _TABLE_LENGTH)))
    return dict(zip(_SPACINGS, compact(statistics), strict=True))


def mixed_power(rng: np.random.Generator, n: int) -> Draws:
    """Draw section 5.1's local level at the high frequency, and aggregate its first part.

    The signal-to-noise ratio is c²/96², which the tables need; the text misprints c²/(96/δ)².
    """
    draws: Draws = {}
    for fraction, (delta, frequency) in product(FRACTIONS, FREQUENCIES.items()):
        first = round(float(fraction) * _MIXED_LENGTH)
        length = first * frequency + _MIXED_LENGTH - first
        noise, steps = rng.standard_normal((2, n, length))
        parts = np.vstack([noise, steps.cumsum(1) / _MIXED_LENGTH])
        years = np.arange(frequency - 1, length, frequency)
        ends = np.append(years[:first], np.arange(first * frequency, length))
        for kind in KINDS:
            # Aggregation is linear, so noise and level are aggregated once for all c.
            mixed_noise, mixed_level = np.split(coarsen(parts, ends, flow=kind == "flow"), 2)
            annual_noise, annual_level = np.split(coarsen(parts, years, flow=kind == "flow"), 2)
            for c, trend in product(MIXED_C, TRENDS):
                mixed = mixed_noise + float(c) * mixed_level
                spacing = Spacing(trend=trend, kind=kind, fraction=fraction, delta=delta)
                results = {
                    "lbi": compact(spacing.design(_MIXED_LENGTH).statistic(mixed)),
                    "split": split_statistic(mixed, first, trend) > _split_critical_value(trend),
                    "aggregated": _rejects_regular(annual_noise + float(c) * annual_level, trend),
                }
                for test, values in results.items():
                    draws[Mixed(test=test, c=c, **spacing._asdict())] = values
    return draws


def _rejects_regular(y: np.ndarray, trend: str) -> np.ndarray:
    return _regular_design(y.shape[1], trend).statistic(y) > _critical_value(trend)


_regular_design = cache(regular_design)


@cache
def _null_statistics() -> Quarters:
    return Quarters([spacing.design(_TABLE_LENGTH) for spacing in _SPACINGS])


@cache
def _critical_value(trend: str) -> float:
    return exact_law(regular_design(LIMIT_LENGTH, trend)).limit().critical_value(0.05)


@cache
def _split_critical_value(trend: str) -> float:
    return split_law(None, trend).critical_value(0.05)


EXPERIMENTS = (
    Experiment("regular", regular, 10_000, chunk=250, seconds=3),
    Experiment("mixed_null", mixed_null, 50_000, chunk=25, seconds=5),
    Experiment("mixed_power", mixed_power, 10_000, chunk=500, seconds=5),
)
