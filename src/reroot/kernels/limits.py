"""Limit laws of the Dickey-Fuller type tests, as functionals of discretised Brownian motions.

Let J be the detrended Ornstein-Uhlenbeck process driven by W, and let the covariate's shock be
R·dW + ρ·dZ with R² = 1 − ρ². Hansen's Theorem 3 and Fossati's Theorems 1-2 both reduce to the
regression on J of dJ less R times the detrended shock, so four integrals serve every ρ².
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reroot.kernels.breaks import find_breaks
from reroot.kernels.detrending import SLOPE_CHANGE, TREND, TREND_TERMS, detrend
from reroot.kernels.processes import autoregress
from reroot.kernels.unit_root import TRIM, Counts, Model


class Functionals(NamedTuple):
    """The integrals ∫J·dJ, ∫J·dW, ∫J·dZ and ∫J², with a value for each draw."""

    j_dj: np.ndarray
    j_dw: np.ndarray
    j_dz: np.ndarray
    j_squared: np.ndarray

    def coefficient(self, rho2: float) -> np.ndarray:
        """Return the limit of T·δ̂."""
        explained = (1 - rho2) * self.j_dw + np.sqrt(rho2 * (1 - rho2)) * self.j_dz
        return (self.j_dj - explained) / self.j_squared

    def z(self, rho2: float) -> np.ndarray:
        return self.coefficient(rho2) / np.sqrt(rho2)

    def t(self, rho2: float) -> np.ndarray:
        return self.z(rho2) * np.sqrt(self.j_squared)


def functionals(
    model: Model, shocks: np.ndarray, c: float = 0.0, fraction: float | None = None
) -> Functionals:
    """Integrate over standard normal `shocks` (2, draws, steps), for the root 1 + c/T.

    A break in the slope lies at `fraction` of the sample, or is estimated.
    """
    return next(functionals_each([model], shocks, c, fraction))


def functionals_each(
    models: Iterable[Model], shocks: np.ndarray, c: float = 0.0, fraction: float | None = None
) -> Iterator[Functionals]:
    """Integrate for several models. They share the path, and its detrending where they can."""
    steps = shocks.shape[2]
    raw = autoregress(shocks[0], 1 + c / steps)
    gls_paths: dict[Model, np.ndarray] = {}
    for model in models:
        # Detrending is a symmetric projection, so it may act on J in place of the shocks.
        if model.gls:
            if (for_y := replace(model, x_trend="n")) not in gls_paths:
                gls_paths[for_y] = _gls_limit(model, raw, fraction)
            path = gls_paths[for_y]
            level, against_x = path[:, :-1], _less_trend(path[:, :-1], model.x_trend)
        else:
            path = raw
            level = against_x = _less_trend(path[:, :-1], model.trend)
        j_squared = np.vecdot(level, level)
        yield Functionals(
            j_dj=(np.vecdot(level, path[:, 1:]) - j_squared) / steps,
            j_dw=np.vecdot(against_x, shocks[0, :, 1:]) / steps,
            j_dz=np.vecdot(against_x, shocks[1, :, 1:]) / steps,
            j_squared=j_squared / steps**2,
        )


def _less_trend(level: np.ndarray, trend: str) -> np.ndarray:
    return level if trend == "n" else detrend(level, TREND_TERMS[trend])


def _gls_limit(model: Model, path: np.ndarray, fraction: float | None) -> np.ndarray:
    """Return the path detrended by GLS.

    A constant and a level shift vanish in the limit (Fossati's Remarks 2-3). But the least sum of
    squares is drawn to the largest shocks, so there the level shift still moves the date.
    """
    steps = path.shape[1]
    root = model.root(steps)
    if model.break_model not in ("B", "C"):
        return detrend(path, (TREND,) if model.trend == "ct" else (), root)
    breaks: Counts
    if fraction is not None:
        breaks = round(fraction * steps)
    elif model.dating == "ssr":
        breaks = find_breaks(path, (TREND,), model.break_model, root, TRIM, model.dating)
    else:
        breaks = find_breaks(path, (TREND,), "B", root, TRIM)
    return detrend(path, (TREND, SLOPE_CHANGE), root, breaks)
