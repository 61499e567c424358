"""Busetti and Taylor's three illustrations, section 4.4."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate
from reroot.data.panels.supply import Supply
from reroot.exhibits import pandemic
from reroot.exhibits.chapters import Exhibits, Panels, SeriesByPanel
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import (
    Cell,
    NotComputed,
    Table,
    Value,
    axis,
    caption,
    cross,
    sample_note,
    table,
    tested,
)
from reroot.methods.results import Result
from reroot.methods.stationarity.locally_best import kpss, lbi
from reroot.papers.busetti_taylor import structural

_SECTION, NULL = "Illustrations", "stationarity"
_STARS = "*, ** and *** reject stationarity at the asymptotic 10%, 5% and 1% levels."
NAMES = {"italy": "Italian unemployment", "nile": "the Nile", "japan": "inflation in Japan"}
_DAM = 1899
_LEFT_OUT = (
    "is left out of the test, but not of the seasonal adjustment. The gap changes the scale of the "
    "statistic, so compare the stars"
)
_SPANS = {"1985-2002": (None, None), "1985-1993": (None, "1993"), "1994-2002": ("1994", None)}


def _nile(supply: Supply) -> pd.DataFrame:
    return supply.take("nile_flow", "1871", "1970").to_frame()


def _italy(supply: Supply) -> pd.DataFrame:
    return supply.take("italy_unemployment", "1980Q1", "2003Q4").to_frame()


def _japan(supply: Supply) -> pd.DataFrame:
    prices = supply.take("japan_cpi", "1984-12", "2002-12")
    return (100 * transforms.difference(transforms.log(prices))).to_frame("inflation")


PANELS = {"italy": _italy, "nile": _nile, "japan": _japan}


def exhibits(panels: Panels) -> Exhibits:
    data = SeriesByPanel(panels)
    italy, nile, japan = map(data.get, PANELS)
    return [
        _figure("figure1", "Italian unemployment rate", "italy", "Per cent", {"Quarterly": italy}),
        _italy_table(data),
        _italy_kpss_table(data),
        _figure(
            "figure2",
            "Flow of the Nile",
            "nile",
            "Hundred million cubic metres",
            {"Annual": nile, "Biennial, halved": None if nile is None else _biennial(nile) / 2},
        ),
        _nile_table(data),
        _figure("figure3", "Inflation in Japan", "japan", "Per cent a month", {"Monthly": japan}),
        _japan_table(data),
    ]


def italy_test(
    data: SeriesByPanel, frequency: str = "quarterly", lags: str = "", **options: Any
) -> Result:
    """Test Italian unemployment in quarters or in years, by LBI or by KPSS with `lags`.

    A stock is aggregated by its last value, which also removes the seasons.
    """
    if frequency == "annual":
        y = aggregate(data["italy"], "annual", "last")
    else:
        y = structural.seasonally_adjusted(data["italy"])
    return kpss(y, lags=int(lags), **options) if lags else lbi(y, **options)


def nile_test(data: SeriesByPanel, frequency: str, **options: Any) -> Result:
    y = data["nile"] if frequency == "annual" else _biennial(data["nile"])
    return lbi(y, kind="flow", break_date=_DAM, **options)


def japan_test(data: SeriesByPanel, sample: str, frequency: str, x: str, **options: Any) -> Result:
    monthly = timeline.between(data["japan"], *_SPANS[sample])
    if monthly.empty:
        raise NotComputed(sample)
    y = monthly if frequency == "monthly" else aggregate(monthly, "quarterly", "sum")
    return kpss(y, lags=int(int(x) * (len(y) / 100) ** 0.25), seasonal=True, **options)


def decided(test: Callable[..., Result], data: Mapping[str, pd.Series], **at: str) -> Cell:
    """Return a test's statistic at a cell's coordinates, starred by its limit law."""
    options = {name: value for name, value in at.items() if name not in ("stat", "pandemic")}
    result = test(data, asymptotic=True, exclude=pandemic.exclude(at), **options)
    return tested(result, (0.10, 0.05, 0.01))


def table_of_tests(name: str, title: str, panel: str, notes: Iterable[str], **layout: Any) -> Table:
    """Return a table of one series' tests, whose last note explains the stars."""
    return table(name, title, _SECTION, notes=[*notes, _STARS], panels=[panel], null=NULL, **layout)


