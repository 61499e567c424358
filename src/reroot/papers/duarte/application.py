"""Duarte's section 5: monthly US unemployment, with weekly continued claims as the covariate."""

from functools import partial

import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate
from reroot.data.panels.supply import Supply
from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import Heading, Table, Value, as_panels, axis, cross, table, tested
from reroot.methods.dickey_fuller import UnitRootResult
from reroot.methods.options import Trend
from reroot.methods.unit_root import adf, cadf, mcadf

_SECTION = "Application"
_TRENDS: dict[Trend, str] = {"c": "Constant only", "ct": "With a trend"}
_TESTS = {
    name.lower().replace("m-", "m").replace("-", "_"): name
    for name in ("ADF", "ADF-GLS", "CADF", "CADF-GLS", "M-CADF", "M-CADF-GLS")
}
_RULES = {"inferred": "inferred lags", "maic": "lags by MAIC"}
# The paper prints no lag orders. These (p, q) are inferred from its ADF and CADF t-ratios.
_INFERRED: dict[str, dict[Trend, tuple[int, int]]] = {
    "table6": {"c": (3, 5), "ct": (3, 5)},
    "table7": {"c": (3, 5), "ct": (0, 5)},
}


def _logged(series_id: str, end: str, supply: Supply) -> pd.DataFrame:
    return transforms.log(supply.take(series_id, "1980-01", end)).to_frame()


PANELS = {
    f"{name}_{end[:4]}": partial(_logged, series_id, end)
    for end in ("2014-06", "2006-12")
    for name, series_id in (("unemployment", "us_unemployment"), ("claims", "us_continued_claims"))
}


def exhibits(panels: Panels) -> Exhibits:
    series = {name: panel.iloc[:, 0] for name, panel in panels.items()}
    return [
        _data_figure(series),
        _tests_table("table6", "2014", series),
        _tests_table("table7", "2006", series),
        _pretest_table(series.get("claims_2014")),
    ]


def _data_figure(series: dict[str, pd.Series]) -> Figure:
    titles = {"unemployment_2014": "Unemployment rate", "claims_2014": "Continued claims"}
    plots = [
        Plot(title, "Year", "Log", [over_time(title, aggregate(series[name], "quarterly", "mean"))])
        for name, title in titles.items()
        if name in series
    ]
    return Figure(
        name="figure7",
        title="US unemployment and continued claims, quarterly means of logs",
        section=_SECTION,
        plots=plots,
        columns=2,
        shared_y=False,
        panels=tuple(titles),
    )


def _run(
    test: str, trend: Trend, y: pd.Series, weekly: pd.Series | None, orders: tuple[int, int]
) -> UnitRootResult | None:
    gls, (lags, x_lags) = test.endswith("gls"), orders
    if test.startswith("adf"):
        return adf(y, trend=trend, lags=lags, gls=gls, asymptotic=True)
    if weekly is None:
        return None
    method, x = (mcadf, weekly) if test[0] == "m" else (cadf, aggregate(weekly, "monthly", "first"))
    return method(
        y, x, trend=trend, x_trend="c", lags=lags, x_lags=x_lags, gls=gls, asymptotic=True
    )


def _tests_table(name: str, year: str, series: dict[str, pd.Series]) -> Table:
    y, weekly = series.get(f"unemployment_{year}"), series.get(f"claims_{year}")
    orders = {("inferred", trend): pair for trend, pair in _INFERRED[name].items()}
    if y is not None and weekly is not None:
        for trend in _TRENDS:
            chosen = cadf(y, aggregate(weekly, "monthly", "first"), trend=trend)
            orders["maic", trend] = chosen.lags, chosen.x_lags or 0

    def value(trend: Trend, stat: str, test: str, lags: str = "inferred") -> Value:
        if y is None or (lags, trend) not in orders:
            return None
        if (result := _run(test, trend, y, weekly, orders[lags, trend])) is None:
            return None
        # The paper has 5% values only for the GLS tests with a covariate.
        levels = (0.05,) if test.endswith("cadf_gls") else (0.05, 0.01)
        return tested(result, levels) if stat == "t" else getattr(result, stat)

    groups = [
        Heading(
            f"trend={trend}" if rule == "inferred" else f"lags={rule};trend={trend}",
            (f"{_TRENDS[trend]}, {_RULES[rule]}: p = {p}, q = {q}",),
        )
        for (rule, trend), (p, q) in orders.items()
    ]
    span = "" if y is None else f", {timeline.span(y.index)}"
    return table(
        name,
        f"US unemployment, with claims as the covariate{span}",
        _SECTION,
        stub=[""],
        rows=cross(as_panels(groups), axis("stat", {"delta": "δ", "t": "t-statistic", "r2": "R²"})),
        columns=axis("test", _TESTS),
        value=value,
        digits={"r2": 2, "": 3},
        notes=[
            "Both series are in logs. Claims are demeaned, never detrended (inferred). The "
            "low-frequency covariate is each month's first week; the mixed-frequency tests put a "
            "quadratic on the last 4(q + 1) weeks. The paper prints no lag orders, and only the "
            "inferred ones are scored.",
            "* and ** mark significance at the asymptotic 5% and 1% levels. As in the paper, GLS "
            "tests with a covariate are marked at 5% only.",
            *([] if weekly is None else [f"Claims run from {timeline.span(weekly.index)}."]),
        ],
        panels=[f"unemployment_{year}", f"claims_{year}"],
    )


def _pretest_table(weekly: pd.Series | None) -> Table:
    def value(frequency: str, test: str, stat: str) -> Value:
        if weekly is None:
            return None
        claims = aggregate(weekly, frequency, "first")  # type: ignore[arg-type]
        result = adf(claims, gls=test == "adf_gls", asymptotic=True)
        return tested(result, (0.05, 0.01)) if stat == "t" else getattr(result, stat)

    return table(
        "pretests",
        "Are log claims stationary? The pretests of the paper's footnote 23",
        _SECTION,
        stub=["Frequency"],
        rows=axis("frequency", {name: name.title() for name in ("weekly", "monthly", "quarterly")}),
        columns=cross(
            axis("test", {"adf": "ADF", "adf_gls": "ADF-GLS"}),
            axis("stat", {"t": "t-statistic", "pvalue": "p-value", "lags": "Lags"}),
        ),
        value=value,
        digits={"lags": 0, "": 3},
        notes=["With a constant, and lags by MAIC. * and ** reject a unit root at 5% and 1%."],
        panels=["claims_2014"],
    )
