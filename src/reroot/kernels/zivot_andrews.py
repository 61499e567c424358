"""Dickey-Fuller regressions with a break among their terms, at many break dates at once.

Δy(t) is regressed on a constant, a trend, the break's dummies, y(t−1) and lagged differences.
Zivot and Andrews (1992) take the least t-ratio over the dates, and Perron (1989) knows the date.

Only the dummies change with the date. The other terms are taken out once, and a dummy's inner
product with a series is a sum from the date to the end. So all dates together cost little more
than one regression.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reroot.kernels.breaks import candidates
from reroot.kernels.compiler import kernel
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.lag_choice import Candidates, Criterion
from reroot.kernels.linear import SINGULAR, add_multiple, copy_into, dot
from reroot.kernels.unit_root import Orders

# From the new regime's first period on, the dummies are 1, 1, 1, …; 1, 2, 3, …; and 1, 0, 0, ….
SHIFT, SLOPE, PULSE = range(3)
_DUMMIES = {"A": (SHIFT,), "B": (SLOPE,), "C": (SHIFT, SLOPE)}
_N_TREND_TERMS = len(TREND_TERMS["ct"])
# The rows that `_fit` fills: δ̂, the sum of squares of what other terms leave of y(t−1), and SSR.
_DELTA, _LEVEL_SQUARES, _SQUARES = range(3)


def dummies(model: str, known_break: bool) -> tuple[int, ...]:
    """List the break's terms. Under Perron's null the level jumps, which is a pulse in Δy."""
    return (*_DUMMIES[model], PULSE) if known_break and model != "B" else _DUMMIES[model]


def dummy_values(dummy: int, since_break: np.ndarray) -> np.ndarray:
    """Return a dummy at these distances from the new regime's first period."""
    values = {SHIFT: since_break >= 0, SLOPE: since_break + 1, PULSE: since_break == 0}[dummy]
    return np.where(since_break >= 0, values, 0.0)


def earliest_break(model: str, lags: int) -> int:
    """Return the first position that leaves enough rows to fit the old regime's own terms."""
    return lags + (2 if model == "A" else 3)


def searched_dates(model: str, length: int, trim: float, lags: int) -> range:
    """Return the positions at which a new regime may start, with up to `lags` lags.

    They are those that arch searches, whose model B starts and ends a period before the others.
    """
    window, earlier = candidates(length, trim), 1 if model == "B" else 0
    return range(
        max(window.start + 1 - earlier, earliest_break(model, lags)), window.stop - earlier
    )


class AtDates(NamedTuple):
    """The t-ratio of δ, and the lags of its regression, as (draws, dates). A singular t is NaN."""

    t: np.ndarray
    lags: np.ndarray

    def least(self) -> np.ndarray:
        return np.fmin.reduce(self.t, axis=1)


class BreakRegressions:
    """The regressions of each row of y (draws, T), with `dummies` that start at each of `dates`.

    They are fitted with every count of `lags`, so several lag rules can share the work.
    """

    def __init__(self, y: np.ndarray, dummies: tuple[int, ...], dates: range, lags: range) -> None:
        self._y = detrend(y, TREND_TERMS["ct"])  # so that a large level or drift costs no digits
        self._dummies, self._dates, self._lags = dummies, dates, lags
        self._n_terms = _N_TREND_TERMS + len(dummies)

    def run(self, rule: Orders | Criterion) -> AtDates:
        """Choose the lags at each date, and fit that regression on every row that it can use."""
        shape = len(self._y), len(self._dates)
        orders = rule if isinstance(rule, Orders) else rule.best_of(self._search, self._n_terms)
        lags = np.broadcast_to(orders.lags, math.prod(shape)).reshape(*shape, 1)
        chosen = np.take_along_axis(self._on_own_rows, lags[None] - self._lags[0], axis=-1)
        spare_rows = (self._y.shape[1] - 1 - lags) - (self._n_terms + 1 + lags)
        t = chosen[_DELTA] * np.sqrt(spare_rows * chosen[_LEVEL_SQUARES] / chosen[_SQUARES])
        return AtDates(t[..., 0], lags[..., 0])

    @cached_property
    def _on_own_rows(self) -> np.ndarray:
        return self._fit_from(self._lags[0] + 1)

    @cached_property
    def _search(self) -> Candidates:
        """The regressions that a criterion compares, with each draw and date as one draw."""
        first, shape = self._lags[-1] + 1, (-1, 1, 1, len(self._lags))
        fits, rows = self._fit_from(first), self._y.shape[1] - first
        tau = fits[_DELTA] ** 2 * fits[_LEVEL_SQUARES, ..., :1] * rows / fits[_SQUARES]
        singular = np.isnan(tau)
        squares, tau = np.where(singular, np.inf, fits[_SQUARES]), np.where(singular, 0.0, tau)
        lags = np.reshape(self._lags, shape[1:])
        return Candidates(squares.reshape(shape), tau.reshape(shape), lags, rows)

    def _fit_from(self, first: int) -> np.ndarray:
        """Return the fits as (3, draws, dates, lags), on rows from position `first` or later."""
        columns, counts = _columns(self._y, self._lags[-1], first)
        steps = np.arange(columns.shape[2])
        values = np.array([dummy_values(dummy, steps) for dummy in self._dummies])
        starts = np.array(self._dates) - first
        products = (values[:, None] * values).cumsum(-1).take(steps[-1] - starts, axis=-1)
        out = np.full((3, len(self._y), len(starts), len(self._lags)), np.nan)
        _fit(columns, counts[self._lags[0] :], np.array(self._dummies), starts, products, out)
        return out


