"""Maximise the GARCH likelihood in a box: Newton steps with BFGS updates and an active set."""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.garch_likelihood import log_likelihood
from reroot.kernels.linear import cholesky, copy_into, dot, solve_lower, solve_upper

_TOLERANCE = 1e-9  # twice the gain in log-likelihood that a further step promises
_STALLED = 1e-5  # the same, accepted where rounding hides any gain
_ITERATIONS = 300
_REFRESH = 12  # updates after which the curvature is measured anew


@kernel
def maximise(
    theta: np.ndarray, box: np.ndarray, response: np.ndarray, terms: np.ndarray, work: np.ndarray
) -> tuple[float, bool]:
    """Move `theta` uphill within `box` (lower and upper rows); return the maximum and success."""
    size = len(theta)
    score, trial, trial_score = np.empty(size), np.empty(size), np.empty(size)
    step, image = np.empty(size), np.empty(size)
    curvature, factor = np.empty((size, size)), np.empty((size, size))
    value = log_likelihood(theta, response, terms, work, score)
    age = _REFRESH
    for _ in range(_ITERATIONS):
        if age >= _REFRESH:
            measure_curvature(theta, score, box, response, terms, work, curvature)
            age = 0
        _direction(theta, score, box, curvature, factor, image, step)
        promise = dot(score, step)
        if promise < _TOLERANCE:
            return value, True

        length = 1.0
        for j in range(size):
            if step[j] != 0:
                length = min(length, (box[1 if step[j] > 0 else 0, j] - theta[j]) / step[j])
        gained = False
        for _ in range(30):
            for j in range(size):
                trial[j] = _snap(theta[j] + length * step[j], box[0, j], box[1, j])
            reached = log_likelihood(trial, response, terms, work, trial_score)
            gained = reached >= value + 1e-4 * length * promise
            if gained:
                break
            length *= 0.3
        if not gained:
            if age == 0:
                return value, promise < _STALLED
            age = _REFRESH
            continue

        for j in range(size):
            step[j], score[j] = trial[j] - theta[j], score[j] - trial_score[j]
        age = age + 1 if _update(curvature, step, score, image) else _REFRESH
        copy_into(theta, trial)
        copy_into(score, trial_score)
        value = reached
    return value, False


@kernel
def measure_curvature(
    theta: np.ndarray,
    score: np.ndarray,
    box: np.ndarray,
    response: np.ndarray,
    terms: np.ndarray,
    work: np.ndarray,
    out: np.ndarray,
) -> None:
    """Fill `out` with minus the Hessian, from differences of the score. Fixed rows are unit."""
    size = len(theta)
    moved = np.empty(size)
    for j in range(size):
        if box[0, j] < box[1, j]:
            start = theta[j]
            nudge = 1e-6 * (abs(start) + 1e-3) * (1 if start < box[1, j] - 1e-4 else -1)
            theta[j] += nudge
            log_likelihood(theta, response, terms, work, moved)
            theta[j] = start
            for k in range(size):
                out[j, k] = (score[k] - moved[k]) / nudge
        for k in range(j + 1):
            free = box[0, j] < box[1, j] and box[0, k] < box[1, k]
            out[j, k] = out[k, j] = (out[j, k] + out[k, j]) / 2 if free else 1.0 * (j == k)


@kernel
def _direction(
    theta: np.ndarray,
    score: np.ndarray,
    box: np.ndarray,
    curvature: np.ndarray,
    factor: np.ndarray,
    free: np.ndarray,
    step: np.ndarray,
) -> None:
    """Solve for the Newton step of the parameters that no bound holds back."""
    size = len(theta)
    for j in range(size):
        free[j] = not _blocked(theta[j], score[j], box[0, j], box[1, j])
    damping = 1e-6
    while damping < 1e30:
        for j in range(size):
            step[j] = free[j] * score[j]
            for k in range(j + 1):
                factor[j, k] = curvature[j, k] if free[j] and free[k] else 1.0 * (j == k)
        if cholesky(factor, size) < size:  # not concave here: lean towards the gradient
            for j in range(size):
                curvature[j, j] += damping * (abs(curvature[j, j]) + 1e-3)
            damping *= 4
            continue
        solve_lower(factor, size, step)
        solve_upper(factor, size, step)
        settled = True
        for j in range(size):
            if free[j] and _blocked(theta[j], step[j], box[0, j], box[1, j]):
                free[j], settled = 0.0, False
        if settled:
            return


@kernel
def _blocked(value: float, push: float, lower: float, upper: float) -> bool:
    return (value <= lower and push <= 0) or (value >= upper and push >= 0)


@kernel
def _snap(value: float, lower: float, upper: float) -> float:
    return lower if value < lower + 1e-13 else upper if value > upper - 1e-13 else value


@kernel
def _update(curvature: np.ndarray, step: np.ndarray, fall: np.ndarray, image: np.ndarray) -> bool:
    """Apply the BFGS update for a fall in the score, with Powell's damping; say if it applied."""
    size = len(step)
    for j in range(size):
        image[j] = dot(curvature[j], step)
    expected, seen = dot(step, image), dot(step, fall)
    if not (expected > 0 and math.isfinite(seen)):
        return False
    if seen < 0.2 * expected:
        share = 0.8 * expected / (expected - seen)
        for j in range(size):
            fall[j] = share * fall[j] + (1 - share) * image[j]
        seen = 0.2 * expected
    for j in range(size):
        for k in range(size):
            curvature[j, k] += fall[j] * fall[k] / seen - image[j] * image[k] / expected
    return True
