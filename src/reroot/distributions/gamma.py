"""The Gamma approximation to the law of the likelihood ratio (Boswijk and Klaassen 2004, (13))."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import gammaincc, gammainccinv

from reroot.distributions.dickey_fuller import TABLES, Family, QuantileLaw, law
from reroot.kernels.unit_root import Model

F_STATISTICS = {"c": "phi1", "ct": "phi3"}  # Dickey and Fuller's names, by trend


@dataclass(frozen=True)
class GammaLaw:
    """A Gamma law, for a test that rejects for high statistics."""

    shape: float
    scale: float

    def pvalue(self, statistic: float) -> float:
        return float(gammaincc(self.shape, max(statistic, 0.0) / self.scale))

    def critical_value(self, level: float) -> float:
        return float(gammainccinv(self.shape, level) * self.scale)


def likelihood_ratio_law(rho: float, trend: str = "c") -> GammaLaw:
    """Return the limit law of the joint test, at the correlation ρ of errors and scores."""
    return GammaLaw(*_shape_and_scale(rho, trend))


def signed_root_law(rho: float, trend: str = "c") -> QuantileLaw:
    """Return the limit law of the signed root for γ, which is that of Hansen's (1995) t-ratio."""
    return law(Family(Model(trend, "c")), "t", rho**2)


def pvalues(statistics: np.ndarray, rho: np.ndarray) -> np.ndarray:
    """Return the p-value of each likelihood ratio at its own ρ."""
    shape, scale = _shape_and_scale(rho, "c")
    return gammaincc(shape, np.maximum(statistics, 0.0) / scale)


def _shape_and_scale(rho: Any, trend: str) -> tuple[Any, Any]:
    """Return the Gamma law's parameters that match the limit's mean and variance.

    Given W, the limit is (1 − ρ²) times a noncentral χ²(2).
    """
    mean_q, variance_q = _moments(trend)
    signal, noise = rho**2, 1 - rho**2
    mean = signal * mean_q + 2 * noise
    variance = signal**2 * variance_q + 4 * signal * noise * mean_q + 4 * noise**2
    return mean**2 / variance, variance / mean


def phi1_law(trend: str = "c") -> GammaLaw:
    """Return the limit law of Φ₁, or of Φ₃. Twice either is the likelihood ratio at ρ = 1."""
    doubled = likelihood_ratio_law(1.0, trend)
    return GammaLaw(doubled.shape, doubled.scale / 2)


def moments_path(trend: str) -> Path:
    return TABLES / f"{F_STATISTICS[trend]}_moments.csv"


@cache
def _moments(trend: str) -> np.ndarray:
    """Return the simulated mean and variance of the limit (4), or of its analogue with a trend."""
    return np.loadtxt(moments_path(trend), delimiter=",")
