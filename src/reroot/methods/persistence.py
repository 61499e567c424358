"""How long a shock lasts: the half-life, with an interval that holds near a unit root."""

import math
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from reroot.errors import RerootError, option
from reroot.kernels import persistence
from reroot.kernels.compiler import plain
from reroot.kernels.linear import coefficient_table
from reroot.methods.arguments import inputs, options
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.observed import Observed
from reroot.methods.arguments.options import Lags, Missing, Trend
from reroot.methods.assumptions import covariates
from reroot.methods.assumptions.doubts import Caution, Checks
from reroot.methods.assumptions.unit_root import Evidence, family_checks
from reroot.methods.finishing import Draft, public
from reroot.methods.presentation.summaries import Summary
from reroot.methods.resampling import FEWEST_DRAWS, Resampling
from reroot.methods.results import in_plain_types
from reroot.methods.unit_root.blocks import Data
from reroot.methods.unit_root.estimation import Estimated, estimate
from reroot.methods.unit_root.lag_orders import LagOptions
from reroot.methods.unit_root.sieve_bootstrap import sieve_of
from reroot.methods.unit_root.specification import Test, checked_model

_MAX_X_LAGS = 5
# Dickey and Fuller's 5% values, which bound that t-ratio's however the shocks are correlated.
_FEEDBACK_T = {"n": 2.86, "c": 2.86, "ct": 3.41}
_MOST_EXPLOSIVE = 8  # T(ρ − 1); beyond it the t-ratio's law has settled, and draws would overflow
_STEP = 0.25  # of the grid, in standard errors of the root


