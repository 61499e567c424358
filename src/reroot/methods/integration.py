"""Find the order of integration of many series, by testing downward (Dickey and Pantula 1987)."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.methods.arguments import columns, inputs, options
from reroot.methods.arguments.columns import Column
from reroot.methods.arguments.exclusion import Exclude, windows_of
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.observed import Observed
from reroot.methods.arguments.options import Missing
from reroot.methods.assumptions import orders
from reroot.methods.assumptions.doubts import Checks
from reroot.methods.assumptions.features import Features
from reroot.methods.assumptions.orders import Doubt
from reroot.methods.assumptions.series import MODERATE_THETA, STRONG_THETA, negative_moving_average
from reroot.methods.finishing import Draft, public, quietly, unchecked
from reroot.methods.integration_results import DECIDING, Battery, Examined, IntegrationOrders
from reroot.methods.resampling import Resampling
from reroot.methods.results import Result
from reroot.methods.stationarity.locally_best import kpss
from reroot.methods.unit_root.augmented import adf
from reroot.methods.unit_root.phillips_perron import pp
from reroot.methods.unit_root.seasons import Adjustment

_HIGHEST_ORDER = 3


@public
def integration_order(
    data: Any,
    *,
    trend: Literal["c", "ct", "auto"] = "c",
    seasonal: bool | Literal["auto"] = False,
    max_order: int = 2,
    level: float = 0.05,
    exclude: Exclude = None,
    missing: Missing = "raise",
    bootstrap: int = 1999,
    seed: int = 0,
) -> Draft[IntegrationOrders]:
    """Find how often each series must be differenced, and tabulate four tests of it.

    The ADF test decides. It starts from the highest difference and goes down for as long as it
    rejects a unit root. Its lags are chosen by BIC, since MAIC often fails on white noise. Where
    the errors look like a strong negative moving average, MAIC's lags must confirm an order of 0.

    Parameters
    ----------
    data : DataFrame, list of Series, or one series
    trend : {"c", "ct", "auto"}
        A constant, or a constant and a trend, in levels; "auto" gives a trend to each series that
        rises or falls. Differences have a constant.
    seasonal : bool or "auto"
        Remove a fixed pattern of months or quarters first; "auto" does so for each series that
        shows one.
    max_order : int
        The highest order that is thought possible.
    level : float
        The significance level of each test.
    exclude : pair of dates, or a list of pairs
        The first and last date of an episode to bridge by a straight line, as 2020-03..2022-02.
    missing : {"raise", "interpolate", "skip"}
        What to do about absent dates inside a series.
    bootstrap : int
        The draws behind each p-value; 0 takes p-values from the tables.
    seed : int
        The seed of the bootstrap's draws.

    Returns
    -------
    IntegrationOrders
        With `orders`, `chosen` and `doubts`, each by name. A series that cannot be tested is in
        `failures` instead.

    Examples
    --------
    >>> import numpy as np, pandas as pd, reroot
    >>> noise = np.random.default_rng(1).standard_normal(100)
    >>> data = pd.DataFrame({"noise": noise, "walk": noise.cumsum()})
    >>> reroot.integration_order(data).orders.to_dict()
    {'noise': 0, 'walk': 1}
    """
    windows_of(exclude)  # a mistake in it is the call's, and no failure of one series
    if not 1 <= max_order <= _HIGHEST_ORDER:
        remedy = f"Give a whole number from 1 to {_HIGHEST_ORDER}."
        raise options.not_an_option("max_order", max_order, remedy)
    options.share("level", level, 0.0, 0.5, usual=0.05)
    if Resampling.checked(bootstrap, seed) and level * (bootstrap + 1) < 1:
        raise RerootError(
            "No test can reject at " + option("level", level) + f" with {bootstrap} draws.",
            "Raise " + option("bootstrap") + ".",
        )

    tested, failures = {}, {}
    given: dict[str, Any] = {"trend": trend, "seasonal": seasonal, "exclude": exclude}
    given |= {"missing": missing, "bootstrap": bootstrap, "seed": seed}
    for name, column in _named(data).items():
        try:
            tested[name] = _examine(column, given, max_order, level)
        except RerootError as error:
            failures[name] = error
    if not tested:
        raise next(iter(failures.values()))
    reasons = {name: error.message for name, error in failures.items()}
    table = IntegrationOrders(tested, reasons, trend, seasonal, max_order, level, bootstrap)
    return Draft(table, Checks())  # it takes its warnings from the checks of its tests


def _named(data: Any) -> dict[Any, Column]:
    """Return the user's series by their names. Those without one are called y, or y1, y2, …."""
    if isinstance(data, Mapping):
        data = [pd.Series(values, name=name) for name, values in data.items()]
    found = columns.as_columns(data, "data")
    named: dict[Any, Column] = {}
    for number, column in enumerate(found, 1):
        name = getattr(column, "name", None)
        if name is None:
            name = "y" if len(found) == 1 else f"y{number}"
        if name in named or str(name) in map(str, named):  # to_dict() has names as texts
            raise RerootError(f"Two series are named {name}.", "Give each a name of its own.")
        series = column if isinstance(column, pd.Series) else pd.Series(column)
        named[name] = series.rename(str(name))
    return named


