"""Busetti and Taylor's experiments. Tests use asymptotic 5% values, from the exact laws."""

import math
from functools import cache
from itertools import product

import numpy as np

from reroot.distributions.quadratic_forms import LIMIT_LENGTH, exact_law, split_law
from reroot.kernels.stationarity import Design, coarsen, design, regular_design, split_statistic
from reroot.simulation.experiments import Draws, Experiment, compact

KINDS, TRENDS = ("stock", "flow"), ("c", "ct")
FREQUENCIES = {"1": 1, "1/2": 2, "1/4": 4, "1/6": 6, "1/12": 12}  # by the interval δ
FRACTIONS = ("0.25", "0.50", "0.75")
REGULAR_C, MIXED_C = ("0", "2.5", "5", "10", "25"), ("0", "2.5", "5", "10")
_SPAN, _MIXED_LENGTH, _TABLE_LENGTH = 100, 96, 5000


def regular(rng: np.random.Generator, n: int) -> Draws:
    """Section 4.3: the exact discrete models (2.6)-(2.7) and (2.9)-(2.10)."""
    draws: Draws = {}
    for name, frequency in FREQUENCIES.items():
        delta = 1 / frequency
        noise, steps, inner = rng.standard_normal((3, n, _SPAN * frequency))
        level = math.sqrt(delta) * steps.cumsum(1)
        # The level's integral over an interval, less δ times its end value: variance δ³/3.
        shortfall = delta**1.5 * (inner / math.sqrt(12) - steps / 2)
        for c in REGULAR_C:
            signal = float(c) / _SPAN
            stock = signal * level + noise
            flow = signal * (delta * level + shortfall) + math.sqrt(delta) * noise
            for (kind, y), trend in product(zip(KINDS, (stock, flow), strict=True), TRENDS):
                draws[trend, c, kind, name] = _rejects_regular(y, trend)
    return draws


def mixed_null(rng: np.random.Generator, n: int) -> Draws:
    noise = rng.standard_normal((n, _TABLE_LENGTH))
    draws: Draws = {}
    for settings in product(TRENDS, KINDS, FRACTIONS, FREQUENCIES):
        spacing = _mixed_design(_TABLE_LENGTH, *settings)
        draws[settings] = compact(spacing.statistic(noise * spacing.scale))
    return draws


def mixed_power(rng: np.random.Generator, n: int) -> Draws:
    """Section 5.1: a local level at the high frequency, with its first part aggregated.

    The signal-to-noise ratio is c²/96², which the tables need; the text misprints c²/(96/δ)².
    """
    draws: Draws = {}
    for fraction, (delta, frequency) in product(FRACTIONS, FREQUENCIES.items()):
        first = round(float(fraction) * _MIXED_LENGTH)
        length = first * frequency + _MIXED_LENGTH - first
        noise, steps = rng.standard_normal((2, n, length))
        years = np.arange(frequency - 1, length, frequency)
        ends = np.append(years[:first], np.arange(first * frequency, length))
        for c, kind in product(MIXED_C, KINDS):
            y = float(c) / _MIXED_LENGTH * steps.cumsum(1) + noise
            mixed, annual = (coarsen(y, at, flow=kind == "flow") for at in (ends, years))
            for trend in TRENDS:
                settings = trend, kind, fraction, delta
                lbi = _mixed_design(_MIXED_LENGTH, *settings).statistic(mixed)
                split = split_statistic(mixed, first, trend)
                draws["lbi", c, *settings] = lbi > _critical_value(*settings)
                draws["split", c, *settings] = split > _split_critical_value(trend)
                draws["aggregated", c, *settings] = _rejects_regular(annual, trend)
    return draws


def _rejects_regular(y: np.ndarray, trend: str) -> np.ndarray:
    statistic = regular_design(y.shape[1], trend).statistic(y)
    return statistic > _critical_value(trend, "stock", "0.50", "1")


@cache
def _mixed_design(length: int, trend: str, kind: str, fraction: str, delta: str) -> Design:
    annual = np.arange(length) < round(float(fraction) * length)
    intervals = np.where(annual, 1.0, 1 / FREQUENCIES[delta])
    return design(intervals, flow=kind == "flow", trend=trend)


@cache
def _critical_value(*settings: str) -> float:
    return exact_law(_mixed_design(LIMIT_LENGTH, *settings)).limit().critical_value(0.05)


@cache
def _split_critical_value(trend: str) -> float:
    return split_law(None, trend).critical_value(0.05)


EXPERIMENTS = (
    Experiment("regular", regular, 10_000, chunk=250, seconds=8),
    Experiment("mixed_null", mixed_null, 50_000, chunk=25, seconds=80),
    Experiment("mixed_power", mixed_power, 10_000, chunk=500, seconds=10),
)
