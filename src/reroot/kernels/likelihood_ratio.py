"""Tests of m = γ = 0 in Δy = m + γ·y(t−1) + lagged differences + ε (Boswijk and Klaassen 2004).

With a trend the regression gains b·t, and the null is b = γ = 0, with m free.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reroot.kernels.detrending import TREND_TERMS
from reroot.kernels.garch_likelihood import (
    ERROR,
    INVERSE_NU,
    MEAN,
    VARIANCE,
    WORK_ROWS,
    GarchData,
    log_likelihood,
)
from reroot.kernels.garch_optimiser import measure_curvature
from reroot.kernels.garch_search import (
    CONVERGED,
    FULL_MAXIMUM,
    NULL_MAXIMUM,
    RHO,
    search,
    search_intercept,
)

NU_RANGE = (2.05, 500.0)


class Problem(NamedTuple):
    """Standardised data.

    `terms` are the lagged differences, a constant, a trend if there is one, and y(t−1), in that
    order. The null leaves out the last two.
    """

    response: np.ndarray  # (draws, n)
    terms: np.ndarray  # (draws, terms, n)
    least_squares: np.ndarray  # (draws, terms − 2): the coefficients under the null
    scale: np.ndarray  # of Δy: the root mean square of the OLS residuals under the null
    centre: np.ndarray  # of y(t−1)
    slope: np.ndarray  # of y(t−1) on the standardised trend; 0 without a trend
    spread: np.ndarray  # of y(t−1), less that centre and slope


class Fits(NamedTuple):
    """Maxima under the null and the alternative, in standardised units, one for each draw."""

    null: np.ndarray
    full: np.ndarray
    rho: np.ndarray
    converged: np.ndarray
    null_theta: np.ndarray
    full_theta: np.ndarray

    @property
    def statistic(self) -> np.ndarray:
        return 2 * (self.full - self.null)


class Fitted(NamedTuple):
    """One draw's model at a maximum, in standardised units. `nu` is None for Gaussian errors."""

    omega: float
    alpha: float
    beta: float
    nu: float | None
    coefficients: np.ndarray
    errors: np.ndarray
    shocks: np.ndarray  # the errors over their conditional standard deviations


@dataclass(frozen=True)
class Likelihood:
    garch: bool
    student: bool

    def fit(self, problem: Problem) -> Fits:
        draws, size = len(problem.response), MEAN + problem.terms.shape[1]
        summary, (null_theta, full_theta) = np.empty((4, draws)), np.zeros((2, draws, size))
        null_theta[:, INVERSE_NU], null_theta[:, MEAN:-2] = self.student / 6, problem.least_squares
        search(problem.response, problem.terms, self._box(size), null_theta, full_theta, summary)
        null, full = summary[NULL_MAXIMUM], summary[FULL_MAXIMUM]
        return Fits(null, full, summary[RHO], summary[CONVERGED] > 0, null_theta, full_theta)

    def signed_roots(self, problem: Problem, fits: Fits) -> np.ndarray:
        """Return the root of the likelihood ratio of γ = 0 alone, with the sign of γ̂."""
        maxima, box = np.empty_like(fits.null), self._box(fits.full_theta.shape[1])
        starts = fits.null_theta, fits.full_theta
        search_intercept(problem.response, problem.terms, box, *starts, maxima)
        ratios = np.maximum(np.minimum(2 * (fits.full - maxima), fits.statistic), 0.0)
        return np.copysign(np.sqrt(ratios), fits.full_theta[:, -1])

    def covariance(self, problem: Problem, theta: np.ndarray) -> np.ndarray:
        """Return that of the first draw's coefficients, holding parameters on a bound fixed."""
        box, data = self._box(len(theta)), _first(problem)
        box = np.where((box == theta).any(0), theta, box)
        score, curvature = np.empty(len(theta)), np.empty((len(theta), len(theta)))
        log_likelihood(theta, data, score)
        measure_curvature(theta, score, box, data, curvature)
        # At α = 0 the likelihood can be flat along a ridge, which is left out.
        strengths, directions = np.linalg.eigh(curvature)
        kept = np.abs(strengths) > 1e-15 * strengths[-1]
        return (directions[MEAN:, kept] / strengths[kept]) @ directions[MEAN:, kept].T

    def _box(self, size: int) -> np.ndarray:
        free, (fewest, most) = [1e3] * (size - MEAN), NU_RANGE
        lower = [1e-9, 0, 0, self.student / most, *(-bound for bound in free)]
        return np.array([lower, [1e3, self.garch, self.garch, self.student / fewest, *free]])


def standardise(y: np.ndarray, lags: int, trend: str = "c") -> Problem:
    """Lay out the regression of each row of y, with every term on a scale of about one."""
    changes = y[:, 1:] - y[:, :-1]
    response, level = changes[:, lags:], y[:, lags:-1]
    n = response.shape[1]
    terms = np.ones((len(y), lags + len(TREND_TERMS[trend]) + 1, n))
    for lag in range(1, lags + 1):
        terms[:, lag - 1] = changes[:, lags - lag : -lag]
    slopes, squares = _least_squares(response, terms[:, :-2])
    centre = level.sum(1) / n
    centred = np.subtract(level, centre[:, None], out=terms[:, -1])
    slope = np.zeros(len(y))
    if trend == "ct":
        terms[:, -2] = time = standard_time(n)
        slope = centred @ time / n
        centred -= slope[:, None] * time
    scale, spread = np.sqrt(squares / n), np.sqrt(np.vecdot(centred, centred) / n)
    terms[:, :lags] /= scale[:, None, None]
    slopes[:, lags:] /= scale[:, None]
    centred /= spread[:, None]
    return Problem(response / scale[:, None], terms, slopes, scale, centre, slope, spread)


def standard_time(n: int) -> np.ndarray:
    """Return a trend of n rows with a mean of zero and a variance of one."""
    return (np.arange(n) - (n - 1) / 2) / np.sqrt((n * n - 1) / 12)


def fitted(problem: Problem, theta: np.ndarray) -> Fitted:
    """Return the first draw's model at `theta`."""
    data = _first(problem)
    log_likelihood(theta, data, np.empty(len(theta)))
    omega, alpha, carry, inverse_nu = theta[:MEAN].tolist()
    errors, nu = data.work[ERROR], 1 / inverse_nu if inverse_nu else None
    shocks = errors / np.sqrt(data.work[VARIANCE])
    return Fitted(omega, alpha, carry * (1 - alpha), nu, theta[MEAN:], errors, shocks)


def phi1(problem: Problem) -> np.ndarray:
    """Return Dickey and Fuller's (1981) F statistic: Φ₁, or Φ₃ if the problem has a trend."""
    _, count, n = problem.terms.shape
    squares = _least_squares(problem.response, problem.terms)[1]
    return (n - squares) / 2 / (squares / (n - count))


def _first(problem: Problem) -> GarchData:
    work = np.empty((WORK_ROWS, problem.response.shape[1]))
    return GarchData(problem.response[0], problem.terms[0], work)


def _least_squares(response: np.ndarray, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not terms.shape[1]:
        return np.empty((len(terms), 0)), np.vecdot(response, response)
    slopes = np.linalg.solve(terms @ terms.mT, terms @ response[..., None])
    residuals = response - (slopes.mT @ terms)[:, 0]
    return slopes[..., 0], np.vecdot(residuals, residuals)
