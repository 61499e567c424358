"""The fitted regression that a result carries, and the refusal of one that cannot be fitted."""

from dataclasses import dataclass

import numpy as np

from reroot.errors import RerootError
from reroot.methods.inputs import Observed

TERM_NAMES = ("constant", "trend", "level shift", "slope change")  # by the kernels' codes
_ROUNDING = 1e-13  # variation this small beside the values themselves is rounding error
_EXACT = 1e-6  # a residual this small beside the variation is an exact fit


@dataclass(frozen=True)
class Regression:
    """`residuals` belong to the series' rows from `first_row` on."""

    names: list[str]
    coefficients: np.ndarray
    errors: np.ndarray
    residuals: np.ndarray
    first_row: int = 0


def refuse_constant(series: Observed) -> None:
    if np.ptp(series.values) <= _ROUNDING * np.abs(series.values).max():
        raise RerootError(
            f"{series.name} is constant, so there is nothing to test. Check the data."
        )


def refuse_line(series: Observed) -> None:
    """Refuse a constant or a straight line, whatever the test's own terms."""
    refuse_constant(series)
    time = np.arange(len(series)) - (len(series) - 1) / 2
    centred = series.values - series.values.mean()
    if _negligible(centred - time * (time @ centred) / (time @ time), series.values):
        raise RerootError(
            f"{series.name} is a straight line, so there is nothing to test. Check that it is the "
            "data, and not a date or a row number."
        )


def refuse_deterministic(series: Observed, detrended: np.ndarray) -> None:
    if _negligible(detrended, series.values):
        raise RerootError(
            f"The deterministic terms fit {series.name} exactly, so there is nothing to test. "
            "Check the data, or use fewer terms."
        )


def least_squares(
    subject: str, names: list[str], terms: np.ndarray, response: np.ndarray, first_row: int = 0
) -> Regression:
    """Fit `response` on the rows of `terms`; refuse collinear terms and an exact fit."""
    count, n = terms.shape
    stacked = np.vstack([terms, response])
    # Centring keeps a large level from hiding the variation; the constant comes first.
    means = np.zeros(count + 1)
    if count and (terms[0] == 1).all():
        means[1:] = stacked[1:].mean(1)
    centred = stacked - means[:, None]
    floors = _EXACT * _norms(centred) + _ROUNDING * _norms(stacked)
    factor = np.asarray(np.linalg.qr(centred.T, mode="r"))
    dependent = np.flatnonzero(np.abs(factor.diagonal()) <= floors)
    if len(dependent) and dependent[0] < count:
        raise RerootError(
            f"In the regression for {subject}, '{names[dependent[0]]}' is constant or collinear "
            "with the terms before it. Drop the covariate that repeats others, or use fewer lags."
        )
    if len(dependent):
        raise RerootError(
            f"The regression fits {subject} exactly, so there is nothing to test. Check that the "
            "series is not deterministic, and that no covariate is made from its own changes."
        )
    inverse = np.linalg.inv(factor[:count, :count])
    coefficients = inverse @ factor[:count, count]
    residuals = centred[count] - coefficients @ centred[:count]
    if means.any():
        coefficients[0] += means[count] - means[:count] @ coefficients
        inverse[0] -= means[:count] @ inverse
    errors = _norms(inverse) * abs(factor[count, count]) / np.sqrt(n - count)
    return Regression(names, coefficients, errors, residuals, first_row)


def _negligible(residuals: np.ndarray, values: np.ndarray) -> bool:
    floor = _EXACT / 5 * _norms(values - values.mean()) + _ROUNDING * _norms(values)
    return bool(_norms(residuals) <= floor)


def _norms(rows: np.ndarray) -> np.ndarray:
    return np.sqrt(np.vecdot(rows, rows))
