"""The Gamma approximation to the law of the likelihood ratio (Boswijk and Klaassen 2004, (13))."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.special import gammaincc, gammainccinv

from reroot.distributions.dickey_fuller import TABLES, Family, QuantileLaw, law
from reroot.kernels.unit_root import Model

MOMENTS = TABLES / "phi1_moments.csv"


@dataclass(frozen=True)
class GammaLaw:
    shape: float
    scale: float

    def pvalue(self, statistic: float) -> float:
        return float(gammaincc(self.shape, max(statistic, 0.0) / self.scale))

    def critical_value(self, level: float) -> float:
        return float(gammainccinv(self.shape, level) * self.scale)


def likelihood_ratio_law(rho: float) -> GammaLaw:
    return GammaLaw(*_shape_and_scale(rho))


def signed_root_law(rho: float) -> QuantileLaw:
    """With m free, the signed root for γ has the limit of Hansen's (1995) demeaned t-ratio."""
    return law(Family(Model("c", "c")), "t", rho**2)


def pvalues(statistics: np.ndarray, rho: np.ndarray) -> np.ndarray:
    """Return the p-value of each likelihood ratio at its own ρ."""
    shape, scale = _shape_and_scale(rho)
    return gammaincc(shape, np.maximum(statistics, 0.0) / scale)


def _shape_and_scale(rho: Any) -> tuple[Any, Any]:
    """Match the limit's moments. Given W it is (1 − ρ²) times a noncentral χ²(2)."""
    mean_q, variance_q = _moments()
    signal, noise = rho**2, 1 - rho**2
    mean = signal * mean_q + 2 * noise
    variance = signal**2 * variance_q + 4 * signal * noise * mean_q + 4 * noise**2
    return mean**2 / variance, variance / mean


def phi1_law() -> GammaLaw:
    """2Φ₁ has the law of the likelihood ratio at ρ = 1."""
    doubled = likelihood_ratio_law(1.0)
    return GammaLaw(doubled.shape, doubled.scale / 2)


@cache
def _moments() -> np.ndarray:
    """The simulated mean and variance of the limit (4)."""
    return np.loadtxt(MOMENTS, delimiter=",")
