"""The deterministic terms of the stationarity tests."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reroot.distributions.quadratic_forms import LIMIT_LENGTH, RatioLaw, exact_law
from reroot.errors import RerootError, option
from reroot.kernels import stationarity
from reroot.kernels.detrending import TREND_TERMS
from reroot.methods import regressions
from reroot.methods.arguments import options
from reroot.methods.arguments.spacing import Spaced
from reroot.methods.regressions import Regression

_BREAKS = {"A": ["level shift"], "B": ["slope change"], "C": ["level shift", "slope change"]}


def check_options(trend: str, break_date: Any, model: str, seasonal: bool) -> None:
    if trend == "n" and (seasonal or break_date is not None):
        raise RerootError(
            option("seasonal") + " and " + option("break_date") + " need a constant.",
            "Use " + options.either("trend", ["c", "ct"]) + ".",
        )
    if model != "A" and break_date is None:
        raise RerootError(
            option("model", model) + " is a break at a known date.",
            "Give " + option("break_date") + ".",
        )
    if break_date is not None:
        options.check_break(model, trend)


@dataclass(frozen=True)
class Terms:
    """The trend, a break of the kind `model` from `break_row` on, and the seasons by name."""

    trend: str
    model: str
    break_row: int | None
    seasons: dict[str, np.ndarray]

    @classmethod
    def of(cls, data: Spaced, trend: str, break_date: Any, model: str, seasonal: bool) -> "Terms":
        row = None if break_date is None else data.series.row_of_break(break_date)
        return cls(trend, model, row, _seasons(data) if seasonal else {})

    @property
    def text(self) -> str:
        seasonal = ["seasonal dummies"] if self.seasons else []
        return ", ".join([options.TRENDS[self.trend], *self._breaks, *seasonal])

    @property
    def _breaks(self) -> list[str]:
        return [] if self.break_row is None else _BREAKS[self.model]

    def design(self, data: Spaced, *, exact: bool = False) -> stationarity.Design:
        return stationarity.design(
            data.intervals,
            flow=data.flow,
            trend=self.trend,
            dummies=self._dummies(data),
            exact=exact and data.flow,
            lengths=data.lengths,
        )

    def limit_law(self, data: Spaced) -> RatioLaw:
        """Return the limit law, in which seasonal dummies vanish (Phillips and Jin 2002)."""
        times = math.ceil(LIMIT_LENGTH / len(data.series))
        dense = replace(
            data, intervals=data.intervals.repeat(times), lengths=data.lengths.repeat(times)
        )
        terms = replace(self, break_row=self.break_row and self.break_row * times, seasons={})
        return exact_law(terms.design(dense)).limit()

    def fit(self, data: Spaced) -> Regression:
        """Fit the terms, with residuals in the units of the series."""
        series = data.series
        regressions.refuse_constant(series)
        if np.ptp(data.intervals) == 0:
            regressions.refuse_line(series)
        terms, scale = stationarity.regressors(
            data.intervals, data.flow, self.trend, self._dummies(data), data.lengths
        )
        if len(series) < len(terms) + 3:
            raise RerootError(
                f"{len(series)} observations are too few for {len(terms)} deterministic terms.",
                "Use a longer sample, or fewer terms.",
            )
        polynomial = regressions.TERM_NAMES[: len(TREND_TERMS[self.trend])]
        names = [*polynomial, *self._breaks, *self.seasons]
        fit = regressions.least_squares(series.name, names, terms, series.values / scale)
        regressions.refuse_deterministic(series, fit.residuals * scale)
        return replace(fit, residuals=fit.residuals * scale)

    def _dummies(self, data: Spaced) -> list[np.ndarray]:
        if self.break_row is None:
            return list(self.seasons.values())
        times = stationarity.dates_of(data.intervals, data.flow, data.lengths)
        after = np.arange(len(times)) >= self.break_row
        breaks = {"level shift": after, "slope change": after * (times - times[self.break_row - 1])}
        return [*(breaks[name] for name in self._breaks), *self.seasons.values()]


def _seasons(data: Spaced) -> dict[str, np.ndarray]:
    """Return the seasonal dummies. A flow has its share of each season that it covers."""
    series = data.series
    shares = series.seasons(shares=data.flow)
    # The first season is in the constant, and the dates may not tell all the others apart.
    kept: dict[str, np.ndarray] = {}
    for name, share in reversed(shares.items()):
        if np.linalg.matrix_rank([np.ones(len(series)), *kept.values(), share]) == len(kept) + 2:
            kept[name] = share
    return dict(reversed(kept.items()))
