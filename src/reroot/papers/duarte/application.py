"""Duarte's section 5: monthly US unemployment, with weekly jobless claims as the covariate."""

from dataclasses import replace

import pandas as pd

from reroot import timeline
from reroot.data.panels.aggregation import aggregate
from reroot.exhibits import pandemic
from reroot.exhibits.chapters import Exhibits, Panels, SeriesByPanel
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import (
    Heading,
    Table,
    Value,
    as_panels,
    axis,
    cross,
    probability,
    sample_note,
    table,
    tested,
)
from reroot.methods.arguments.options import Trend
from reroot.methods.unit_root.augmented import cadf
from reroot.methods.unit_root.dickey_fuller import UnitRootResult
from reroot.methods.unit_root.lag_orders import LagOptions, LagPlan
from reroot.papers.duarte import growing_samples, model
from reroot.papers.duarte.samples import (
    BRIDGED,
    LAST_YEARS,
    NAMES,
    NULL,
    RULE,
    SECTION,
    TESTS,
    TRENDS,
    UNIVARIATE,
    Unemployment,
)

Results = dict[tuple[str, Trend], dict[str, UnitRootResult]]  # by lag rule and trend, then by test
_RULE_NAMES = {"inferred": "inferred rule", "maic": "textbook MAIC"}


def exhibits(panels: Panels) -> Exhibits:
    data = SeriesByPanel(panels)
    return [
        _data_figure(data),
        *(_tests_table(name, Unemployment.of(panels, year)) for name, year in LAST_YEARS.items()),
        _pretest_table(data.get("jobless_claims_2014")),
        growing_samples.figure(panels),
    ]


def _data_figure(data: SeriesByPanel) -> Figure:
    titles = {
        "unemployment_2014": "Unemployment rate",
        "jobless_claims_2014": "Continued jobless claims",
    }
    plots = [
        Plot(title, "Year", "Log", [over_time(title, aggregate(data[name], "quarterly", "mean"))])
        for name, title in titles.items()
        if name in data
    ]
    return Figure(
        name="figure7",
        title="US unemployment and continued jobless claims, quarterly means of logs",
        section=SECTION,
        plots=plots,
        columns=2,
        shared_y=False,
        panels=tuple(titles),
    )


def _results(sample: Unemployment) -> Results:
    """Return the tests by lag rule and trend. The textbook MAIC chooses in the CADF regression."""
    orders: dict[tuple[str, Trend], LagOptions | LagPlan] = {
        ("inferred", trend): RULE for trend in TRENDS
    }
    for trend in () if sample.weekly is None else TRENDS:
        chosen = cadf(sample.rate, sample.first_weeks, trend=trend, exclude=sample.exclude)
        orders["maic", trend] = LagOptions.checked(chosen.lags, x_lags=chosen.x_lags)
    names = UNIVARIATE if sample.weekly is None else TESTS
    return {
        (rule, trend): {name: sample.test(name, trend, given) for name in names}
        for (rule, trend), given in orders.items()
    }


def _groups(results: Results) -> list[Heading]:
    """Return the title of each group of rows, with the lag orders of its tests."""
    groups = []
    for (rule, trend), tests in results.items():
        label = f"{TRENDS[trend]}, {_RULE_NAMES[rule]}"
        if "cadf" in tests:
            label += f": p = {tests['cadf'].lags}, q = {tests['cadf'].x_lags}"
        elif tests:
            label += f": p = {tests['adf'].lags}"
        key = f"trend={trend}" if rule == "inferred" else f"lags={rule};trend={trend}"
        groups.append(Heading(key, (), label))
    return groups


def _tests_table(name: str, sample: Unemployment | None) -> Table:
    results: Results = _results(sample) if sample else {("inferred", each): {} for each in TRENDS}
    bridged: Results = {}
    if sample and pandemic.touches(sample.rate):
        bridged = _results(replace(sample, exclude=pandemic.WINDOW))

    def value(trend: Trend, stat: str, test: str, lags: str = "inferred", **at: str) -> Value:
        tests = (bridged if pandemic.exclude(at) else results)[lags, trend]
        if (result := tests.get(test)) is None:
            return None
        # The paper has 5% values only for the GLS tests with a covariate.
        levels = (0.05,) if test in model.GLS_TESTS else (0.05, 0.01)
        return tested(result, levels) if stat == "t" else getattr(result, stat)

    groups = [*_groups(results), *map(pandemic.without, _groups(bridged))]
    notes = [
        "δ is the coefficient on last month's unemployment, p and q count the lags of unemployment "
        "and of jobless claims, and R² is the share of the long-run variance that they explain. "
        "Both series are in logs. The low-frequency covariate is each month's first week; the "
        "mixed-frequency tests put a quadratic on the last 4(q + 1) weeks. The paper prints no lag "
        "orders. Its numbers are compared with the rows of the inferred rule; the textbook MAIC is "
        "the default of reroot's tests.",
        "* and ** mark significance at the asymptotic 5% and 1% levels. As in the paper, GLS "
        "tests with a covariate are marked at 5% only.",
        *pandemic.note(groups, BRIDGED),
    ]
    if sample and sample.weekly is not None:
        weeks = timeline.between(sample.weekly, end=str(sample.rate.index[-1]))
        notes.append(f"Jobless claims run from {timeline.span(weeks.index)}.")
    span = f", {timeline.span(sample.rate.index)}" if sample else ""
    return table(
        name,
        f"US unemployment, with jobless claims as the covariate{span}",
        SECTION,
        stub=[""],
        rows=cross(groups, axis("stat", {"delta": "δ", "t": "t-statistic", "r2": "R²"})),
        columns=axis("test", TESTS),
        value=value,
        digits={"r2": 2, "": 3},
        notes=notes,
        panels=[f"{series}_{LAST_YEARS[name]}" for series in NAMES],
        null=NULL,
    )


def _pretest_table(weekly: pd.Series | None) -> Table:
    def value(frequency: str, test: str, stat: str, lags: str = "maic", **at: str) -> Value:
        if weekly is None:
            return None
        sampled = aggregate(weekly, frequency, "first")  # type: ignore[arg-type]
        orders = RULE if lags == "inferred" else LagOptions.checked(lags)
        result = Unemployment(sampled, None, pandemic.exclude(at)).test(test, "c", orders)
        if stat == "t":
            return tested(result, (0.05, 0.01))
        return probability(result.pvalue) if stat == "pvalue" else result.lags

    rules = [Heading("", ("Textbook MAIC",)), Heading("lags=inferred", ("The inferred rule",))]
    frequencies = {name: name.title() for name in ("weekly", "monthly", "quarterly")}
    rows = pandemic.with_and_without(
        cross(as_panels(rules), axis("frequency", frequencies)), lambda **_: weekly
    )
    return table(
        "pretests",
        "Are log jobless claims stationary? The pretests of the paper's footnote 23",
        SECTION,
        stub=["Frequency"],
        rows=rows,
        columns=cross(
            axis("test", UNIVARIATE),
            axis("stat", {"t": "t-statistic", "pvalue": "p-value", "lags": "Lags"}),
        ),
        value=value,
        digits={"lags": 0, "": 3},
        notes=[
            *sample_note({"jobless claims": weekly}),
            "The tests have a constant. The paper does not give the terms, the lags or the level "
            "of its pretests. * and ** reject a unit root at 5% and 1%.",
            *pandemic.note(rows),
        ],
        panels=["jobless_claims_2014"],
        role="addition",
        null=NULL,
    )
