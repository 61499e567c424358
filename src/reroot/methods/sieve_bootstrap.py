"""The null law of a Dickey-Fuller type statistic, from the procedure run on resampled series."""

from dataclasses import replace

import numpy as np

from reroot.distributions.bootstrap import BootstrapLaw
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.sieve import Sieve
from reroot.kernels.unit_root import only
from reroot.methods.blocks import Data
from reroot.methods.resampling import Resampling


def sieve_law(
    resampling: Resampling, procedure: Procedure, statistic: str, data: Data, fit: Fit
) -> BootstrapLaw:
    """Each draw chooses its own lags and break date. `fit` is the procedure's fit to `data`."""
    orders = fit.orders.only()
    order = max(orders.lags, orders.x_lags, orders.leads, 1 if data.x else 0)
    sieve = Sieve.fit(
        procedure.model,
        data.y.values,
        data.covariates,
        order,
        own_order=own_order(orders.lags, len(data.y)),
        break_row=only(fit.breaks),
    )
    if statistic == "t":
        procedure = replace(procedure, estimator=None)

    def draw(rng: np.random.Generator, count: int) -> np.ndarray:
        again = procedure.run(*sieve.draw(rng, count))
        if statistic == "t":
            return again.t
        return np.where(again.regression.a_at_one > 0, again.z, np.nan)

    return resampling.law(draw, sieve.size, rejects_high=False)


def own_order(lags: int, length: int) -> int:
    """A sieve longer than the test's lags shows the draws what those lags leave out."""
    return max(min(2 * lags, length // 5), lags)
