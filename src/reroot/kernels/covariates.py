"""A batch of one covariate, and the blocks of regressors that are made from covariates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reroot.kernels.compiler import kernel, per_draw, plain
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.unit_root import Counts, Orders


class Covariate:
    """One covariate in a batch of draws, at the frequency of y or a higher one.

    `values` has a row for each draw, and `ratio` values in a typical period of y.

    `ends[t]` counts the values up to the end of period t; left out, every period has `ratio`.
    Detrended values are kept, so tests that share a covariate share that work.
    """

    def __init__(self, values: np.ndarray, ratio: int = 1, ends: np.ndarray | None = None) -> None:
        self.values, self.ratio = plain(values), ratio
        self.ends = np.arange(ratio, values.shape[1] + 1, ratio) if ends is None else ends
        self._detrended: dict[str, np.ndarray] = {}

    def detrended(self, trend: str) -> np.ndarray:
        if trend not in self._detrended:
            self._detrended[trend] = detrend(self.values, TREND_TERMS[trend])
        return self._detrended[trend]

    @property
    def skip_sampled(self) -> "Covariate":
        """The last value of each period."""
        return self if len(self.ends) == self.values.shape[1] else self._last_values

    @cached_property
    def _last_values(self) -> "Covariate":
        return Covariate(self.values[:, self.ends - 1])


def as_covariates(x: np.ndarray, ratio: int = 1) -> list[Covariate]:
    """Split an array of (draws, covariates, values)."""
    return [Covariate(x[:, k], ratio) for k in range(x.shape[1])]


def stacked(x: Sequence[Covariate], trend: str, shape: tuple[int, ...]) -> np.ndarray:
    """Return covariates at the frequency of a y of `shape`, as (draws, covariates, T)."""
    if len(x) == 1:
        return x[0].detrended(trend)[:, None]
    values = np.empty((shape[0], len(x), shape[1]))
    for k, covariate in enumerate(x):
        values[:, k] = covariate.detrended(trend)
    return values


class Block(NamedTuple):
    """The regressors that are made from the covariates.

    The regression takes the series of `values` (draws, series, T) that are `present` in a draw,
    with their `x_lags` and `leads`. It starts no earlier than row `earliest`, and leaves at least
    `unused_at_end` rows out at the end.
    """

    values: np.ndarray
    present: np.ndarray
    x_lags: Counts = 0
    leads: Counts = 0
    earliest: Counts = 0
    unused_at_end: int = 0


@dataclass(frozen=True)
class LeadsAndLags:
    """Hansen's block, for covariates at the frequency of y."""

    def build(
        self, x: Sequence[Covariate], trend: str, orders: Orders, shape: tuple[int, ...]
    ) -> Block:
        present = np.ones((shape[0], len(x)), dtype=np.bool_)
        return Block(stacked(x, trend, shape), present, orders.x_lags, orders.leads)


@dataclass(frozen=True)
class Midas:
    """Duarte's block (section 3.1): Almon's polynomial of `degree`, or None for free weights.

    A row reads m·(x_lags + 1) values up to its period's end, less the periods that negative
    leads skip. Series are ordered by term, and within a term by covariate.
    """

    degree: int | None = 2  # equation (32)

    def build(
        self, x: Sequence[Covariate], trend: str, orders: Orders, shape: tuple[int, ...]
    ) -> Block:
        draws, length = shape
        skipped = -int(np.max(orders.leads))
        periods = per_draw(orders.x_lags + 1 - skipped, draws)
        counts = np.stack([self.terms(each.ratio, periods) for each in x], axis=1)
        values = np.zeros((draws, counts.max(), len(x), length))
        earliest = per_draw(0, draws)
        for k, each in enumerate(x):
            ends = np.concatenate([np.zeros(skipped, np.int64), each.ends[: length - skipped]])
            spans = each.ratio * periods
            _weighted_sums(each.detrended(trend), ends, spans, counts, k, values)
            earliest = np.maximum(earliest, ends.searchsorted(spans))
        present = np.arange(counts.max())[:, None] < counts[:, None]
        return Block(values.reshape(draws, -1, length), present.reshape(draws, -1), 0, 0, earliest)

    def terms(self, ratio: int, periods: Counts) -> np.ndarray:
        """Count a covariate's regressors. One at the frequency of y keeps its plain lags."""
        span = np.asarray(ratio * periods)
        return span if self.degree is None or ratio == 1 else np.minimum(span, self.degree + 1)


@kernel
def _weighted_sums(
    x: np.ndarray, ends: np.ndarray, spans: np.ndarray, counts: np.ndarray, k: int, out: np.ndarray
) -> None:
    """Weigh x by powers of the lag. With a term for each lag, write the lags themselves."""
    for i in range(len(x)):
        span, terms = spans[i], counts[i, k]
        if terms == span:
            for t in range(len(ends)):
                for lag in range(span if ends[t] >= span else 0):
                    out[i, lag, k, t] = x[i, ends[t] - 1 - lag]
            continue
        weights = np.ones((terms, span))
        for power in range(1, terms):
            for j in range(span):
                weights[power, j] = weights[power - 1, j] * (span - 1 - j) / span
        for low in range(0, terms, 3):  # three sums for each pass over x
            middle, high = min(low + 1, terms - 1), min(low + 2, terms - 1)
            for t in range(len(ends)):
                if ends[t] < span:
                    continue
                window = x[i, ends[t] - span :]
                a = b = c = 0.0
                for j in range(span):
                    a += window[j] * weights[low, j]
                    b += window[j] * weights[middle, j]
                    c += window[j] * weights[high, j]
                out[i, low, k, t], out[i, middle, k, t], out[i, high, k, t] = a, b, c
