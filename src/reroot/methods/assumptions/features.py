"""Find what a series plainly shows: an episode, a shift, growth, seasons or an explosion.

These look at the series alone, so they can be asked before a test as well as after it.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from reroot.kernels.procedure import Procedure
from reroot.kernels.unit_root import Model
from reroot.methods.arguments.exclusion import Window, window_at
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions.series import autocorrelation
from reroot.methods.unit_root.lag_orders import LagOptions, RegressionSize
from reroot.methods.unit_root.seasons import FEWEST_YEARS
from reroot.timeline.grids import Months
from reroot.timeline.seasons import seasons_in_a_year

# Changes are measured in robust standard deviations.
_EXTREME, _LARGE = 10, 3
_LEAST_SHARE = 0.2  # of the squared changes: one wild day in fifty years does no harm
_LEFT_AT_THE_END = 0.1  # an episode ends when this share of its peak is left
_CLOSE = 3  # rows: extreme changes that lie so close belong together
_LONGEST_YEARS = 3
_SEASONS_LEVEL, _LEAST_SEASONAL_SHARE = 0.001, 0.1
_GROWTH, _PLAIN_GROWTH = 2.0, 2.6
_DETRENDED_Z = 30  # the Dickey-Fuller z with a trend, at 1%
_EXPLOSIVE_T = {"ct": 1.0, "c": 3.5}  # with a drift, the t-ratio under "c" is standard normal


class Jump(NamedTuple):
    """Extreme changes that begin at `row`. `size` is the largest, in robust standard deviations.

    `span` is the first and last row to exclude, or None if the level does not come back.
    """

    row: int
    size: float
    span: tuple[int, int] | None


@dataclass(frozen=True)
class Features:
    """What a series shows. Changes that were filled in, or that cross a window, do not count."""

    y: Observed

    @cached_property
    def _changes(self) -> np.ndarray:
        return self.y.values[1:] - self.y.values[:-1]

    @cached_property
    def _rows(self) -> np.ndarray:
        """The rows whose change counts."""
        # A policy rate seldom moves, and its usual change is that of the times when it does.
        y, counts = self.y, self._changes != 0
        if y.filled is not None or y.exclusion.windows:
            counts &= ~(y.invented[1:] | y.invented[:-1])
        if y.exclusion.dropped:
            steps = np.diff(y.timeline.ticks)
            counts &= steps <= np.median(steps)
        return counts.nonzero()[0] + 1

    @cached_property
    def _scores(self) -> np.ndarray:
        return _in_robust_units(self._changes[self._rows - 1])

    @cached_property
    def has_seasons(self) -> bool:
        """Whether the mean change differs between months or quarters."""
        line = self.y.timeline
        count = seasons_in_a_year(line)
        return bool(count and _differ(self._scores, line.ticks[self._rows] % count, count))

    @property
    def has_seasons_in_monthly_means(self) -> bool:
        """Whether y is observed more often than monthly, and its monthly means have seasons."""
        line = self.y.timeline
        if not line.dated or isinstance(line.grid, Months):
            return False
        months = line.moments.astype("datetime64[M]").astype(int)
        sizes, sums = (np.bincount(months - months.min(), each) for each in (None, self.y.values))
        follows = np.flatnonzero(sizes[1:] * sizes[:-1]) + 1  # the month before it has values too
        changes = sums[follows] / sizes[follows] - sums[follows - 1] / sizes[follows - 1]
        return _differ(_in_robust_units(changes), follows % 12, 12)

    @cached_property
    def adjusted(self) -> np.ndarray:
        """The values less their seasons, if they have any. Medians keep an episode out of those."""
        values, count = self.y.values, seasons_in_a_year(self.y.timeline)
        if not (count and self.has_seasons):
            return values
        seasons = self.y.timeline.ticks % count
        changes = pd.Series(self._changes[self._rows - 1])
        medians = changes.groupby(seasons[self._rows]).median().reindex(range(count), fill_value=0)
        return values - (medians - medians.mean()).cumsum().to_numpy()[seasons]

    @property
    def episodes(self) -> list[Window]:
        """The windows in which y leaves its path by extreme changes, as in the pandemic."""
        spans: list[tuple[int, int]] = []
        for first, last in (jump.span for jump in self.jumps if jump.span):
            follows = spans and first - spans[-1][1] <= _CLOSE
            spans.append((min(spans.pop()[0], first) if follows else first, last))
        return [window_at(self.y.timeline, *span) for span in spans]

    @cached_property
    def jumps(self) -> list[Jump]:
        """The groups of extreme changes that are large enough to sway a test, oldest first."""
        if not self.has_seasons and np.abs(self._scores).max(initial=0) <= _EXTREME:
            return []
        changes = self.adjusted[self._rows] - self.adjusted[self._rows - 1]
        surprises, scores = np.zeros((2, len(self.y)))
        surprises[self._rows] = changes - np.median(changes)
        scores[self._rows] = np.abs(_in_robust_units(changes))
        found, free = [], 0
        for row in map(int, np.flatnonzero(scores > _EXTREME)):
            if row < free:
                continue
            first = row
            while first > max(free, 1) and scores[first - 1] > _LARGE:
                first -= 1
            span = _rows_away(surprises, scores, first, row, _longest_episode(self.y))
            free = max(span[1] + 2 if span else 0, row + 1)
            extremes = scores[first:free][scores[first:free] > _EXTREME]
            if extremes @ extremes > _LEAST_SHARE * (scores @ scores):
                found.append(Jump(row, extremes.max(), span))
        return found

    def grows(self, *, plainly: bool = False) -> bool:
        """Say if y rises or falls over the sample by more than a series without a trend would.

        That holds for 5% of random walks without drift. `plainly` asks for more, and allows for
        serial correlation in the changes, so that it holds for about 1%.
        """
        values = self.adjusted
        changes = values[1:] - values[:-1]
        rise, squares, least = abs(values[-1] - values[0]), changes @ changes, _GROWTH
        if plainly and rise > least * math.sqrt(squares):
            root = min(max(autocorrelation(changes - changes.mean()), 0), 0.5)
            least = _PLAIN_GROWTH * math.sqrt((1 + root) / (1 - root))
        if rise > least * math.sqrt(squares):
            return True
        # Noise about a line hides the rise from that ratio. Then y keeps close to the line.
        centred = values - values.sum() / len(values)
        total = centred @ centred
        left = total - (centred @ _unit_trend(len(values))) ** 2
        keeps_close = len(values) * squares > 2 * _DETRENDED_Z * left
        return bool(left < total / 2 and keeps_close and not self.jumps)

    @cached_property
    def is_explosive(self) -> bool:
        """Whether y has a root clearly above 1, by the right tail of an ADF test."""
        values = self.adjusted
        centred = values - values.sum() / len(values)
        changes = centred[1:] - centred[:-1]
        if not changes @ centred[:-1] + (centred[-1] - centred[0]) * centred[-1] / len(changes) > 0:
            return False  # the least-squares root is below 1, as it usually is
        if not np.median(changes[-max(len(values) // 5, 5) :]) * centred[-1] > 0:
            return False  # a few last values made that root
        return any(
            adf_by_bic(trend, len(values)).run(values[None]).t[0] > least
            for trend, least in _EXPLOSIVE_T.items()
        )


@lru_cache
def adf_by_bic(trend: str, length: int) -> Procedure:
    """Return the ADF test that the checks run for themselves."""
    model = Model(trend, "n")
    return Procedure(
        model, LagOptions.checked("bic").plan(RegressionSize(length, len(model.terms))).rule
    )


@lru_cache(maxsize=8)
def _unit_trend(length: int) -> np.ndarray:
    time = np.arange(length) - (length - 1) / 2
    return time / math.sqrt(time @ time)


def _differ(scores: np.ndarray, seasons: np.ndarray, count: int) -> bool:
    """Say if the mean of the scores differs between `count` seasons, by an F test."""
    rows = len(scores)
    if rows < FEWEST_YEARS * count:
        return False
    scores = scores.clip(-_LARGE, _LARGE)  # or one episode would hide the seasons
    scores -= scores.sum() / rows
    sizes, sums = np.bincount(seasons, None, count), np.bincount(seasons, scores, count)
    between, total = (sums**2 / np.maximum(sizes, 1)).sum(), scores @ scores
    if not between > _LEAST_SEASONAL_SHARE * total:
        return False
    within = max(total - between, 1e-12 * total) / (rows - count)
    return bool(fdtrc(count - 1, rows - count, between / (count - 1) / within) < _SEASONS_LEVEL)


def _in_robust_units(changes: np.ndarray) -> np.ndarray:
    """Return the changes less their median, in standard deviations that outliers do not move."""
    ordered, count = np.sort(changes), len(changes)
    if not count:
        return changes
    deviations = changes - (ordered[count // 2] + ordered[(count - 1) // 2]) / 2
    scale = np.sort(np.abs(deviations))[4 * count // 5] / 1.28  # the normal law's 80% quantile
    rounding = 1e-9 * max(-ordered[0], ordered[-1])
    return deviations / scale if scale > rounding else np.zeros(count)


def _longest_episode(y: Observed) -> int:
    """Return the count of rows in three years, but at least 8 and at most a quarter of them all."""
    if not y.dated:
        return len(y) // 4
    years = (y.timeline.middles[-1] - y.timeline.middles[0]) / pd.Timedelta(days=365.25)
    return min(max(round(_LONGEST_YEARS * len(y) / years), 8), len(y) // 4)


def _rows_away(
    surprises: np.ndarray, scores: np.ndarray, first: int, extreme: int, longest: int
) -> tuple[int, int] | None:
    """Return the first and last row at which the level is away from its path.

    It must come half way back within `longest` rows, or else this is a shift, and None is
    returned. A shift near an end of the sample gives that short end.
    """
    length = len(scores)
    last = extreme  # the last extreme change that follows closely
    while (later := np.flatnonzero(scores[last + 1 : last + 1 + _CLOSE] > _EXTREME)).size:
        last += 1 + int(later[-1])
    away = np.abs(surprises[first : last + 1 + longest].cumsum())
    top = max(int(away[: last - first + 1 + _CLOSE].argmax()), last - first - 1)
    peak, after = away[: top + 1].max(), away[top + 1 :]
    if after.size and after.min() < peak / 2:
        is_back = after <= max(_LEFT_AT_THE_END * peak, after.min() + _LEFT_AT_THE_END * peak / 2)
        return first, first + top + int(is_back.argmax())
    short = min(longest, length // 10)
    if first >= length - 1 - short:
        return first, length - 1
    return (0, last - 1) if last <= 1 + short else None
