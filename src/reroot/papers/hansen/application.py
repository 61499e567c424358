"""Hansen's Table 6: three series of the extended Nelson-Plosser data."""

from functools import partial

import numpy as np
import pandas as pd

from reroot.data.panels.supply import Supply
from reroot.distributions.dickey_fuller import Family, law
from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.tables import Cell, Heading, Value, as_panels, axis, cross, starred, table
from reroot.kernels.unit_root import Model
from reroot.methods.dickey_fuller import UnitRootResult
from reroot.methods.unit_root import adf, cadf

_SERIES = {
    "gnp": "Real GNP per capita, with unemployment as covariate",
    "ip": "Industrial production, with unemployment as covariate",
    "unemployment": "Unemployment rate, with industrial production as covariate",
}
_STATS = {
    "delta": "δ̂",
    "se": "s(δ̂)",
    "t": "t(δ̂)",
    "z": "z(δ̂)",
    "rho2": "ρ̂²",
    "variance_ratio": "R̂²",
}


def _panel(series: str, supply: Supply) -> pd.DataFrame:
    """The data come in logs. As a covariate, unemployment is differenced without its log."""
    take = partial(supply.take, "nelson_plosser")
    other = take(column="ip") if series == "unemployment" else np.exp(take(column="unemployment"))
    return pd.DataFrame({series: take(column=series), "covariate": other.diff()}).dropna()


PANELS = {series: partial(_panel, series) for series in _SERIES}


def _at_nearest_row(result: UnitRootResult) -> Cell:
    """The paper reads critical values from the nearest row of Tables 1-2 (section 3.2)."""
    row = max(round(result.rho2 or 1.0, 1), 0.1)
    pvalue = law(Family(Model("ct", "c")), result.statistic, row).pvalue(result.stat)
    return starred(result.stat, pvalue, (0.05, 0.01))


def exhibits(panels: Panels) -> Exhibits:
    def value(
        series: str, stat: str, test: str = "cadf", lags: str = "0", leads: str = "0"
    ) -> Value:
        if series not in panels:
            return None
        y, x = panels[series][series], panels[series]["covariate"]
        run = adf if test == "adf" else partial(cadf, x=x, x_lags=int(lags), x_leads=int(leads))
        result = run(y, trend="ct", lags=3, statistic="z" if stat == "z" else "t", asymptotic=True)
        return _at_nearest_row(result) if stat in ("t", "z") else getattr(result, stat)

    covariate_tests = [
        Heading(f"lags={lags};leads={leads}", (f"k₂ = {leads}", f"k₁ = {lags}"))
        for leads in (0, 2)
        for lags in (0, 2)
    ]
    return [
        table(
            "table6",
            "Unit-root tests for the extended Nelson-Plosser data",
            "Application",
            stub=[""],
            rows=cross(as_panels(axis("series", _SERIES)), axis("stat", _STATS)),
            columns=[Heading("test=adf", ("", "ADF")), *covariate_tests],
            value=value,
            digits={"t": 1, "z": 1, "": 2},
            notes=[
                "All have a constant, a trend and 3 lags; k₁ counts the covariate's lags "
                "and k₂ its leads. R̂² is the variance ratio.",
                "* and ** mark significance at the asymptotic 5% and 1% levels, at the nearest "
                "ρ² of Tables 1-2.",
            ],
            panels=PANELS,
        )
    ]
