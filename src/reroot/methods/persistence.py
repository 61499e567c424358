"""Estimate how long a shock lasts: the half-life, with an interval that holds near a unit root."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from reroot.errors import RerootError, option
from reroot.kernels import persistence
from reroot.methods.arguments import inputs, options
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.options import Lags, Missing, Trend
from reroot.methods.assumptions.persistence import half_life_checks
from reroot.methods.finishing import Draft, public
from reroot.methods.persistence_results import HalfLife
from reroot.methods.resampling import FEWEST_DRAWS, Resampling
from reroot.methods.unit_root.estimation import Estimated, estimate
from reroot.methods.unit_root.lag_orders import LagOptions
from reroot.methods.unit_root.sieve_bootstrap import sieve_of
from reroot.methods.unit_root.specification import Test, checked_model

_MAX_X_LAGS = 5
_MOST_EXPLOSIVE = 8  # T(ρ − 1); beyond it the t-ratio's law has settled, and draws would overflow
_STEP = 0.25  # of the grid, in standard errors of the root


@public
def half_life(
    y: ArrayLike,
    x: ArrayLike | None = None,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    level: float = 0.90,
    seasonal: bool = False,
    exclude: Exclude = None,
    missing: Missing = "raise",
    bootstrap: int = 499,
    seed: int = 0,
) -> Draft[HalfLife]:
    """Estimate the half-life of a shock to y without median bias, and give its interval.

    The regression is Δy(t) = d(t) + (ρ − 1)·y(t−1) + Σ a(j)·Δy(t−j) + e(t), where d(t) holds the
    deterministic terms. Covariates add their present and past values.

    The half-life is the time after which the response to a unit shock stays below one half. For
    an AR(1) with root ρ that is ln ½ / ln ρ. For an AR(p), ρ is the sum of the coefficients, and
    the response is that of the best fit with this sum. The interval holds the roots that the ADF
    test does not reject or, with covariates, the CADF test.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array, optional
        Stationary covariates, which shorten the interval. The response holds them fixed, so they
        must not react to y. The result also has the half-life `without_covariates`.
    trend : {"n", "c", "ct"}
        No deterministic terms, a constant, or a constant and a trend.
    lags : int or {"maic", "aic", "bic", "hqic", "t-stat"}
        The count of lagged differences, or the criterion that chooses it.
    level : float
        The interval's coverage.
    seasonal : bool
        Remove a fixed pattern of months or quarters first.
    exclude : pair of dates, or a list of pairs
        The first and last date of an episode to bridge by a straight line, as 2020-03..2022-02.
    missing : {"raise", "interpolate", "skip"}
        What to do about absent dates inside the sample.
    bootstrap : int
        The draws at each root of the grid.
    seed : int
        The seed of the bootstrap's draws.

    Returns
    -------
    HalfLife

    References
    ----------
    Hansen (1999). With covariates, the idea of Elliott and Pesavento (2006).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> reroot.half_life(np.random.default_rng(0).standard_normal(200).cumsum()).upper
    inf
    """
    level = options.share("level", level, 0.5, 1.0, usual=0.9)
    tail = (1 - level) / 2
    resampling = Resampling.checked(bootstrap, seed)
    if resampling is None or tail * (bootstrap + 1) < 1:
        raise RerootError(
            option("bootstrap", bootstrap) + " is too few for " + option("level", level) + ".",
            f"Give {max(math.ceil(1 / tail), FEWEST_DRAWS)} or more.",
        )
    x_lags = 0 if x is None else None if isinstance(lags, str) else lags
    orders = LagOptions.checked(lags, None, x_lags, _MAX_X_LAGS)
    test = Test("half_life", checked_model(trend), orders, resampling=resampling, seasonal=seasonal)
    if x is None:
        data = Data(inputs.univariate(y, missing, exclude))
    else:
        data = inputs.with_covariates(y, x, missing, exclude)
    draft = _draft(test, data, resampling, level)
    if x is None:
        return draft
    alone = _draft(replace(test, orders=LagOptions.checked(lags)), Data(data.y), resampling, level)
    return replace(draft, result=replace(draft.result, without_covariates=alone.result))


class _Roots(NamedTuple):
    """The estimate and interval, the points of the grid inside that, and a unit root's p-value."""

    estimate: float
    lower: float
    upper: float
    inside: np.ndarray
    pvalue: float


