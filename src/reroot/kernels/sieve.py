"""The sieve wild bootstrap: a vector autoregression for Δy and the covariates, at any frequencies.

Each value is regressed on the past, with zeros before the sample. A draw gives all the residuals
of a period one random sign and recolours them, which keeps the path of the variance and the
correlation between the series within a period.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from reroot.kernels.compiler import kernel
from reroot.kernels.covariates import Covariate
from reroot.kernels.detrending import detrend
from reroot.kernels.linear import SINGULAR
from reroot.kernels.unit_root import Model

LARGEST_ROOT = 0.98
_MOST_OWN_LAGS = 60  # of a high-frequency series
_STEPS_IN_PERIOD = 4  # at most, in the weights that one frequency puts on a higher one
_MOST_LEVERAGE = 0.9
_ROWS_AT_ONCE = 20_000
_IMPULSE_PERIODS = 240


class System(NamedTuple):
    """The vector autoregression that makes the draws.

    Series 0 is Δy. `weights[s, r, j]`, for j < `counts[s, r]`, is that of s on r's lag j + 1.

    `starts[s, t]` is the place of period t's first value when the series are laid end to end. Lags
    count back from the value itself between series that are `in_step`, and otherwise from the start
    of the period.
    """

    weights: np.ndarray
    counts: np.ndarray
    starts: np.ndarray
    in_step: np.ndarray


class Resampled(NamedTuple):
    y: np.ndarray
    x: list[Covariate]


@dataclass(frozen=True)
class Sieve:
    """A fitted autoregression and its residuals, from which bootstrap series are drawn.

    `root` is 1 + δ, the sum of the autoregressive coefficients of y in the draws.
    """

    system: System
    residuals: np.ndarray
    x: Sequence[Covariate]
    root: float
    first_value: float

    @classmethod
    def fit(
        cls,
        model: Model,
        y: np.ndarray,
        x: Sequence[Covariate] = (),
        order: int = 0,
        *,
        own_order: int = 0,
        break_row: int = 0,
        root: float = 1.0,
    ) -> "Sieve":
        """Fit one series, and its covariates, with `root` imposed.

        `order` counts periods of y. Δy takes `own_order` lags of itself, if that is more.
        """
        level = detrend(y, model.terms, root, break_row)
        series = [np.diff(level, prepend=level[0]), *(c.detrended(model.x_trend)[0] for c in x)]
        targets = [series[0] - (root - 1) * np.append(0.0, level[:-1]), *series[1:]]
        ratios = [1, *(each.ratio for each in x)]
        ends = [np.arange(1, len(y) + 1), *(each.ends for each in x)]
        system = _empty_system(ends, ratios, order, own_order)
        residuals = [_regress(system, s, targets[s], series, ratios) for s in range(len(series))]
        return cls(system, np.concatenate(residuals), x, root, level[0])

    def with_stable_changes(self) -> "Sieve":
        """Shrink the weights, if need be, so that Δy would be stationary under a unit root."""
        ratios, periods = [1, *(each.ratio for each in self.x)], self.system.starts.shape[1] - 1
        largest = max(LARGEST_ROOT, 1 - 2 / periods)
        return replace(self, system=_stable(self.system, ratios, largest))

    @property
    def size(self) -> int:
        """The count of values in a draw."""
        return len(self.residuals)

    def draw(self, rng: np.random.Generator, count: int) -> Resampled:
        """Return `count` draws, which have no deterministic terms."""
        starts = self.system.starts
        periods = starts.shape[1] - 1
        flips = rng.integers(2, size=(periods, count), dtype=np.bool_)
        paths, y = np.empty((self.size, count)), np.empty((periods, count))
        _recolour(*self.system, self.residuals, flips, self.root, self.first_value, paths, y)
        x = [
            Covariate(paths[starts[s, 0] : starts[s, -1]].T, each.ratio, each.ends)
            for s, each in enumerate(self.x, 1)
        ]
        return Resampled(np.ascontiguousarray(y.T), x)


def _empty_system(ends: list[np.ndarray], ratios: list[int], order: int, own_order: int) -> System:
    starts = _starts(ends)
    in_step = np.array([[a is b or np.array_equal(a, b) for b in ends] for a in ends])
    spans = order * np.array(ratios)
    counts = np.where(in_step, np.minimum(spans, max(_MOST_OWN_LAGS, order)), spans)
    counts[0, 0] = max(order, own_order)
    return System(np.zeros((*counts.shape, counts.max())), counts, starts, in_step)


def _starts(ends: list[np.ndarray]) -> np.ndarray:
    """Return the `starts` of a `System`, from where each period ends in each series."""
    starts = np.zeros((len(ends), len(ends[0]) + 1), dtype=np.int64)
    starts[:, 1:] = ends
    starts[1:] += starts[:-1, -1:].cumsum(0)
    return starts


def _regress(
    system: System, s: int, target: np.ndarray, series: list[np.ndarray], ratios: list[int]
) -> np.ndarray:
    """Fill in the weights of series s by least squares, and return its jackknife residuals."""
    if not system.counts[s].any():
        return target
    sources = []
    for r, values in enumerate(series):
        count, starts = system.counts[s, r], system.starts[r] - system.starts[r, 0]
        past = sliding_window_view(np.append(np.zeros(count), values), count)[:, ::-1]
        if system.in_step[s, r]:
            anchors, width = np.arange(len(target)), 1
        else:
            anchors = np.repeat(starts[:-1], np.diff(system.starts[s]))
            width = math.ceil(ratios[r] / _STEPS_IN_PERIOD)
        steps = np.arange(count) // width
        basis = (steps[:, None] == np.arange(math.ceil(count / width))) / math.sqrt(values @ values)
        sources.append((past, anchors, basis))

    def regressors(rows: slice) -> np.ndarray:
        return np.hstack([past[anchors[rows]] @ basis for past, anchors, basis in sources])

    parts = [slice(row, row + _ROWS_AT_ONCE) for row in range(0, len(target), _ROWS_AT_ONCE)]
    products = moments = np.zeros(1)
    for rows in parts:
        design = regressors(rows)
        products, moments = products + design.T @ design, moments + design.T @ target[rows]
    inverse = np.linalg.pinv(products, rtol=SINGULAR, hermitian=True)
    slopes, used = inverse @ moments, 0
    for r, (*_, basis) in enumerate(sources):
        system.weights[s, r, : len(basis)] = basis @ slopes[used : used + basis.shape[1]]
        used += basis.shape[1]

    # A fit shrinks the residuals most where the variance is high, which the draws must not inherit.
    residuals = np.empty(len(target))
    for rows in parts:
        design = design if len(parts) == 1 else regressors(rows)
        leverage = np.minimum(np.vecdot(design @ inverse, design), _MOST_LEVERAGE)
        residuals[rows] = (target[rows] - design @ slopes) / (1 - leverage)
    return residuals


def _stable(system: System, ratios: list[int], largest: float) -> System:
    """Shrink the largest root, which is read off the growth of the response to an impulse."""
    if not system.counts.any():
        return system
    starts = _starts([ratio * np.arange(1, _IMPULSE_PERIODS + 1) for ratio in ratios])
    impulse, paths = np.zeros(starts[-1, -1]), np.empty((starts[-1, -1], 1))
    impulse[starts[:, 1] - 1] = 1.0
    flips, level = np.zeros((_IMPULSE_PERIODS, 1), np.bool_), np.empty((_IMPULSE_PERIODS, 1))
    _recolour(*system._replace(starts=starts), impulse, flips, 1.0, 0.0, paths, level)
    third, growth = _IMPULSE_PERIODS // 3, 0.0
    for row in starts:
        earlier, later = (np.abs(paths[row[k] : row[k + third]]).max() for k in (third, 2 * third))
        growth = max(growth, later / earlier if earlier > 1e-100 else 0.0)
    if growth <= largest**third:
        return system
    distance = np.arange(1, system.weights.shape[2] + 1) / np.array(ratios)[:, None]
    shrinkage = (largest / growth ** (1 / third)) ** np.where(
        system.in_step[..., None], distance, np.ceil(distance)
    )
    return system._replace(weights=system.weights * shrinkage)


@kernel
def _recolour(
    weights: np.ndarray,
    counts: np.ndarray,
    starts: np.ndarray,
    in_step: np.ndarray,
    residuals: np.ndarray,
    flips: np.ndarray,
    root: float,
    first_value: float,
    paths: np.ndarray,
    y: np.ndarray,
) -> None:
    """Run the autoregression on the residuals with flipped signs, and fill `paths` and `y`.

    Draws are columns here, so that one vector instruction advances several.
    """
    series, draws = len(starts), flips.shape[1]
    for t in range(len(flips)):
        longest = 0
        for s in range(series):
            longest = max(longest, starts[s, t + 1] - starts[s, t])
        for step in range(longest):
            for s in range(series):
                place = starts[s, t] + step
                if place >= starts[s, t + 1]:
                    continue
                now, residual = paths[place], residuals[place]
                for d in range(draws):
                    now[d] = -residual if flips[t, d] else residual
                for r in range(series):
                    anchor = starts[r, t] + (step if in_step[s, r] else 0)
                    for j in range(min(counts[s, r], anchor - starts[r, 0])):
                        past, weight = paths[anchor - 1 - j], weights[s, r, j]
                        for d in range(draws):
                            now[d] += weight * past[d]
        change, level, before = paths[t], y[t], y[t - 1]
        for d in range(draws):
            if t:
                change[d] += (root - 1) * before[d]
            level[d] = change[d] + (before[d] if t else first_value)
