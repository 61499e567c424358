"""The fitted regression that a result carries, and the refusal of one that cannot be fitted."""

import math
from dataclasses import dataclass

import numpy as np

from reroot.errors import RerootError
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.linear import coefficient_table, first_dependent
from reroot.methods.arguments.observed import Observed

TERM_NAMES = ("constant", "trend", "level shift", "slope change")  # by the kernels' codes
_ROUNDING = 1e-13  # variation this small beside the values themselves is rounding error
_EXACT = 1e-6  # a residual this small beside the variation is an exact fit


@dataclass(frozen=True)
class Regression:
    """A fitted regression. Its `residuals` belong to the series' rows from `first_row` on."""

    names: list[str]
    coefficients: np.ndarray
    errors: np.ndarray
    residuals: np.ndarray
    first_row: int = 0


def refuse_constant(series: Observed) -> None:
    low, high = series.values.min(), series.values.max()
    if high - low <= _ROUNDING * max(high, -low):
        raise RerootError(
            f"{series.name} is constant, so there is nothing to test.", "Check the data."
        )


def refuse_line(series: Observed) -> None:
    """Refuse a constant or a straight line, whatever the test's own terms."""
    if _negligible(detrend(series.values, TREND_TERMS["ct"]), series.values):
        refuse_constant(series)
        raise RerootError(
            f"{series.name} is a straight line, so there is nothing to test.",
            "Check that it is the data, and not a date or a row number.",
        )


def refuse_deterministic(series: Observed, detrended: np.ndarray) -> None:
    if _negligible(detrended, series.values):
        raise RerootError(
            f"The deterministic terms fit {series.name} exactly, so there is nothing to test.",
            "Check the data, or use fewer terms.",
        )


def least_squares(
    subject: str, names: list[str], terms: np.ndarray, response: np.ndarray
) -> Regression:
    """Fit `response` on the rows of `terms`; refuse collinear terms and an exact fit."""
    count = len(terms)
    stacked = np.vstack([terms, response])
    # Centring keeps a large level from hiding the variation; the constant comes first.
    means, constant = np.zeros(count + 1), bool(count and (terms[0] == 1).all())
    if constant:
        means[1:] = stacked[1:].mean(1)
    centred = stacked - means[:, None]
    upper = np.asarray(np.linalg.qr(centred.T, mode="r"))
    factor = upper.T.copy()
    factor[:, 0] += means * factor[0, 0]
    refuse_singular(subject, names, factor, constant)
    slopes = np.linalg.solve(upper[:count, :count], upper[:count, count])
    return tabulate(names, factor, centred[count] - slopes @ centred[:count])


def refuse_singular(subject: str, names: list[str], factor: np.ndarray, constant: bool) -> None:
    """Refuse a regression whose terms are collinear, or fit the response exactly.

    `factor` is the lower Cholesky factor of the terms and the response; a constant is first.
    """
    dependent = first_dependent(factor, int(constant), _EXACT, _ROUNDING)
    if dependent < len(names):
        raise RerootError(
            f"In the regression for {subject}, '{names[dependent]}' is constant or collinear "
            "with the terms before it.",
            "Drop the covariate that repeats others, or use fewer lags.",
        )
    if dependent == len(names):
        raise RerootError(
            f"The regression fits {subject} exactly, so there is nothing to test.",
            "Check that the series is not deterministic, and that no covariate is made from its "
            "own changes.",
        )


def tabulate(
    names: list[str], factor: np.ndarray, residuals: np.ndarray, first_row: int = 0
) -> Regression:
    table = coefficient_table(factor, len(residuals))
    return Regression(names, table[0], table[1], residuals, first_row)


def _negligible(residuals: np.ndarray, values: np.ndarray) -> bool:
    centred = values - values.sum() / len(values)
    floor = _EXACT / 5 * math.sqrt(centred @ centred) + _ROUNDING * math.sqrt(values @ values)
    return math.sqrt(residuals @ residuals) <= floor
