"""Look for the highest peaks of the GARCH likelihood, under the null and the alternative."""

import numpy as np

from reroot.kernels.compiler import inlined, kernel
from reroot.kernels.garch_likelihood import (
    ALPHA,
    CARRY,
    OMEGA,
    WORK_ROWS,
    GarchData,
    log_likelihood,
    score_correlation,
)
from reroot.kernels.garch_optimiser import LOWER, TOLERANCE, UPPER, Peak, climb, no_peak
from reroot.kernels.linear import copy_into

NULL_MAXIMUM, FULL_MAXIMUM, RHO, CONVERGED = range(4)  # the rows of `summary`
# Starting values of (α, β): persistent, short-lived and pure ARCH.
_STARTS = np.array([(0.03, 0.96), (0.12, 0.75), (0.3, 0.0)])
# Where those disagree, the series is short or its volatility clusters only weakly, the likelihood
# has several peaks, but seldom at a given β. The search then follows this profile in β, and starts
# from a variance that only trends and from one that only follows the last shocks.
_PROFILE = np.array([0, 0.35, 0.6, 0.8, 0.9, 0.95, 0.98, 0.995, 0.9999])
_EDGES = np.array([(0.0, 0.995), (0.6, 0.3)])
_CLEAR_GAIN = 10.0  # in log-likelihood over a constant variance
_LONG = 500  # rows
_ROUGH = 1e-2  # the tolerance along the profile, whose points are only starts
_CONTENDER = 0.1  # a point of the profile this close to the best may hide a higher peak
_SAME = 1e-6  # in log-likelihood


@kernel
def search(
    response: np.ndarray,
    terms: np.ndarray,
    box: np.ndarray,
    null_thetas: np.ndarray,
    full_thetas: np.ndarray,
    summary: np.ndarray,
) -> None:
    """Fit each draw from its row of `null_thetas`, which has a constant variance."""
    work = np.empty((WORK_ROWS, response.shape[1]))
    for i in range(len(response)):
        data = GarchData(response[i], terms[i], work)
        null, full = _both_peaks(null_thetas[i], box, data)
        copy_into(null_thetas[i, :-2], null.theta)
        if full.value < null.value:
            full = _higher(full, climb(null_thetas[i], box, TOLERANCE, full, data))
        copy_into(full_thetas[i], full.theta)
        log_likelihood(full.theta, data, full.score)
        summary[NULL_MAXIMUM, i], summary[FULL_MAXIMUM, i] = null.value, full.value
        summary[RHO, i] = score_correlation(full.theta, work)
        summary[CONVERGED, i] = null.converged and full.converged


def search_intercept(
    response: np.ndarray,
    terms: np.ndarray,
    box: np.ndarray,
    null_thetas: np.ndarray,
    full_thetas: np.ndarray,
    maxima: np.ndarray,
) -> None:
    """Fill `maxima` for the model with only γ = 0, starting from the fits on either side."""
    work = np.empty((WORK_ROWS, response.shape[1]))
    for i in range(len(response)):
        data, best = GarchData(response[i], terms[i], work), no_peak(null_thetas.shape[1] - 1)
        for start in (null_thetas[i], full_thetas[i]):
            best = max(best, climb(start, box, TOLERANCE, best, data), key=lambda peak: peak.value)
        maxima[i] = best.value


@inlined
def _both_peaks(flat: np.ndarray, box: np.ndarray, data: GarchData) -> tuple[Peak, Peak]:
    """Return the highest peaks under the null and the alternative.

    The alternative goes on from each new peak of the null, so that LR ≥ 0.
    """
    garch = box[UPPER, ALPHA] > 0
    null, full, peaks = no_peak(len(flat) - 2), no_peak(len(flat)), 0
    for k in range(len(_STARTS) if garch else 1):
        alpha, beta = _STARTS[k]
        start = _with_volatility(flat, garch * alpha, garch * beta)
        peak = climb(start, box, TOLERANCE, null, data)
        if abs(peak.value - null.value) > _SAME:
            copy_into(start[:-2], peak.theta)
            null, peaks = _higher(null, peak), peaks + 1
            full = _higher(full, climb(start, box, TOLERANCE, full, data))
    if not garch:
        return null, full
    if peaks == 1 and len(data.response) >= _LONG:
        constant = _with_volatility(null.theta, 0.0, 0.0)
        if null.value - log_likelihood(constant, data, np.empty(len(constant))) > _CLEAR_GAIN:
            return null, full

    profile = np.empty((len(_PROFILE), len(flat)))
    for k, beta in enumerate(_PROFILE):
        copy_into(profile[k], _with_volatility(flat, min(0.03, (1 - beta) / 4), beta))
    null = _search_widely(null, profile, flat, box, data)
    return null, _search_widely(full, profile, flat, box, data)


@inlined
def _search_widely(
    best: Peak, profile: np.ndarray, flat: np.ndarray, box: np.ndarray, data: GarchData
) -> Peak:
    """Return the highest peak that is reached from a grid of β and from the edges of the box."""
    points, size = len(profile), len(best.theta)
    pinned, unknown = box.copy(), no_peak(size)
    values, slopes = np.empty(points), np.empty(points)
    for k in range(points):
        pinned[LOWER, CARRY] = pinned[UPPER, CARRY] = profile[k, CARRY]
        peak = climb(profile[k], pinned, _ROUGH, unknown, data)
        values[k], slopes[k] = peak.value, peak.score[CARRY]
        copy_into(profile[k, :size], peak.theta)
    for k in range(points):
        uphill = k + 1 if slopes[k] > 0 else k - 1
        crest = not 0 <= uphill < points or values[uphill] <= values[k]
        if crest or values[k] > best.value - _CONTENDER:
            best = _higher(best, climb(profile[k], box, TOLERANCE, best, data))
    for k in range(len(_EDGES)):
        alpha, beta = _EDGES[k]
        start = _with_volatility(flat, alpha, beta)
        pinned = box.copy()
        pinned[LOWER, ALPHA] = pinned[UPPER, ALPHA] = start[ALPHA]
        start = climb(start, pinned, _ROUGH, unknown, data).theta
        best = _higher(best, climb(start, box, TOLERANCE, best, data))
    return best


@kernel
def _with_volatility(theta: np.ndarray, alpha: float, beta: float) -> np.ndarray:
    """Return a copy with this α and β, and a mean variance of 1."""
    start = theta.copy()
    start[OMEGA], start[ALPHA], start[CARRY] = 1 - alpha - beta, alpha, beta / (1 - alpha)
    return start


@kernel
def _higher(best: Peak, other: Peak) -> Peak:
    return other if other.value > best.value else best
