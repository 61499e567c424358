"""Bootstrap laws of the likelihood-ratio tests. Each draw chooses its own lags."""

from collections.abc import Callable

import numpy as np

from reroot.distributions.bootstrap import BootstrapLaw
from reroot.distributions.law import Law
from reroot.kernels.likelihood_ratio import Fitted, Likelihood, Problem, phi1, standardise
from reroot.kernels.procedure import Procedure
from reroot.kernels.processes import garch_errors, recolour
from reroot.kernels.sieve import LARGEST_ROOT
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.estimation import Estimated
from reroot.methods.unit_root.sieve_bootstrap import sieve_law


def phi1_law(linear: Estimated) -> Law:
    """Return the law of Φ₁ or Φ₃ under the sieve of the Dickey-Fuller tests."""
    return sieve_law(
        linear, lambda y, _: _at_own_lags(phi1, linear.procedure, y), rejects_high=True
    )


def garch_laws(
    resampling: Resampling, likelihood: Likelihood, linear: Estimated, null: Fitted
) -> tuple[Law, Law]:
    """Return the null laws of the joint statistic, and of the signed root for γ.

    The fit under the null is rebuilt from its shocks, less their mean, drawn with replacement.
    Random signs would lose the shocks' skewness, which the t likelihood takes for an intercept.
    """
    shocks = null.shocks - null.shocks.mean()
    shocks /= max(shocks.std(), 1.0)  # more than the model's variance could make the draws explode
    # With a trend the null has a drift too. The statistics do not depend on it.
    coefficients, length = _stable(null.coefficients[: linear.orders.lags]), len(linear.data.y)

    def statistics(problem: Problem) -> np.ndarray:
        fits = likelihood.fit(problem)
        return np.array([fits.statistic, likelihood.signed_roots(problem, fits)])

    def draw(rng: np.random.Generator, count: int) -> np.ndarray:
        drawn = shocks[rng.integers(len(shocks), size=(count, length))]
        errors = garch_errors(drawn, null.alpha, null.beta, null.omega)
        return _at_own_lags(statistics, linear.procedure, recolour(errors, coefficients).cumsum(1))

    ratios, roots = resampling.statistics(draw, length)
    return BootstrapLaw(ratios, rejects_high=True), BootstrapLaw(roots, rejects_high=False)


def _stable(coefficients: np.ndarray) -> np.ndarray:
    """Shrink an autoregression's roots, if the largest would let the draws explode."""
    largest = np.abs(np.roots([1, *-coefficients])).max(initial=LARGEST_ROOT)
    return coefficients * (LARGEST_ROOT / largest) ** np.arange(1, len(coefficients) + 1)


def _at_own_lags(
    statistics: Callable[[Problem], np.ndarray], procedure: Procedure, y: np.ndarray
) -> np.ndarray:
    """Return the draws' statistics along the last axis, ordered by their lags."""
    lags = np.broadcast_to(procedure.lag_rule.choose(procedure.model, y, (), 0).lags, len(y))
    trend = procedure.model.trend
    groups = [statistics(standardise(y[lags == p], int(p), trend)) for p in np.unique(lags)]
    return np.concatenate(groups, axis=-1)