@dataclass(frozen=True, kw_only=True, repr=False)
class HalfLife:
    """Half-lives are in periods of y, and infinite where the root is 1 or more.

    Attributes
    ----------
    estimate, lower, upper : float
        The median-unbiased half-life, and its interval at `level`.
    root, root_lower, root_upper : float
        The same for the sum of the autoregressive coefficients. They may exceed 1.
    """

    name: str
    estimate: float
    lower: float
    upper: float
    root: float
    root_lower: float
    root_upper: float
    least_squares_root: float
    level: float
    bootstrap: int
    lags: int
    lag_rule: str
    covariates: tuple[str, ...]
    deterministic: str
    frequency: str
    start: str
    end: str
    nobs: int
    interpolated: int
    excluded: tuple[tuple[Any, Any], ...] = ()
    exclusion: str = ""
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Return the result in plain types. JSON has no infinity, so that is None."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        finite = {key: None if value == math.inf else value for key, value in values.items()}
        return in_plain_types({"method": "half_life", **finite})

    def summary(self) -> Summary:
        interval = f"{100 * self.level:g}% interval"
        half_life, lower, upper = (
            f"{value:.3g}" if value < 100 else f"{value:,.0f}".replace("inf", "∞")
            for value in (self.estimate, self.lower, self.upper)
        )
        roots = f"{self.root:.4f}, {interval} {self.root_lower:.4f} to {self.root_upper:.4f}"
        sample = f"{self.start} to {self.end}, {self.frequency}, {self.nobs} rows in the regression"
        lines = [
            ("Half-life", f"{half_life} periods, {interval} {lower} to {upper}"),
            ("Root", f"{roots} (least squares: {self.least_squares_root:.4f})"),
            ("Unit root", "not rejected" if self.root_upper >= 1 else "rejected"),
            ("Method", f"median-unbiased, by a grid bootstrap of {self.bootstrap:,} draws"),
            ("Lags", f"{self.lags} ({self.lag_rule})"),
            ("Covariates", ", ".join(self.covariates)),
            ("Deterministic", self.deterministic),
            ("Sample", sample + f", {self.interpolated} interpolated" * bool(self.interpolated)),
            ("Excluded", self.exclusion),
            *(("Warning", warning) for warning in self.warnings),
        ]
        return Summary(f"Half-life of {self.name}", [line for line in lines if line[1]])

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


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
    """Median-unbiased half-life of a shock to y, with a grid-bootstrap interval.

    The half-life is the time after which the response to a unit shock stays below one half. For
    an AR(1) with root ρ that is ln ½ / ln ρ. For an AR(p), ρ is the sum of the coefficients, and
    the response is that of the best fit with this sum. The interval holds the roots that the ADF
    test does not reject or, with covariates, the CADF test.

    Parameters
    ----------
    y : Series or sequence
    x : Series, DataFrame or array, optional
        Stationary covariates, which shorten the interval. The response holds them fixed, so they
        must not react to the level of y.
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
    model = checked_model(trend, None, False)
    tail = (1 - options.share("level", level, 0.5, 1.0, usual=0.9)) / 2
    resampling = Resampling.checked(bootstrap, seed)
    if resampling is None or tail * (bootstrap + 1) < 1:
        raise RerootError(
            option("bootstrap", bootstrap) + " is too few for " + option("level", level) + ".",
            f"Give {max(math.ceil(1 / tail), FEWEST_DRAWS)} or more.",
        )
    x_lags = 0 if x is None else None if isinstance(lags, str) else lags
    orders = LagOptions.checked(lags, None, x_lags, _MAX_X_LAGS)
    test = Test("half_life", model, orders, resampling=resampling, seasonal=seasonal)
    if x is None:
        data = Data(inputs.univariate(y, missing, exclude))
    else:
        data = Data.aligned(*inputs.with_covariates(y, x, missing, exclude))
    found = estimate(test, data)
    rule, (order, x_order, _) = found.plan.text, found.orders
    if data.x:
        # The draws come from a vector autoregression, and the regression must nest it.
        order = max(order, x_order, 1)
        rule += "; one order of at least 1 serves y and the covariates"
    found = estimate(replace(test, orders=LagOptions.checked(order, None, order)), data)

    grid = _grid(found, tail)
    sieves = [sieve_of(found, min(root, 1 + _MOST_EXPLOSIVE / len(data.y))) for root in grid]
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
            f"The root of {data.y.name} is so uncertain that its interval holds explosive cycles.",
            "Use a longer sample, or fewer " + option("lags") + ".",
        )

    def at(root: float) -> float:
        factor, n_terms = found.fit.regression.factor, len(model.terms)
        return persistence.half_life(persistence.autoregression(factor, n_terms, order, root))

    # With lags, the half-life need not rise with the root.
    inside = grid[(root_lower < grid) & (grid < root_upper)]
    lives = [at(each) for each in (root, root_lower, root_upper, *inside)]
    result = HalfLife(
        name=data.y.name,
        estimate=lives[0],
        lower=min(lives),
        upper=max(lives),
        root=root,
        root_lower=root_lower,
        root_upper=root_upper,
        least_squares_root=1 + found.fit.delta.item(),
        level=float(level),
        bootstrap=resampling.draws,
        lags=order,
        lag_rule=rule,
        covariates=tuple(each.name for each in data.x),
        deterministic=test.trend_in_words,
        frequency=data.y.timeline.frequency,
        start=data.y.text(0),
        end=data.y.text(-1),
        nobs=len(found.regression.residuals),
        interpolated=data.y.interpolated,
        excluded=data.y.excluded,
        exclusion=data.y.exclusion_in_words(),
    )
    return Draft(result, _checks(found))


def _checks(found: Estimated) -> Checks:
    model = found.procedure.model

    def covariate() -> list[Caution]:
        stationarity = partial(covariates.stationarity, model=model, has_x_trend=False)
        return [text for x in found.data.x for text in stationarity(x)]

    def feedback() -> list[Caution]:
        return [text for x in found.data.x for text in _feedback(found, x)]

    checks = family_checks(Evidence(found)).without(x_lags="one order serves y and the covariates")
    return checks.plus(covariate=covariate, feedback=feedback)


def _feedback(found: Estimated, x: Observed) -> list[Caution]:
    """Regress x on the last level of y. A response that holds x fixed misses that path back."""
    y, trend = found.data.y, found.procedure.model.trend
    rows = np.arange(found.orders.lags + 1, len(y))
    pasts = x.values, np.diff(y.values, prepend=y.values[0])
    terms = [np.ones(len(rows)), *[rows] * (trend == "ct"), y.values[rows - 1]]
    level = len(terms) - 1
    terms += [past[rows - lag] for past in pasts for lag in range(1, found.orders.lags + 1)]
    factor = np.asarray(np.linalg.qr(np.column_stack([*terms, x.values[rows]]), mode="r")).T
    coefficient, error = coefficient_table(plain(factor), len(rows))[:, level]
    if not abs(coefficient) > _FEEDBACK_T[trend] * error:
        return []
    return [
        Caution(
            f"The covariate {x.name} reacts to the level of {y.name} "
            f"(t = {coefficient / error:.1f}), so holding it fixed distorts the half-life.",
            "Leave it out.",
        )
    ]


def _grid(found: Estimated, tail: float) -> np.ndarray:
    """Cover the roots whose t-ratio could be accepted. Near 1 its law lies well below zero."""
    normal = -ndtri(tail)
    steps = np.arange(-normal - 1.5, normal + 3.5, _STEP)
    roots = 1 + found.fit.delta + found.fit.se * steps
    return np.union1d(roots, [1.0] if roots[0] < 1 < roots[-1] else [])
