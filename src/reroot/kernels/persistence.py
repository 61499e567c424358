"""Hansen's (1999) grid bootstrap for an autoregressive root, and the half-life at a root."""

import math
from collections.abc import Sequence

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.procedure import Procedure
from reroot.kernels.sieve import Sieve

_HORIZON = 20_000  # beyond it the response decays at the largest root alone


def t_ratios(
    procedure: Procedure, sieves: Sequence[Sieve], rng: np.random.Generator, count: int
) -> np.ndarray:
    """Return the t-ratios of the true root, as (roots, draws).

    All roots share their random signs, which makes the quantiles smooth in the root.
    """
    seed, ratios = rng.integers(2**63), []
    for sieve in sieves:
        fit = procedure.run(*sieve.draw(np.random.default_rng(seed), count))
        ratios.append((1 + fit.delta - sieve.root) / fit.se)
    return np.array(ratios)


def crossings(roots: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Return where a function that falls along the grid passes zero; if nowhere, the nearer end."""
    places = np.flatnonzero((gaps[:-1] > 0) != (gaps[1:] > 0))
    if not len(places):
        return roots[[-1 if gaps[0] > 0 else 0]]
    shares = gaps[places] / (gaps[places] - gaps[places + 1])
    return roots[places] + shares * np.diff(roots)[places]


def autoregression(factor: np.ndarray, n_terms: int, lags: int, root: float) -> np.ndarray:
    """Return the coefficients of y(t−1), …, y(t−lags−1) that fit best while adding up to `root`.

    `factor` is that of a Dickey-Fuller regression, as `Regressed` describes it.
    """
    others = np.delete(factor[:-1], n_terms, axis=0)
    slopes = np.linalg.lstsq(others.T, factor[-1] - (root - 1) * factor[n_terms], 1e-300)[0]
    on_changes = slopes[n_terms : n_terms + lags]
    return np.append(on_changes, 0.0) - np.append(-root, on_changes)


def half_life(coefficients: np.ndarray) -> float:
    """Return the time after which the response to a unit shock stays below one half.

    Between periods the response decays geometrically, so an AR(1) gives ln ½ / ln ρ.
    """
    largest = np.abs(np.roots(np.append(1.0, -coefficients))).max()
    if max(largest, coefficients.sum()) >= 1 - 1e-12:
        return math.inf
    response = np.zeros(_HORIZON)
    _respond(coefficients, response)
    last = int(np.flatnonzero(response >= 0.5)[-1])
    decay = largest if last == _HORIZON - 1 else response[last + 1] / response[last]
    return last + (math.log(0.5 / response[last]) / math.log(decay) if decay > 0 else 0.0)


@kernel
def _respond(coefficients: np.ndarray, out: np.ndarray) -> None:
    """Fill `out`, which holds zeros, with the autoregression's response to a unit shock."""
    out[0] = 1.0
    for t in range(1, len(out)):
        for lag in range(min(len(coefficients), t)):
            out[t] += coefficients[lag] * out[t - 1 - lag]
        if abs(out[t]) < 1e-100:  # subnormal numbers are slow
            out[t] = 0.0