def _draft(test: Test, data: Data, resampling: Resampling, level: float) -> Draft[HalfLife]:
    chosen = estimate(test, data)
    rule, (order, x_order, _) = chosen.plan.text, chosen.orders
    if data.x:
        # The draws come from a vector autoregression, and the regression must nest it.
        order = max(order, x_order, 1)
        rule += "; one order of at least 1 serves y and the covariates"
    found = estimate(replace(test, orders=LagOptions.checked(order, None, order)), data)
    tail = (1 - level) / 2
    roots = _grid_bootstrap(found, resampling, tail)

    def half_life_at(root: float) -> float:
        factor, n_terms = found.fit.regression.factor, len(test.model.terms)
        return persistence.half_life(persistence.autoregression(factor, n_terms, order, root))

    # With lags, the half-life need not rise with the root.
    lives = [
        half_life_at(root) for root in (roots.estimate, roots.lower, roots.upper, *roots.inside)
    ]
    result = HalfLife(
        name=data.y.name,
        estimate=lives[0],
        lower=min(lives),
        upper=max(lives),
        root=roots.estimate,
        root_lower=roots.lower,
        root_upper=roots.upper,
        least_squares_root=1 + found.fit.delta.item(),
        level=level,
        bootstrap=resampling.draws,
        lags=order,
        lag_rule=rule,
        covariates=tuple(each.name for each in data.x),
        deterministic=test.terms_in_words,
        frequency=data.y.timeline.frequency,
        start=data.y.text(0),
        end=data.y.text(-1),
        nobs=len(found.regression.residuals),
        interpolated=data.y.interpolated,
        excluded=data.y.excluded,
        exclusion=data.y.exclusion_in_words(),
    )
    return Draft(result, half_life_checks(found, chosen.procedure.lag_rule, roots.pvalue, tail))


def _grid_bootstrap(found: Estimated, resampling: Resampling, tail: float) -> _Roots:
    """Find the roots at which the observed t-ratio is the draws' median, or a `tail` quantile."""
    grid, y = _grid(found, tail), found.data.y
    drawn_roots = np.minimum(grid, 1 + _MOST_EXPLOSIVE / len(y))
    sieves = [persistence.stable(sieve_of(found, root)) for root in drawn_roots]
    draw = partial(persistence.t_ratios, replace(found.procedure, estimator=None), sieves)
    drawn = resampling.statistics(draw, sieves[0].size)
    observed = (1 + found.fit.delta - grid) / found.fit.se
    lower, middle, upper = (
        persistence.crossings(grid, observed - quantile)
        for quantile in np.nanquantile(drawn, [1 - tail, 0.5, tail], axis=1, method="weibull")
    )
    root, root_lower, root_upper = float(np.median(middle)), lower.item(0), upper.item(-1)
    if not math.isfinite(root + root_lower + root_upper):
        raise RerootError(
            f"The root of {y.name} is so uncertain that its interval holds explosive cycles.",
            "Use a longer sample, or fewer " + option("lags") + ".",
        )
    unit = np.abs(grid - 1).argmin()  # where the grid ends short of 1, the p-value is near 0 or 1
    pvalue = float(np.mean(drawn[unit] <= found.fit.t))
    inside = grid[(root_lower < grid) & (grid < root_upper)]
    return _Roots(root, root_lower, root_upper, inside, pvalue)


def _grid(found: Estimated, tail: float) -> np.ndarray:
    """Return roots that cover all that could be accepted. Near 1 the t-ratio lies well below 0."""
    normal = -ndtri(tail)
    steps = np.arange(-normal - 1.5, normal + 3.5, _STEP)
    roots = 1 + found.fit.delta + found.fit.se * steps
    return np.union1d(roots, [1.0] if roots[0] < 1 < roots[-1] else [])