def _examine(y: Column, given: dict[str, Any], max_order: int, level: float) -> Examined:
    """Test one series and its differences with the `given` options, and decide its order."""
    observed = inputs.univariate(y, given["missing"], given["exclude"])
    chosen, adjusted = _chosen(observed, given["trend"], given["seasonal"])
    of_changes = given | chosen | {"trend": "c", "exclude": None}
    forms = [(y, given | chosen)]
    # A bridge has no seasons, so the differences are those of the adjusted series.
    forms += [(_differenced(adjusted, times), of_changes) for times in range(1, max(max_order, 2))]
    batteries = [_battery(*form) for form in forms]

    by_test = {test: _order_by(test, batteries, max_order, level) for test in batteries[0]}
    order = by_test.pop(DECIDING)
    doubts = orders.of_level(batteries[0][DECIDING].warnings)
    if order < max_order:
        series, of_series = forms[order]
        doubts += _doubts_of_rejection(
            batteries[order][DECIDING],
            order,
            lambda: unchecked(adf, series, lags="maic", **of_series).pvalue <= level,
        )
    if orders.RAISED in doubts:
        order += 1
    dissent = {test: other for test, other in by_test.items() if other != order}
    return Examined(batteries, chosen, order, dissent, doubts or orders.of_dissent(dissent))


def _chosen(y: Observed, trend: str, seasonal: bool | str) -> tuple[dict[str, Any], Observed]:
    """Decide "auto" by what the series shows. Return its options, and the series less its seasons.

    The trend is judged on that series, as the tests' own check will judge it.
    """
    if seasonal == "auto":
        seasonal = Features(y).has_seasons
    if seasonal:
        y = Adjustment.of(Data(y)).of_data(Data(y)).y
    if trend == "auto":
        trend = "ct" if Features(y).grows() else "c"
    return {"trend": trend, "seasonal": seasonal}, y


def _differenced(y: Observed, times: int) -> pd.Series:
    return pd.Series(np.diff(y.values, times), y.labels[times:], name="Δ" * times + y.name)


def _battery(y: Column, given: dict[str, Any]) -> Battery:
    return {
        "ADF": _adf(y, given, gls=False),
        "DF-GLS": _adf(y, given, gls=True),
        "PP": quietly(pp, y, **given),
        "KPSS": quietly(kpss, y, **given),
    }


def _adf(y: Column, given: dict[str, Any], *, gls: bool) -> Result:
    """Run the ADF test with BIC's lags, and keep those lags in the bootstrap's draws.

    Going downward tests series that were differenced once too often. In draws from their sieve,
    BIC would drop lags that matter, and the test would often fail to reject.
    """
    by_bic = unchecked(adf, y, gls=gls, lags="bic", **(given | {"bootstrap": 0}))
    return replace(quietly(adf, y, gls=gls, lags=by_bic.lags, **given), lag_rule=by_bic.lag_rule)


def _order_by(test: str, batteries: list[Battery], max_order: int, level: float) -> int:
    """Go down from the highest difference for as long as the test finds it stationary."""
    for order in range(max_order, 0, -1):
        rejects = batteries[order - 1][test].pvalue <= level
        if rejects == (test == "KPSS"):
            return order
    return 0


def _doubts_of_rejection(last: Result, order: int, maic_rejects: Callable[[], bool]) -> list[Doubt]:
    """Put the `last` rejection, on which the order rests, to MAIC's lags if BIC's look too few.

    MAIC can only raise an order of 0. It has little power against the noisy growth rates of real
    series, and would make many of them I(2).
    """
    is_strong = _has_moving_average(last, STRONG_THETA)
    if order == 0 and is_strong:
        return [orders.MAY_BE_HIGHER if maic_rejects() else orders.RAISED]
    is_correlated = any(caution.doubt == "lags" for caution in last.warnings)
    is_mild = order == 0 and (is_correlated or _has_moving_average(last, MODERATE_THETA))
    return [orders.UNCONFIRMED] if (is_strong or is_mild) and not maic_rejects() else []


def _has_moving_average(result: Result, theta: float) -> bool:
    """Ask the check itself, since the result drops a warning that another one explains."""
    detrended = (result.series - result.fitted_trend).to_numpy()
    return any(negative_moving_average(result.name, detrended, "", theta))
