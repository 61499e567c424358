"""Hansen's Table 6: three series of the extended Nelson-Plosser data."""

from functools import cache, partial
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd

from reroot.data.panels.supply import Supply
from reroot.distributions.dickey_fuller import Family, law
from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.tables import (
    Cell,
    Heading,
    Value,
    as_panels,
    axis,
    cross,
    sample_note,
    starred,
    table,
)
from reroot.kernels.nuisance import KernelEstimate
from reroot.kernels.unit_root import Model
from reroot.methods.arguments.inputs import with_covariates
from reroot.methods.unit_root.augmented import adf
from reroot.methods.unit_root.dickey_fuller import Test, UnitRootResult, draft
from reroot.methods.unit_root.lag_orders import LagOptions

SERIES = {
    "gnp": "Real GNP per capita, with unemployment as covariate",
    "ip": "Industrial production, with unemployment as covariate",
    "unemployment": "Unemployment rate, with industrial production as covariate",
}
NAMES = {"gnp": "GNP", "ip": "industrial production", "unemployment": "unemployment"}
_STATS = {
    "delta": "δ̂",
    "se": "s(δ̂)",
    "t": "t(δ̂)",
    "z": "z(δ̂)",
    "rho2": "ρ̂²",
    "variance_ratio": "R̂²",
}
_MODEL, LAGS = Model("ct", "c"), 3


COVARIATE_ORDERS = ("0", "2")  # of its lags, and of its leads
COLUMNS = [
    Heading("test=adf", ("", "ADF")),
    *(
        Heading(f"lags={lags};leads={leads}", (f"k₂ = {leads}", f"k₁ = {lags}"))
        for leads, lags in product(COVARIATE_ORDERS, repeat=2)
    ),
]


def _panel(series: str, supply: Supply) -> pd.DataFrame:
    """Return a series with its covariate.

    The data come in logs. As a covariate, unemployment is differenced without its log.
    """
    take = partial(supply.take, "nelson_plosser")
    other = take(column="ip") if series == "unemployment" else np.exp(take(column="unemployment"))
    return pd.DataFrame({series: take(column=series), "covariate": other.diff()}).dropna()


PANELS = {series: partial(_panel, series) for series in SERIES}


def _at_nearest_row(result: UnitRootResult) -> Cell:
    """Star a statistic by the nearest row of Tables 1-2, as section 3.2 does."""
    row = max(round(result.rho2 or 1.0, 1), 0.1)
    pvalue = law(Family(_MODEL), result.statistic, row).pvalue(result.stat)
    return starred(result.stat, pvalue, (0.05, 0.01))


def _covariate_test(
    panel: pd.DataFrame, series: str, statistic: str, lags: int, leads: int
) -> UnitRootResult:
    """Run `cadf`, but build v from the raw covariate, as section 2.5 does."""
    test = Test(
        "cadf",
        _MODEL,
        LagOptions.checked(LAGS, x_lags=lags, x_leads=leads),
        asymptotic=True,
        statistic=statistic,
        estimator=KernelEstimate(centred=False),
    )
    return draft(test, with_covariates(panel[series], panel["covariate"], "raise")).checked()


def exhibits(panels: Panels) -> Exhibits:
    @cache
    def result(series: str, statistic: Literal["t", "z"], lags: str, leads: str) -> UnitRootResult:
        if lags:
            return _covariate_test(panels[series], series, statistic, int(lags), int(leads))
        y = panels[series][series]
        return adf(y, trend="ct", lags=LAGS, statistic=statistic, asymptotic=True)

    def value(series: str, stat: str, test: str = "", lags: str = "", leads: str = "") -> Value:
        if series not in panels:
            return None
        found = result(series, "z" if stat == "z" else "t", lags, leads)
        return _at_nearest_row(found) if stat in ("t", "z") else getattr(found, stat)

    return [
        table(
            "table6",
            "Unit-root tests for the extended Nelson-Plosser data",
            "Application",
            stub=[""],
            rows=cross(as_panels(axis("series", SERIES)), axis("stat", _STATS)),
            columns=COLUMNS,
            value=value,
            digits={"t": 1, "z": 1, "": 2},
            notes=[
                *sample_note({words: panels.get(name) for name, words in NAMES.items()}),
                "All regressions have a constant, a trend and 3 lags; k₁ counts the covariate's "
                "lags and k₂ its leads. s is the standard error of δ̂, t its t-ratio, and z the "
                "coefficient test. R̂² is the ratio of the error variances with and without the "
                "covariate. It and ρ̂² rest on the raw covariate, as in the paper's section 2.5.",
                "* and ** mark significance at the asymptotic 5% and 1% levels, at the nearest "
                "ρ² of Tables 1-2.",
            ],
            panels=PANELS,
            null="a unit root",
        )
    ]
