"""Remove the seasons from a user's series, and in the same way from the bootstrap's draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reroot.errors import RerootError, option
from reroot.kernels.covariates import Covariate
from reroot.kernels.sieve import Resampled
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.observed import Observed
from reroot.timeline.seasons import seasons_in_a_year

FEWEST_YEARS = 3


@dataclass(frozen=True)
class Pattern:
    """Estimates the seasonal pattern of a series. `values @ weights` are the dummies' coefficients.

    The dummies add up to zero over a year, so the pattern leaves the mean and the drift alone.
    """

    dummies: np.ndarray
    weights: np.ndarray

    @classmethod
    def of_changes(cls, y: Observed) -> "Pattern":
        """Fit the seasonal means of Δy, which is stationary with or without a unit root."""
        dummies, real = _centred_dummies(y), ~y.invented
        changes = np.diff(dummies, prepend=dummies[:, :1])
        weights = _weights(y, changes, np.append(False, real[1:] & real[:-1]))
        return cls(dummies, -np.diff(weights, axis=0, append=0.0))

    @classmethod
    def of_levels(cls, x: Observed) -> "Pattern":
        dummies = _centred_dummies(x)
        return cls(dummies, _weights(x, dummies, ~x.invented))

    def removed_from(self, values: np.ndarray) -> np.ndarray:
        return values - (values @ self.weights) @ self.dummies


@dataclass(frozen=True)
class Adjustment:
    """The patterns of y and of its covariates. A weekly or daily covariate has none."""

    y: Pattern
    x: Sequence[Pattern | None]

    @classmethod
    def of(cls, data: Data) -> "Adjustment":
        of_y = Pattern.of_changes(data.y)
        of_x = [Pattern.of_levels(x) if seasons_in_a_year(x.timeline) else None for x in data.x]
        return cls(of_y, of_x)

    def of_data(self, data: Data) -> Data:
        x = [_adjusted(*pair).bridged_by_its_trend() for pair in zip(data.x, self.x, strict=True)]
        covariates = [
            Covariate(series.values[None], old.ratio, old.ends)
            for series, old in zip(x, data.covariates, strict=True)
        ]
        return Data(_adjusted(data.y, self.y), x, covariates)

    def of_draws(self, draws: Resampled) -> Resampled:
        x = [
            Covariate(pattern.removed_from(old.values), old.ratio, old.ends) if pattern else old
            for old, pattern in zip(draws.x, self.x, strict=True)
        ]
        return Resampled(self.y.removed_from(draws.y), x)


def _adjusted(series: Observed, pattern: Pattern | None) -> Observed:
    """Draw the straight lines through gaps again, or they would hold the seasons upside down."""
    if pattern is None:
        return series
    return replace(series, values=pattern.removed_from(series.values)).straightened(series.invented)


def _centred_dummies(series: Observed) -> np.ndarray:
    dummies = np.array(list(series.seasons(shares=False).values()))
    return dummies[1:] - 1 / len(dummies)


def _weights(series: Observed, dummies: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Return the weights that regress the marked rows of a series on a constant and `dummies`."""
    terms = np.vstack([np.ones(len(rows)), dummies]) * rows
    needed = FEWEST_YEARS * len(terms)
    if (~series.invented).sum() < needed or np.linalg.matrix_rank(terms) < len(terms):
        raise RerootError(
            option("seasonal", True) + f" needs {FEWEST_YEARS} years of values, with every "
            f"season among them, and {series.name} has fewer.",
            "Use a longer sample, or leave out " + option("seasonal") + ".",
        )
    return np.linalg.pinv(terms)[:, 1:]
