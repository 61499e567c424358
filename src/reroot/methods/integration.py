"""The order of integration of many series, by testing downward (Dickey and Pantula 1987)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.methods.arguments import columns, options
from reroot.methods.arguments.columns import Column
from reroot.methods.arguments.options import Missing
from reroot.methods.assumptions.doubts import Checks
from reroot.methods.finishing import Draft, public, quietly, unchecked
from reroot.methods.integration_results import Battery, IntegrationOrders
from reroot.methods.resampling import Resampling
from reroot.methods.results import Result
from reroot.methods.stationarity.locally_best import kpss
from reroot.methods.unit_root.augmented import adf
from reroot.methods.unit_root.phillips_perron import pp

_HIGHEST_ORDER = 3


@public
def integration_order(
    data: Any,
    *,
    trend: Literal["c", "ct"] = "c",
    max_order: int = 2,
    level: float = 0.05,
    missing: Missing = "raise",
    bootstrap: int = 1999,
    seed: int = 0,
) -> Draft[IntegrationOrders]:
    """Find how often each series must be differenced, and tabulate four tests of it.

    The ADF test decides. It starts from the highest difference and goes down for as long as it
    rejects a unit root. Its lags are chosen by BIC, since MAIC often fails on white noise.

    Parameters
    ----------
    data : DataFrame, list of Series, or one series
    trend : {"c", "ct"}
        A constant, or a constant and a trend, in levels. Differences have a constant.
    max_order : int
        The highest order that is thought possible.
    level : float
        The significance level of each test.
    missing : {"raise", "interpolate", "skip"}
        What to do about absent dates inside a series.
    bootstrap : int
        The draws behind each p-value; 0 takes p-values from the tables.
    seed : int
        The seed of the bootstrap's draws.

    Returns
    -------
    IntegrationOrders
        With `orders`, a Series by name. A series that cannot be tested is in `failures` instead.

    Examples
    --------
    >>> import numpy as np, pandas as pd, reroot
    >>> noise = np.random.default_rng(1).standard_normal(100)
    >>> data = pd.DataFrame({"noise": noise, "walk": noise.cumsum()})
    >>> reroot.integration_order(data).orders.to_dict()
    {'noise': 0, 'walk': 1}
    """
    options.one_of("trend", trend, ("c", "ct"))
    if not 1 <= options.count("max_order", max_order) <= _HIGHEST_ORDER:
        raise RerootError(
            option("max_order", max_order) + " is not an option.",
            f"Give a whole number from 1 to {_HIGHEST_ORDER}.",
        )
    options.share("level", level, 0.0, 0.5, usual=0.05)
    if Resampling.checked(bootstrap, seed) and level * (bootstrap + 1) < 1:
        raise RerootError(
            "No test can reject at " + option("level", level) + f" with {bootstrap} draws.",
            "Raise " + option("bootstrap") + ".",
        )

    tested, failures = {}, {}
    shared = {"missing": missing, "bootstrap": bootstrap, "seed": seed}
    for name, column in _named(data).items():
        try:
            tested[name] = _batteries(column, trend, max(max_order, 2), shared)
        except RerootError as error:
            failures[name] = error
    if not tested:
        raise next(iter(failures.values()))
    reasons = {name: error.message for name, error in failures.items()}
    orders = IntegrationOrders(tested, reasons, trend, max_order, level, bootstrap)
    return Draft(orders, Checks({}))  # each of its tests has been through its own checks


def _named(data: Any) -> dict[Any, Column]:
    if isinstance(data, Mapping):
        data = [pd.Series(values, name=name) for name, values in data.items()]
    found = columns.as_columns(data, "data")
    named = {}
    for number, column in enumerate(found, 1):
        name = getattr(column, "name", None)
        if name is None:
            name = "y" if len(found) == 1 else f"y{number}"
        if name in named:
            raise RerootError(f"Two series are named {name}.", "Give each a name of its own.")
        named[name] = pd.Series(column, name=str(name))
    return named


def _batteries(y: Column, trend: str, count: int, shared: dict[str, Any]) -> list[Battery]:
    """Test the level, and each difference below the `count`th."""
    batteries = [_battery(y, trend, shared)]
    series = batteries[0]["ADF"].series
    for _ in range(1, count):
        series = pd.Series(np.diff(series), series.index[1:], name=f"Δ{series.name}")
        batteries.append(_battery(series, "c", shared))
    return batteries


def _battery(y: Column, trend: Any, shared: dict[str, Any]) -> Battery:
    return {
        "ADF": _adf(y, trend, False, shared),
        "DF-GLS": _adf(y, trend, True, shared),
        "PP": quietly(pp, y, trend=trend, **shared),
        "KPSS": quietly(kpss, y, trend=trend, **shared),
    }


def _adf(y: Column, trend: Any, gls: bool, shared: dict[str, Any]) -> Result:
    """Keep BIC's lags in the draws.

    Going downward tests series that were differenced once too often. In draws from their sieve,
    BIC would drop lags that matter, and the test would often fail to reject.
    """
    chosen = unchecked(adf, y, trend=trend, gls=gls, lags="bic", missing=shared["missing"])
    return replace(
        quietly(adf, y, trend=trend, gls=gls, lags=chosen.lags, **shared), lag_rule=chosen.lag_rule
    )
