"""The unit-root tests of Zivot and Andrews and of Perron, with the break in the regression."""

from dataclasses import replace
from typing import Any, Literal

from numpy.typing import ArrayLike

from reroot.kernels.unit_root import TRIM, Model
from reroot.methods.arguments import inputs
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.options import Lags, Missing
from reroot.methods.assumptions import breaks
from reroot.methods.assumptions.unit_root import family_checks
from reroot.methods.finishing import Draft, public
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.break_search import BreakSearch
from reroot.methods.unit_root.dickey_fuller import UnitRootResult, unit_root_result
from reroot.methods.unit_root.lag_orders import LagOptions
from reroot.methods.unit_root.sieve_bootstrap import sieve_law
from reroot.methods.unit_root.specification import Test, check_search


@public
def zivot_andrews(
    y: ArrayLike,
    *,
    model: Literal["A", "B", "C"] = "C",
    lags: Lags = "t-stat",
    max_lags: int | None = None,
    break_date: Any = None,
    trim: float = TRIM,
    seasonal: bool = False,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[UnitRootResult]:
    """Zivot and Andrews' unit-root test against a broken trend, or with a known date Perron's.

    The regression is Δy(t) = constant + trend + break terms + δ·y(t−1) + lagged differences + e(t).
    The statistic is the least t-ratio of δ over the break dates. The null is δ = 0 and no break.
    With a known date the null may have the break too, and models A and C gain a dummy for the
    first period of the new regime.

    Parameters
    ----------
    y : Series or sequence
    model : {"A", "B", "C"}
        A break in the level, the slope, or both. There is always a trend.
    lags, max_lags
        As in `adf`. A criterion chooses the lags at each date.
    break_date, trim
        As in `cadf_break`. The papers name the period before ours, the last of the old regime.
    seasonal, exclude, missing, asymptotic, bootstrap, seed
        As in `adf`.

    Returns
    -------
    Result
        With `break_date`, `delta`, `se` and `least_squares_root` too.

    References
    ----------
    Zivot and Andrews (1992), and Perron (1989).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> y = np.random.default_rng(0).standard_normal(100) + 3 * (np.arange(100) >= 60)
    >>> result = reroot.zivot_andrews(y, model="A", lags=0)
    >>> int(result.break_date), result.pvalue < 0.01
    (60, True)
    """
    check_search(break_date, trim)
    test = Test(
        "zivot_andrews",
        Model("ct", "c", break_model=model),
        LagOptions.checked(lags, max_lags),
        asymptotic,
        resampling=Resampling.checked(bootstrap, seed, asymptotic),
        trim=trim,
        seasonal=seasonal,
    )
    series = inputs.univariate(y, missing, exclude)
    if break_date is not None:
        test = replace(test, break_row=series.row_of_break(break_date))
    search = BreakSearch.planned(test, series)
    estimated = search.estimate(series)

    if test.resampling:
        law = sieve_law(estimated, lambda y, _: search.run(y).least())
    else:
        law = search.table_law()
    title = "Zivot-Andrews test" if break_date is None else "Perron test"
    result = unit_root_result(estimated, title, estimated.fit.t.item(), law)
    checks = family_checks(estimated, result.pvalue).plus(
        approximation=[] if test.resampling else breaks.beyond_the_table(search),
        dating=breaks.jump_under_the_null(search, estimated, result),
    )
    checks = checks.without(criterion="each lag rule has its own null law")
    return Draft(result, checks, None if test.resampling or seasonal else search.on_batch)
