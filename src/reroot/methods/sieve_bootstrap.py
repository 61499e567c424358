"""The null law of a Dickey-Fuller type statistic, from the procedure run on resampled series."""

from dataclasses import replace

import numpy as np

from reroot.distributions.bootstrap import BootstrapLaw
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.sieve import Sieve
from reroot.kernels.unit_root import only
from reroot.methods.estimation import Estimated
from reroot.methods.resampling import Resampling


def sieve_of(estimated: Estimated, root: float = 1.0) -> Sieve:
    """Fit the sieve at the orders of a test's regression."""
    data, orders, rule = estimated.data, estimated.orders, estimated.procedure.lag_rule
    guarded = isinstance(rule, Criterion) and rule.name == "maic"
    return Sieve.fit(
        estimated.procedure.model,
        data.y.values,
        data.covariates,
        max(*orders, 1 if data.x else 0),
        own_order=own_order(orders.lags, len(data.y)) if guarded else 0,
        break_row=only(estimated.fit.breaks),
        root=root,
    )


def sieve_law(resampling: Resampling, estimated: Estimated, statistic: str) -> BootstrapLaw:
    """Each draw chooses its own lags and break date."""
    sieve, procedure = sieve_of(estimated), estimated.procedure
    if statistic == "t":
        procedure = replace(procedure, estimator=None)

    def draw(rng: np.random.Generator, count: int) -> np.ndarray:
        again = procedure.run(*sieve.draw(rng, count))
        if statistic == "t":
            return again.t
        return np.where(again.regression.a_at_one > 0, again.z, np.nan)

    return resampling.law(draw, sieve.size, rejects_high=False)


def own_order(lags: int, length: int) -> int:
    """Return the length of a sieve that shows the draws what MAIC's `lags` leave out.

    That guards against a negative moving average, as MAIC does, and costs power against distant
    alternatives, as MAIC does. So other rules, and given lags, keep their own order.
    """
    return max(min(3 * lags, length // 5), lags)
