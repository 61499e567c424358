"""Climb the GARCH likelihood in a box: Newton steps with BFGS updates and an active set."""

import math
from typing import NamedTuple

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.garch_likelihood import GarchData, information, log_likelihood
from reroot.kernels.linear import cholesky, copy_into, dot, solve_lower, solve_upper

LOWER, UPPER = range(2)  # the rows of a box
TOLERANCE = 1e-9  # twice the gain in log-likelihood that a further step promises
_STALLED = 1e-5  # the same, accepted where rounding hides any gain
_FAR = 4.0  # the same, beyond which the curvature behind says little about that ahead
_ITERATIONS = 300
_REFRESH = 12  # updates after which the curvature is measured anew
_ARRIVED = 2.0  # squared standard errors from a known peak
# The likelihood falls steeply at ω = 0 and α + β = 1. A step goes only part of the way to a bound,
# unless that is already close.
_PART, _CLOSE = 0.7, 0.02


class Peak(NamedTuple):
    """Where a climb ended. `curvature` estimates minus the Hessian."""

    value: float
    converged: bool
    theta: np.ndarray
    score: np.ndarray
    curvature: np.ndarray


@kernel
def no_peak(size: int) -> Peak:
    """Return the best peak before any is known, in a model with `size` parameters."""
    return Peak(-np.inf, False, np.empty(size), np.empty(size), np.empty((size, size)))


@kernel
def climb(
    start: np.ndarray, box: np.ndarray, tolerance: float, known: Peak, data: GarchData
) -> Peak:
    """Go uphill from `start` within `box`, in the model of `known`.

    A climb that arrives at the known peak is not finished again, and returns that peak.
    """
    size = len(known.theta)
    _, _, theta, score, curvature = no_peak(size)
    work = np.empty((size + 4, size))
    trial, trial_score, step, image, factor = work[0], work[1], work[2], work[3], work[4:]
    copy_into(theta, start)
    value = log_likelihood(theta, data, score)
    information(theta, data, curvature)
    age, converged = 1, False
    for _ in range(_ITERATIONS):
        if age >= _REFRESH:
            measure_curvature(theta, score, box, data, curvature)
            age = 0
        _direction(theta, score, box, curvature, factor, image, step)
        promise = dot(score, step)
        if promise < tolerance:
            converged = True
            break

        length = _longest_step(theta, step, box)
        gained = False
        for _ in range(30):
            for j in range(size):
                trial[j] = _snap(theta[j] + length * step[j], box[LOWER, j], box[UPPER, j])
            reached = log_likelihood(trial, data, trial_score)
            gained = reached >= value + 1e-4 * length * promise
            if gained:
                break
            length *= 0.3
        if not gained:
            if age == 0:
                converged = promise < _STALLED
                break
            age = _REFRESH
            continue
        if _arrived(trial, reached, known):
            return known

        if promise > _FAR:
            information(trial, data, curvature)
        for j in range(size):
            step[j], score[j] = trial[j] - theta[j], score[j] - trial_score[j]
        age = age + 1 if _update(curvature, step, score, image) else _REFRESH
        copy_into(theta, trial)
        copy_into(score, trial_score)
        value = reached
    return Peak(value, converged, theta, score, curvature)


@kernel
def measure_curvature(
    theta: np.ndarray, score: np.ndarray, box: np.ndarray, data: GarchData, out: np.ndarray
) -> None:
    """Fill `out` with minus the Hessian, from differences of the score. Fixed rows are unit."""
    size = len(theta)
    moved = np.empty(size)
    for j in range(size):
        if box[LOWER, j] < box[UPPER, j]:
            start = theta[j]
            nudge = 1e-6 * (abs(start) + 1e-3) * (1 if start < box[UPPER, j] - 1e-4 else -1)
            theta[j] += nudge
            log_likelihood(theta, data, moved)
            theta[j] = start
            for k in range(size):
                out[j, k] = (score[k] - moved[k]) / nudge
        for k in range(j + 1):
            free = box[LOWER, j] < box[UPPER, j] and box[LOWER, k] < box[UPPER, k]
            out[j, k] = out[k, j] = (out[j, k] + out[k, j]) / 2 if free else 1.0 * (j == k)


@kernel
def _arrived(theta: np.ndarray, value: float, peak: Peak) -> bool:
    """Say if `theta` is near the peak, and as far below it as the peak's shape predicts."""
    if value > peak.value:
        return False
    distance = slope = 0.0
    for j in range(len(theta)):
        offset = theta[j] - peak.theta[j]
        slope += peak.score[j] * offset
        for k in range(len(theta)):
            distance += offset * peak.curvature[j, k] * (theta[k] - peak.theta[k])
    fall = distance / 2 - slope
    return distance < _ARRIVED and abs(peak.value - value - fall) < fall / 4


@kernel
def _longest_step(theta: np.ndarray, step: np.ndarray, box: np.ndarray) -> float:
    """Return the share of `step` that may be taken without leaving the box."""
    length = 1.0
    for j in range(len(theta)):
        if step[j] != 0:
            way = box[UPPER if step[j] > 0 else LOWER, j] - theta[j]
            length = min(length, way / step[j] * (_PART if abs(way) > _CLOSE else 1.0))
    return length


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
        free[j] = not _blocked(theta[j], score[j], box[LOWER, j], box[UPPER, j])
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
            if free[j] and _blocked(theta[j], step[j], box[LOWER, j], box[UPPER, j]):
                free[j], settled = 0.0, False
        if settled:
            return


@kernel
def _blocked(value: float, push: float, lower: float, upper: float) -> bool:
    """Say if a parameter is at a bound and is pushed against it."""
    return (value <= lower and push <= 0) or (value >= upper and push >= 0)


@kernel
def _snap(value: float, lower: float, upper: float) -> float:
    """Return the value, or the bound that it has all but reached."""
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