def _figure(
    name: str, title: str, panel: str, unit: str, lines: dict[str, pd.Series | None]
) -> Figure:
    curves = [over_time(label, series) for label, series in lines.items() if series is not None]
    plots = [Plot("", "Year", unit, curves)] if curves else []
    return Figure(name=name, title=title, section=_SECTION, plots=plots, panels=(panel,))


def _biennial(annual: pd.Series) -> pd.Series:
    """Add up pairs of years, each dated by its second."""
    return annual.rolling(2).sum().iloc[1::2]


def _nile_table(data: SeriesByPanel) -> Table:
    return table_of_tests(
        "nile",
        f"The flow of the Nile, with a level shift from {_DAM}",
        panel="nile",
        stub=["Frequency"],
        rows=axis("frequency", {"annual": "Annual", "biennial": "Biennial"}),
        columns=axis("stat", {"lbi": "LBI statistic"}),
        value=partial(decided, nile_test, data),
        digits=3,
        notes=sample_note({NAMES["nile"]: data.get("nile")}),
    )


def _italy_table(data: SeriesByPanel) -> Table:
    def value(frequency: str, stat: str, **at: str) -> Value:
        if stat == "lbi":
            return decided(italy_test, data, frequency=frequency, **at)
        if pandemic.exclude(at):
            return None
        y = aggregate(data["italy"], "annual", "last") if frequency == "annual" else data["italy"]
        return structural.variances(y, seasonal=frequency == "quarterly").get(stat)

    stats = {
        "lbi": "LBI",
        "var_level": "Level variance",
        "var_irregular": "Irregular variance",
        "var_seasonal": "Seasonal variance",
        "q": "q",
        "standard_error": "Standard error",
    }
    frequencies = axis("frequency", {"quarterly": "Quarterly", "annual": "Annual"})
    rows = pandemic.with_and_without(frequencies, lambda **_: data.get("italy"))
    return table_of_tests(
        "italy",
        "Italian unemployment: the LBI test and the structural model",
        panel="italy",
        stub=["Frequency"],
        rows=rows,
        columns=axis("stat", stats),
        value=value,
        digits={"lbi": 3, "q": 2, "standard_error": 2, "": 4},
        notes=[
            *sample_note({NAMES["italy"]: data.get("italy")}),
            "The quarterly test is on data adjusted by a basic structural model. The annual "
            "series is each year's fourth quarter. q is the ratio of the level and irregular "
            "variances, and is infinite where the second is estimated at zero.",
            *pandemic.note(rows, _LEFT_OUT),
        ],
    )


def _italy_kpss_table(data: SeriesByPanel) -> Table:
    quarterly = axis("frequency", {"quarterly": "Quarterly"})
    rows = pandemic.with_and_without(quarterly, lambda **_: data.get("italy"))
    return table_of_tests(
        "italy_kpss",
        "Italian unemployment: the KPSS check",
        panel="italy",
        stub=["Frequency"],
        rows=rows,
        columns=cross(caption("Lags"), axis("lags", [str(k) for k in range(6)])),
        value=partial(decided, italy_test, data),
        digits=3,
        notes=[
            *sample_note({NAMES["italy"]: data.get("italy")}),
            "The paper gives the decisions of these tests, and not their statistics.",
            *pandemic.note(rows),
        ],
        role="addition",
    )


def _japan_table(data: SeriesByPanel) -> Table:
    labels, parts = {sample: sample for sample in _SPANS}, {}
    if (inflation := data.get("japan")) is not None:
        parts = {sample: timeline.between(inflation, *span) for sample, span in _SPANS.items()}
        labels |= {sample: timeline.span(part.index) for sample, part in parts.items() if len(part)}
        if len(timeline.between(inflation, "2003")):  # longer data leave the first half as it was
            del labels["1985-1993"]

    frequencies = axis("frequency", {"monthly": "Monthly", "quarterly": "Quarterly"})
    rows = pandemic.with_and_without(
        cross(axis("sample", labels), frequencies), lambda sample, **_: parts.get(sample)
    )
    return table_of_tests(
        "japan",
        "KPSS tests of inflation in Japan",
        panel="japan",
        stub=["Sample", "Frequency"],
        rows=rows,
        columns=axis("x", ["4", "8"], "x = {}"),
        value=partial(decided, japan_test, data),
        digits=3,
        notes=[
            "The tests have seasonal dummies. With T observations, their lag is the whole part of "
            "x times the fourth root of T/100.",
            *pandemic.note(rows),
        ],
    )
