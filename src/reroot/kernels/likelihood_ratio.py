"""Tests of m = γ = 0 in Δy = m + γ·y(t−1) + lagged differences + ε (Boswijk and Klaassen 2004)."""

from typing import NamedTuple

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.garch_likelihood import (
    ALPHA,
    CARRY,
    INVERSE_NU,
    MEAN,
    OMEGA,
    WORK_ROWS,
    log_likelihood,
    score_correlation,
)
from reroot.kernels.garch_optimiser import maximise, measure_curvature
from reroot.kernels.linear import copy_into

NU_RANGE = (2.05, 500.0)
# Starting values of (α, β): persistent, short-lived and pure ARCH.
_STARTS = [(0.03, 0.96), (0.12, 0.75), (0.3, 0.0)]
# Where volatility clusters only weakly the likelihood has several maxima, but seldom at a given β.
# It is then also maximised along this profile.
_PROFILE = [
    (min(0.03, (1 - b) / 4), b) for b in (0, 0.35, 0.6, 0.8, 0.9, 0.95, 0.98, 0.995, 0.9999)
]
_FREE_STARTS = len(_STARTS)
_CLEAR_GAIN = 10.0  # in log-likelihood over a constant variance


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


def standardise(y: np.ndarray, lags: int) -> Problem:
    changes = np.diff(y)
    response, level = changes[:, lags:], y[:, lags:-1]
    terms = np.ones((len(y), lags + 2, response.shape[1]))
    for lag in range(1, lags + 1):
        terms[:, lag - 1] = changes[:, lags - lag : -lag]
    slopes, squares = _least_squares(response, terms[:, :lags])
    scale, centre, spread = np.sqrt(squares / response.shape[1]), level.mean(1), level.std(1)
    terms[:, :lags] /= scale[:, None, None]
    terms[:, -1] = (level - centre[:, None]) / spread[:, None]
    return Problem(response / scale[:, None], terms, slopes, scale, centre, spread)


def phi1(problem: Problem) -> np.ndarray:
    """Return Dickey and Fuller's (1981) F statistic."""
    _, count, n = problem.terms.shape
    squares = _least_squares(problem.response, problem.terms)[1]
    return (n - squares) / 2 / (squares / (n - count))


def _box(size: int, *, garch: bool, student: bool) -> np.ndarray:
    box = np.array([[-1e3], [1e3]]).repeat(size, axis=1)
    box[:, :INVERSE_NU] = [[1e-9, 0, 0], [1e3, garch, garch]]
    box[:, INVERSE_NU] = [student / nu for nu in reversed(NU_RANGE)]
    return box


def fit(problem: Problem, *, garch: bool, student: bool) -> Fits:
    """Maximise under the null from each start, then go on from there, so that LR ≥ 0."""
    draws, size = len(problem.response), MEAN + problem.terms.shape[1]
    alpha, beta = np.array(_STARTS + _PROFILE if garch else [(0.0, 0.0)]).T
    starts = np.zeros((draws, len(alpha), size))
    starts[..., :MEAN] = np.column_stack(
        [1 - alpha - beta, alpha, beta / (1 - alpha), np.full_like(alpha, student / 6)]
    )
    starts[..., MEAN:-2] = problem.least_squares[:, None]
    summary, thetas = np.empty((4, draws)), np.zeros((2, draws, size))
    box = _box(size, garch=garch, student=student)
    _fit_all(problem.response, problem.terms, starts, box, summary, thetas)
    null, full, rho, converged = summary
    return Fits(null, full, rho, converged > 0, *thetas)


def fit_intercept(problem: Problem, fits: Fits, *, garch: bool, student: bool) -> float:
    """Return the first draw's maximum with m free and γ = 0, starting from each of its fits."""
    box, data = _box(fits.full_theta.shape[1], garch=garch, student=student), _first(problem)
    starts = (fits.null_theta[0, :-1].copy(), fits.full_theta[0, :-1].copy())
    return max(maximise(theta, box, *data)[0] for theta in starts)


def covariance(problem: Problem, theta: np.ndarray, *, garch: bool, student: bool) -> np.ndarray:
    """Return the first draw's inverse curvature, holding parameters on a bound fixed."""
    box, data = _box(len(theta), garch=garch, student=student), _first(problem)
    box = np.where((box == theta).any(0), theta, box)
    score, curvature = np.empty(len(theta)), np.empty((len(theta), len(theta)))
    log_likelihood(theta, *data, score)
    measure_curvature(theta, score, box, *data, curvature)
    return np.linalg.pinv(curvature, hermitian=True)


def shape(theta: np.ndarray) -> tuple[float, float, float | None]:
    """Return α, β and ν, which is None for Gaussian errors."""
    alpha, carry, inverse_nu = theta[ALPHA:MEAN].tolist()
    return alpha, carry * (1 - alpha), 1 / inverse_nu if inverse_nu else None


def _first(problem: Problem) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return problem.response[0], problem.terms[0], np.empty((WORK_ROWS, problem.response.shape[1]))


def _least_squares(response: np.ndarray, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    slopes = np.linalg.solve(terms @ terms.mT, terms @ response[..., None])
    residuals = response - (slopes.mT @ terms)[:, 0]
    return slopes[..., 0], np.vecdot(residuals, residuals)


@kernel
def _fit_all(
    response: np.ndarray,
    terms: np.ndarray,
    starts: np.ndarray,
    box: np.ndarray,
    summary: np.ndarray,
    thetas: np.ndarray,
) -> None:
    draws, tries, size = starts.shape
    work, pinned = np.empty((WORK_ROWS, response.shape[1])), box.copy()
    spare, score = np.empty(size), np.empty(size)
    best, settled = np.empty(2), np.empty(2)  # under the null and the alternative
    for i in range(draws):
        data = (response[i], terms[i], work)
        best[0] = best[1] = -np.inf
        unanimous = True
        for attempt in range(tries):
            if attempt == _FREE_STARTS and unanimous:
                copy_into(spare, thetas[0, i])
                spare[OMEGA], spare[ALPHA], spare[CARRY] = 1.0, 0.0, 0.0
                if best[0] - log_likelihood(spare[:-2], *data, score) > _CLEAR_GAIN:
                    break
            theta = starts[i, attempt]
            pinned[0, CARRY] = pinned[1, CARRY] = theta[CARRY]
            for model in range(2):
                count = size - 2 + 2 * model
                if attempt < _FREE_STARTS:
                    value, converged = maximise(theta[:count], box, *data)
                    copy_into(spare, theta)
                    if model == 0 and abs(value - best[0]) < 1e-6:
                        break
                    unanimous = attempt == 0
                else:
                    maximise(theta[:count], pinned, *data)
                    copy_into(spare, theta)
                    value, converged = maximise(spare[:count], box, *data)
                for nesting in range(model, 2):  # a fit of the null is one of the alternative too
                    if value >= best[nesting]:
                        best[nesting], settled[nesting] = value, converged
                        copy_into(thetas[nesting, i], spare)
        best[1], settled[1] = maximise(thetas[1, i], box, *data)
        log_likelihood(thetas[1, i], *data, score)
        summary[0, i], summary[1, i] = best[0], best[1]
        summary[2, i] = score_correlation(thetas[1, i], work)
        summary[3, i] = settled[0] * settled[1]
