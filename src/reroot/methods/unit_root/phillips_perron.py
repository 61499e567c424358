"""The Phillips-Perron test."""

import math
from dataclasses import replace
from functools import partial
from typing import Literal

from numpy.typing import ArrayLike

from reroot.kernels.phillips_perron import corrected
from reroot.methods.arguments import inputs, options
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.options import Missing, Trend
from reroot.methods.assumptions.unit_root import family_checks, moving_average
from reroot.methods.finishing import Draft, public
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.dickey_fuller import UnitRootResult, unit_root_result
from reroot.methods.unit_root.estimation import estimate, table_law
from reroot.methods.unit_root.lag_orders import LagOptions
from reroot.methods.unit_root.sieve_bootstrap import sieve_law
from reroot.methods.unit_root.specification import Test, checked_model


@public
def pp(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: int | Literal["auto"] = "auto",
    statistic: Literal["t", "z"] = "t",
    seasonal: bool = False,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[UnitRootResult]:
    """Phillips-Perron test: the Dickey-Fuller t-ratio, corrected by a long-run variance.

    The regression is Δy(t) = deterministic terms + δ·y(t−1) + e(t), with no lagged differences.
    The null is δ = 0.

    Parameters
    ----------
    y : Series or sequence
    lags : int or "auto"
        The bandwidth of the Bartlett kernel; by default 12·(T/100)^¼, rounded up.
    statistic : {"t", "z"}
        The corrected t-ratio Z(t), or the corrected n·δ, which is called Z(ρ) or Z(α).
    trend, seasonal, exclude, missing, asymptotic, bootstrap, seed
        As in `adf`.

    Returns
    -------
    Result
        With `delta`, `se` and `least_squares_root` too.

    References
    ----------
    Phillips and Perron (1988), in the form of Hamilton (1994), section 17.6.

    Examples
    --------
    >>> import numpy as np, reroot
    >>> walk = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> reroot.pp(walk).pvalue > 0.05, reroot.pp(np.diff(walk)).pvalue < 0.01
    (True, True)
    """
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    model, no_lags = checked_model(trend), LagOptions.checked(0)
    test = Test(
        "pp", model, no_lags, asymptotic, statistic, resampling=resampling, seasonal=seasonal
    )
    data = Data(inputs.univariate(y, missing, exclude))
    rows, n_terms = len(data.y) - 1, len(model.terms)
    bandwidth = math.ceil(12 * (len(data.y) / 100) ** 0.25) if lags == "auto" else lags
    if bandwidth >= rows:
        raise options.too_many_lags("lags", bandwidth, len(data.y), rows - 1)
    plain = estimate(test, data)
    augmented = estimate(replace(test, orders=LagOptions.checked("bic")), data)
    statistics = partial(corrected, n_terms=n_terms, bandwidth=bandwidth, statistic=statistic)

    if resampling:
        law = sieve_law(augmented, lambda y, _: statistics(plain.procedure.run(y)))
    else:
        law = table_law(test, plain.fit)
    title = "Phillips-Perron z test" if statistic == "z" else "Phillips-Perron test"
    result = replace(
        unit_root_result(plain, title, statistics(plain.fit).item(), law),
        lags=bandwidth,
        lag_rule="Schwert's bandwidth" if lags == "auto" else "given",
    )
    checks = family_checks(plain, result.pvalue, shocks=augmented.shocks)
    checks = checks.plus(moving_average=moving_average(plain, "Use adf, with its MAIC."))
    return Draft(result, checks.without(lags="the long-run variance takes the place of lags"))
