"""Boswijk and Klaassen's experiment, equations (15)-(16). The alternatives share their shocks."""

import math
from typing import NamedTuple

import numpy as np

from reroot.distributions.gamma import pvalues
from reroot.kernels.likelihood_ratio import Likelihood, phi1, standardise
from reroot.kernels.processes import autoregress, garch_errors
from reroot.simulation.experiments import Draws, Experiment, compact

LOCAL_C = ("0", "-5", "-10", "-15", "-20", "-25", "-30")
LIKELIHOODS = {
    "qlr_garch": Likelihood(garch=True, student=False),
    "qlr_t": Likelihood(garch=False, student=True),
    "lr": Likelihood(garch=True, student=True),
}
_LENGTH, _DAYS_IN_MONTH = 2000, 20
_ALPHA, _BETA, _NU = 0.07, 0.9, 5


class Draw(NamedTuple):
    """Names a test's "pvalue", "rho" or "converged", at a frequency and an alternative."""

    quantity: str
    test: str
    frequency: str
    c: str


def two_frequencies(rng: np.random.Generator, n: int) -> Draws:
    shocks = rng.standard_t(_NU, (n, _LENGTH + 1)) * math.sqrt((_NU - 2) / _NU)
    errors = garch_errors(shocks, _ALPHA, _BETA)
    draws: Draws = {}
    for c in LOCAL_C:
        daily = autoregress(errors, 1 + int(c) / _LENGTH)
        for frequency, y in (("low", daily[:, ::_DAYS_IN_MONTH]), ("high", daily)):
            problem = standardise(y, lags=0)
            results = {"phi1": (2 * phi1(problem), np.ones(n), np.ones(n, bool))}
            for test, likelihood in LIKELIHOODS.items():
                fits = likelihood.fit(problem)
                results[test] = fits.statistic, fits.rho, fits.converged
            for test, (statistic, rho, converged) in results.items():
                at = {"test": test, "frequency": frequency, "c": c}
                draws[Draw("pvalue", **at)] = compact(pvalues(statistic, rho))
                draws[Draw("rho", **at)] = compact(rho)
                draws[Draw("converged", **at)] = converged
    return draws


EXPERIMENTS = (Experiment("frequencies", two_frequencies, 10_000, chunk=25, seconds=85),)