def _columns(y: np.ndarray, lags: int, first: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the terms that no date changes, then y(t−1) and Δy(t), as (draws, columns, rows).

    Also count the terms that 0, 1, … `lags` lags need. A lag that reaches before the sample costs
    one more row, and a dummy for that row drops it, so one matrix serves every count of lags.
    """
    steps = np.arange(y.shape[1] - first)
    changes = np.hstack([np.zeros((len(y), lags + 1)), np.diff(y)])[:, first:]
    terms, counts = [np.ones(len(steps)), steps], [_N_TREND_TERMS]
    for lag in range(1, lags + 1):
        if lag >= first:
            terms.append(steps == lag - first)
        terms.append(changes[:, lags - lag : -lag])
        counts.append(len(terms))
    columns = np.empty((len(y), len(terms) + 2, len(steps)))
    for j, values in enumerate([*terms, y[:, first - 1 : -1], changes[:, lags:]]):
        columns[:, j] = values
    return columns, np.array(counts)


@kernel
def _fit(
    all_columns: np.ndarray,
    counts: np.ndarray,
    dummies: np.ndarray,
    starts: np.ndarray,
    dummy_products: np.ndarray,
    out: np.ndarray,
) -> None:
    """Take the terms out of the later columns and the dummies, one by one (Gram-Schmidt).

    After each of `counts` terms, fit what is left at every date. A singular fit is not written.
    """
    size, dates = len(dummies), len(starts)
    left, sums = np.empty((size, size, dates)), np.empty((3, all_columns.shape[2]))
    on_term, products = np.empty((size, dates)), np.empty((size + 2, size + 2, dates))
    floors, level, change = np.empty(all_columns.shape[1]), size, size + 1
    for i in range(len(all_columns)):
        columns, done = all_columns[i], 0
        copy_into(left.ravel(), dummy_products.ravel())
        for j in range(len(columns)):
            floors[j] = SINGULAR * dot(columns[j], columns[j])
        for j in range(counts[-1]):
            term = columns[j]
            squares = dot(term, term)
            if not squares > floors[j]:
                break
            for later in range(j + 1, len(columns)):
                add_multiple(columns[later], -dot(term, columns[later]) / squares, term)
            _with_dummies(term, dummies, starts, sums, on_term)
            inverse = 1 / squares
            for a in range(size):
                for b in range(a + 1):
                    for k in range(dates):
                        left[a, b, k] -= on_term[a, k] * on_term[b, k] * inverse
            if j + 1 < counts[done]:
                continue

            # The lower triangle of the inner products of the dummies, y(t−1) and Δy(t).
            for a in range(size):
                for b in range(a + 1):
                    for k in range(dates):
                        regular = a != b or left[a, a, k] > SINGULAR * dummy_products[a, a, k]
                        products[a, b, k] = left[a, b, k] if regular else math.nan
            for a in (level, change):
                series = columns[a - level - 2]
                _with_dummies(series, dummies, starts, sums, products[a])
                for b in range(level, a + 1):
                    products[a, b] = dot(series, columns[b - level - 2])
            _eliminate(products)
            for k in range(dates):
                level_squares, squares = products[level, level, k], products[change, change, k]
                if level_squares > floors[-2] and squares > floors[-1]:
                    out[_DELTA, i, k, done] = products[change, level, k] / level_squares
                    out[_LEVEL_SQUARES, i, k, done] = level_squares
                    out[_SQUARES, i, k, done] = squares
            done += 1


@kernel
def _with_dummies(
    series: np.ndarray, dummies: np.ndarray, starts: np.ndarray, sums: np.ndarray, out: np.ndarray
) -> None:
    """Fill out[j, k] with the inner product of the series and dummy j from row starts[k] on."""
    once = twice = 0.0
    for t in range(len(series) - 1, starts[0] - 1, -1):
        once += series[t]
        twice += once
        sums[PULSE, t], sums[SHIFT, t], sums[SLOPE, t] = series[t], once, twice
    for j in range(len(dummies)):
        for k in range(len(starts)):
            out[j, k] = sums[dummies[j], starts[k]]


@kernel
def _eliminate(products: np.ndarray) -> None:
    """Take each term out of the later ones, in the lower triangle of (terms, terms, dates)."""
    size = len(products)
    for j in range(size - 1):
        for a in range(j + 1, size):
            for b in range(j + 1, a + 1):
                target, own = products[a, b], products[j, j]
                with_a, with_b = products[a, j], products[b, j]
                for k in range(len(target)):
                    target[k] -= with_a[k] * with_b[k] / own[k]
