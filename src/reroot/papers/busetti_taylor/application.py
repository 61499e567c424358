"""Busetti and Taylor's three illustrations, section 4.4."""

import pandas as pd

from reroot import dates
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate
from reroot.data.panels.supply import Supply
from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import Table, Value, axis, caption, cross, table, tested
from reroot.methods.stationarity import kpss, lbi
from reroot.papers.busetti_taylor import structural

_SECTION = "Illustrations"
_LEVELS = (0.10, 0.05, 0.01)
_STARS = "*, ** and *** reject stationarity at the asymptotic 10%, 5% and 1% levels."
_DAM = 1899


def _nile(supply: Supply) -> pd.DataFrame:
    return supply.take("nile_flow", "1871", "1970").to_frame()


def _italy(supply: Supply) -> pd.DataFrame:
    return supply.take("italy_unemployment", "1980Q1", "2003Q4").to_frame()


def _japan(supply: Supply) -> pd.DataFrame:
    prices = supply.take("japan_cpi", "1984-12", "2002-12")
    return (100 * transforms.apply(prices, ["log", "diff"])).to_frame("inflation")


PANELS = {"italy": _italy, "nile": _nile, "japan": _japan}


def exhibits(panels: Panels) -> Exhibits:
    italy, nile, japan = (panels[name].iloc[:, 0] if name in panels else None for name in PANELS)
    flows = {} if nile is None else {"annual": nile, "biennial": _biennial(nile)}
    return [
        _figure("figure1", "Italian unemployment rate", "italy", "Per cent", {"Quarterly": italy}),
        *_italy_tables(italy),
        _figure(
            "figure2",
            "Flow of the Nile",
            "nile",
            "Hundred million cubic metres",
            {"Annual": nile, "Biennial, halved": flows["biennial"] / 2 if flows else None},
        ),
        _nile_table(flows),
        _figure("figure3", "Inflation in Japan", "japan", "Per cent a month", {"Monthly": japan}),
        _japan_table(japan),
    ]


def _figure(
    name: str, title: str, panel: str, unit: str, lines: dict[str, pd.Series | None]
) -> Figure:
    curves = [over_time(label, series) for label, series in lines.items() if series is not None]
    plots = [Plot("", "Year", unit, curves)] if curves else []
    return Figure(name=name, title=title, section=_SECTION, plots=plots, panels=(panel,))


def _biennial(annual: pd.Series) -> pd.Series:
    """Add up pairs of years, each dated by its second."""
    return annual.rolling(2).sum().iloc[1::2]


def _nile_table(flows: dict[str, pd.Series]) -> Table:
    def value(frequency: str, stat: str) -> Value:
        if not flows:
            return None
        return tested(lbi(flows[frequency], kind="flow", break_date=_DAM, asymptotic=True), _LEVELS)

    return table(
        "nile",
        f"The flow of the Nile, with a level shift from {_DAM}",
        _SECTION,
        stub=["Frequency"],
        rows=axis("frequency", {"annual": "Annual", "biennial": "Biennial"}),
        columns=axis("stat", {"lbi": "LBI statistic"}),
        value=value,
        digits=3,
        notes=[_STARS],
        panels=["nile"],
    )


def _italy_tables(rate: pd.Series | None) -> list[Table]:
    found: dict[tuple[str, str], Value] = {}
    checks: dict[str, Value] = {}
    if rate is not None:
        adjusted, annual = structural.seasonally_adjusted(rate), aggregate(rate, "annual", "last")
        for frequency, raw, y in (("quarterly", rate, adjusted), ("annual", annual, annual)):
            fit = structural.variances(raw, seasonal=frequency == "quarterly")
            found |= {(frequency, stat): value for stat, value in fit.items()}
            found[frequency, "lbi"] = tested(lbi(y, asymptotic=True), _LEVELS)
        checks = {
            str(k): tested(kpss(adjusted, lags=k, asymptotic=True), _LEVELS) for k in range(6)
        }
    stats = {
        "lbi": "LBI",
        "var_level": "Level variance",
        "var_irregular": "Irregular variance",
        "var_seasonal": "Seasonal variance",
        "q": "q",
        "standard_error": "Standard error",
    }
    return [
        table(
            "italy",
            "Italian unemployment: the LBI test and the structural model",
            _SECTION,
            stub=["Frequency"],
            rows=axis("frequency", {"quarterly": "Quarterly", "annual": "Annual"}),
            columns=axis("stat", stats),
            value=lambda frequency, stat: found.get((frequency, stat)),
            digits={"lbi": 3, "q": 2, "standard_error": 2, "": 4},
            notes=[
                "The quarterly test is on data adjusted by a basic structural model. The annual "
                "series is each year's fourth quarter. q is the ratio of the level and irregular "
                "variances; ∞ means that the second is estimated at zero.",
                _STARS,
            ],
            panels=["italy"],
        ),
        table(
            "italy_kpss",
            "Italian unemployment: the KPSS check",
            _SECTION,
            stub=["Frequency"],
            rows=axis("frequency", {"quarterly": "Quarterly"}),
            columns=cross(caption("Lags"), axis("lags", [str(k) for k in range(6)])),
            value=lambda frequency, lags: checks.get(lags),
            digits=3,
            notes=[_STARS],
            panels=["italy"],
        ),
    ]


def _japan_table(inflation: pd.Series | None) -> Table:
    spans = {"1985-2002": (None, None), "1985-1993": (None, "1993"), "1994-2002": ("1994", None)}
    parts = {} if inflation is None else {k: dates.between(inflation, *v) for k, v in spans.items()}
    parts = {key: part for key, part in parts.items() if len(part)}
    labels = {key: dates.span(part.index) for key, part in parts.items()}

    def value(sample: str, frequency: str, x: str) -> Value:
        if sample not in parts:
            return None
        y = (
            parts[sample]
            if frequency == "monthly"
            else aggregate(parts[sample], "quarterly", "sum")
        )
        lags = int(int(x) * (len(y) / 100) ** 0.25)
        return tested(kpss(y, lags=lags, seasonal=True, asymptotic=True), _LEVELS)

    return table(
        "japan",
        "KPSS tests of inflation in Japan",
        _SECTION,
        stub=["Sample", "Frequency"],
        rows=cross(
            axis("sample", {key: labels.get(key, key) for key in spans}),
            axis("frequency", {"monthly": "Monthly", "quarterly": "Quarterly"}),
        ),
        columns=axis("x", ["4", "8"], "x = {}"),
        value=value,
        digits=3,
        notes=[
            "With seasonal dummies. The lag is the whole part of x times the fourth root of T/100.",
            _STARS,
        ],
        panels=["japan"],
    )
