"""Tests of m = γ = 0 in Δy = m + γ·y(t−1) + lagged differences + ε (Boswijk and Klaassen 2004)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reroot.kernels.garch_likelihood import (
    ERROR,
    INVERSE_NU,
    MEAN,
    VARIANCE,
    WORK_ROWS,
    Sample,
    log_likelihood,
)
from reroot.kernels.garch_optimiser import measure_curvature
from reroot.kernels.garch_search import search, search_intercept

NU_RANGE = (2.05, 500.0)


class Problem(NamedTuple):
    """Standardised data. `terms` are the lagged differences, a constant and y(t−1), in order."""

    response: np.ndarray  # (draws, n)
    terms: np.ndarray  # (draws, lags + 2, n)
    least_squares: np.ndarray  # (draws, lags): the coefficients under the null
    scale: np.ndarray  # of Δy: the root mean square of the OLS residuals under the null
    centre: np.ndarray  # of y(t−1)
    spread: np.ndarray  # of y(t−1)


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
        null, full, rho, converged = summary
        return Fits(null, full, rho, converged > 0, null_theta, full_theta)

    def signed_roots(self, problem: Problem, fits: Fits) -> np.ndarray:
        """Return the root of the likelihood ratio of γ = 0 with m free, with the sign of γ̂."""
        maxima, box = np.empty_like(fits.null), self._box(fits.full_theta.shape[1])
        starts = fits.null_theta, fits.full_theta
        search_intercept(problem.response, problem.terms, box, *starts, maxima)
        ratios = np.maximum(np.minimum(2 * (fits.full - maxima), fits.statistic), 0.0)
        return np.copysign(np.sqrt(ratios), fits.full_theta[:, -1])

    def covariance(self, problem: Problem, theta: np.ndarray) -> np.ndarray:
        """Return that of the first draw's coefficients, holding parameters on a bound fixed."""
        box, sample = self._box(len(theta)), _first(problem)
        box = np.where((box == theta).any(0), theta, box)
        score, curvature = np.empty(len(theta)), np.empty((len(theta), len(theta)))
        log_likelihood(theta, sample, score)
        measure_curvature(theta, score, box, sample, curvature)
        # At α = 0 the likelihood can be flat along a ridge, which is left out.
        strengths, directions = np.linalg.eigh(curvature)
        kept = np.abs(strengths) > 1e-15 * strengths[-1]
        return (directions[MEAN:, kept] / strengths[kept]) @ directions[MEAN:, kept].T

    def _box(self, size: int) -> np.ndarray:
        free, (fewest, most) = [1e3] * (size - MEAN), NU_RANGE
        lower = [1e-9, 0, 0, self.student / most, *(-bound for bound in free)]
        return np.array([lower, [1e3, self.garch, self.garch, self.student / fewest, *free]])


def standardise(y: np.ndarray, lags: int) -> Problem:
    changes = y[:, 1:] - y[:, :-1]
    response, level = changes[:, lags:], y[:, lags:-1]
    n = response.shape[1]
    terms = np.ones((len(y), lags + 2, n))
    for lag in range(1, lags + 1):
        terms[:, lag - 1] = changes[:, lags - lag : -lag]
    slopes, squares = _least_squares(response, terms[:, :lags])
    centre = level.sum(1) / n
    centred = np.subtract(level, centre[:, None], out=terms[:, -1])
    scale, spread = np.sqrt(squares / n), np.sqrt(np.vecdot(centred, centred) / n)
    terms[:, :lags] /= scale[:, None, None]
    centred /= spread[:, None]
    return Problem(response / scale[:, None], terms, slopes, scale, centre, spread)


def fitted(problem: Problem, theta: np.ndarray) -> Fitted:
    """Return the first draw's model at `theta`."""
    sample = _first(problem)
    log_likelihood(theta, sample, np.empty(len(theta)))
    omega, alpha, carry, inverse_nu = theta[:MEAN].tolist()
    errors, nu = sample.work[ERROR], 1 / inverse_nu if inverse_nu else None
    shocks = errors / np.sqrt(sample.work[VARIANCE])
    return Fitted(omega, alpha, carry * (1 - alpha), nu, theta[MEAN:], errors, shocks)


def phi1(problem: Problem) -> np.ndarray:
    """Return Dickey and Fuller's (1981) F statistic."""
    _, count, n = problem.terms.shape
    squares = _least_squares(problem.response, problem.terms)[1]
    return (n - squares) / 2 / (squares / (n - count))


def _first(problem: Problem) -> Sample:
    work = np.empty((WORK_ROWS, problem.response.shape[1]))
    return Sample(problem.response[0], problem.terms[0], work)


def _least_squares(response: np.ndarray, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not terms.shape[1]:
        return np.empty((len(terms), 0)), np.vecdot(response, response)
    slopes = np.linalg.solve(terms @ terms.mT, terms @ response[..., None])
    residuals = response - (slopes.mT @ terms)[:, 0]
    return slopes[..., 0], np.vecdot(residuals, residuals)
