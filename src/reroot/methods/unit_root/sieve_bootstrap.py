"""The null law of a Dickey-Fuller type statistic, from the procedure run on resampled series."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reroot.distributions.law import Law
from reroot.kernels.covariates import Midas
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.sieve import Resampled, Sieve
from reroot.kernels.unit_root import only
from reroot.methods.unit_root.estimation import Estimated
from reroot.methods.unit_root.seasons import Adjustment

_STANDARD_ERRORS = 3
_BIAS = 1.5  # in standard errors: the mean of the Dickey-Fuller t-ratio with a constant


@dataclass(frozen=True)
class _SeasonalSieve(Sieve):
    """Adjusts each draw for seasons, as the data were adjusted."""

    adjustment: Adjustment

    def draw(self, rng: np.random.Generator, count: int) -> Resampled:
        return self.adjustment.of_draws(super().draw(rng, count))


def sieve_of(estimated: Estimated, root: float = 1.0) -> Sieve:
    """Fit the sieve at the orders of a test's regression."""
    data, orders, rule = estimated.data, estimated.orders, estimated.procedure.lag_rule
    guarded = isinstance(rule, Criterion) and rule.name == "maic"
    sieve = Sieve.fit(
        estimated.test.model,
        data.y.values,
        data.covariates,
        max(*orders, 1 if data.x else 0),
        own_order=own_order(orders.lags, len(data.y)) if guarded else 0,
        break_row=only(estimated.fit.breaks),
        root=root,
    )
    if estimated.adjustment:
        return _SeasonalSieve(**vars(sieve), adjustment=estimated.adjustment)
    return sieve


def null_sieve(estimated: Estimated) -> Sieve:
    """Return a sieve that draws with a unit root, fitted at the nearest root that the data allow.

    A unit root imposed on a stationary series would pass its mean reversion to the lags, and so to
    the draws. The many lags of a higher-frequency covariate do that even near a unit root, so
    there the sieve is fitted at the estimate, less its bias.
    """
    fit = estimated.fit
    margin = _BIAS if isinstance(estimated.procedure.block, Midas) else _STANDARD_ERRORS
    nearest = 1 + min(fit.delta.item() + margin * fit.se.item(), 0)
    return replace(sieve_of(estimated, nearest).with_stable_changes(), root=1.0)


def sieve_law(
    estimated: Estimated, statistics: Callable[..., np.ndarray], *, rejects_high: bool = False
) -> Law:
    """Return the law of `statistics(y, x)` in the draws of the null sieve."""
    assert estimated.test.resampling
    sieve = null_sieve(estimated)

    def draw(rng: np.random.Generator, count: int) -> np.ndarray:
        return statistics(*sieve.draw(rng, count))

    return estimated.test.resampling.law(draw, sieve.size, rejects_high=rejects_high)


def own_order(lags: int, length: int) -> int:
    """Return the length of a sieve that shows the draws what MAIC's `lags` leave out.

    That guards against a negative moving average, as MAIC does, and costs power against distant
    alternatives, as MAIC does. So other rules, and given lags, keep their own order.
    """
    return max(min(3 * lags, length // 5), lags)
