"""Hansen's (1999) grid bootstrap for an autoregressive root, and the half-life at a root."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.procedure import Procedure
from reroot.kernels.sieve import LARGEST_ROOT, Sieve

_HORIZON = 20_000  # beyond it the response decays at the largest root alone
_ROUNDING = 1e-12


def stable(sieve: Sieve) -> Sieve:
    """Return the sieve, or one near it whose draws grow no faster than its `root` implies.

    The lags of a series that was differenced too often are stable only together with their own
    root, so they are left alone where the whole is stable. Elsewhere the coefficients shrink. That
    moves only a root far below 1, where the t-ratio is close to normal at any root.
    """
    if sieve.root < 1 and _largest_root(sieve) < 1:
        return sieve
    sieve = sieve.with_stable_changes()
    while sieve.root < 1 and (largest := _largest_root(sieve)) > 1 + _ROUNDING:
        scale = LARGEST_ROOT / largest
        system = sieve.system._replace(weights=scale * sieve.system.weights)
        sieve = replace(sieve, system=system, root=scale * sieve.root)
    return sieve


def _largest_root(sieve: Sieve) -> float:
    """Return the largest root of the autoregression for y and the covariates, at one frequency."""
    weights = sieve.system.weights
    count, _, lags = weights.shape
    in_levels = np.pad(weights, ((0, 0), (0, 0), (0, 1)))
    in_levels[:, 0, 1:] -= weights[:, 0]
    in_levels[0, 0, 0] += sieve.root
    companion = np.eye(count * (lags + 1), k=-count)
    companion[:count] = in_levels.transpose(0, 2, 1).reshape(count, -1)
    return float(np.abs(np.linalg.eigvals(companion)).max())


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
    if max(largest, coefficients.sum()) >= 1 - _ROUNDING:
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
