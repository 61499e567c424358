"""Do the decisions of section 4.4 stand, and what would a break in Italy's survey do to them?"""

from collections.abc import Callable
from itertools import product
from typing import Any

import pandas as pd

from reroot.exhibits.chapters import Exhibits, Panels, SeriesByPanel
from reroot.exhibits.robustness import Decision, Robustness
from reroot.exhibits.tables import Cell, Value, axis, caption, cross, sample_note
from reroot.methods.results import Result
from reroot.papers.busetti_taylor.application import (
    NAMES,
    NULL,
    decided,
    italy_test,
    japan_test,
    nile_test,
    table_of_tests,
)

_SURVEY_BREAK, _STEP = pd.Period("1992Q4"), 2.21
_GROUPS = {"italy": "Italian unemployment", "nile": "The Nile", "japan": "Inflation in Japan"}
_TESTS: dict[str, Callable[..., Result]] = {  # by exhibit
    "italy": italy_test,
    "italy_kpss": italy_test,
    "nile": nile_test,
    "japan": japan_test,
}


def _resample(panels: Panels, exhibit: str, stat: str = "", **options: Any) -> float:
    return _TESTS[exhibit](SeriesByPanel(panels), **options).pvalue


def _lbi(panel: str, frequency: str, *, level: float, rejects: bool) -> Decision:
    return Decision(
        group=_GROUPS[panel],
        label=f"LBI, {frequency}",
        paper_rejects=rejects,
        level=level,
        exhibit=panel,
        where={"frequency": frequency, "stat": "lbi"},
    )


def _japan(sample: str, frequency: str, x: str) -> Decision:
    """Return the paper's decision in one test of Japanese inflation.

    The paper finds the tests that it does not name insignificant at 10%.
    """
    levels = {
        "1985-2002": {"monthly": {"4": 0.01, "8": 0.05}, "quarterly": {"4": 0.05, "8": 0.10}},
        "1985-1993": {"monthly": {"4": 0.10}},
    }
    level = levels.get(sample, {}).get(frequency, {}).get(x)
    return Decision(
        group=f"{_GROUPS['japan']}, {sample}",
        label=f"KPSS, {frequency}, x = {x}",
        paper_rejects=level is not None,
        level=level or 0.10,
        exhibit="japan",
        where={"sample": sample, "frequency": frequency, "x": x},
    )


ROBUSTNESS = Robustness(
    title="Do the decisions stand? Tests of stationarity",
    null=NULL,
    decisions=(
        _lbi("italy", "quarterly", level=0.01, rejects=True),
        Decision(
            group=_GROUPS["italy"],
            label="KPSS, quarterly, 3 lags",
            paper_rejects=True,
            exhibit="italy_kpss",
            where={"lags": "3"},
        ),
        _lbi("italy", "annual", level=0.10, rejects=True),
        _lbi("italy", "annual", level=0.05, rejects=False),
        _lbi("nile", "annual", level=0.10, rejects=False),
        _lbi("nile", "biennial", level=0.10, rejects=False),
        *(
            _japan(sample, frequency, x)
            for sample, frequency, x in product(
                ("1985-2002", "1985-1993", "1994-2002"), ("monthly", "quarterly"), ("4", "8")
            )
        ),
    ),
    resample=_resample,
    panels=NAMES,
    notes=(
        "The level is the one at which the paper states its decision; its borderline rejection for "
        "annual Italian data makes two rows. The bootstrap keeps the path of the variance. Longer "
        "data do not extend Japan's first half.",
    ),
)


def _verdict_on_step(annual: Value) -> list[str]:
    """Say whether the lowered series gives the paper's decision, a rejection at 10% only."""
    if not isinstance(annual, Cell):
        return []
    if annual.stars == "*":
        return [
            "On these data it gives the paper's annual decision, a rejection at 10% only. So the "
            "paper's series may keep that break, but a step that was fitted cannot prove it."
        ]
    return [
        "On these data it does not give the paper's annual decision, a rejection at 10% only. So "
        "the break does not explain why our statistics differ from the paper's."
    ]


def sensitivities(panels: Panels) -> Exhibits:
    def value(series: str, frequency: str) -> Value:
        if "italy" not in panels:
            return None
        rate, options = panels["italy"].iloc[:, 0], {}
        after = rate.index >= _SURVEY_BREAK
        if series != "supplied" and min(after.sum(), (~after).sum()) < 8:
            return None
        if series == "lowered":
            rate = rate - _STEP * after
        if series == "shift":
            options["break_date"] = str(
                _SURVEY_BREAK.year if frequency == "annual" else _SURVEY_BREAK
            )
        return decided(italy_test, {"italy": rate}, frequency=frequency, **options)

    series = {
        "supplied": "As supplied",
        "lowered": f"Lowered by {_STEP} points from {_SURVEY_BREAK} (constructed)",
        "shift": f"As supplied, tested around a level shift at {_SURVEY_BREAK}",
    }
    return [
        table_of_tests(
            "italy_shift",
            f"Italian unemployment with a level shift at {_SURVEY_BREAK}",
            panel="italy",
            stub=["Series"],
            rows=axis("series", series),
            columns=cross(
                caption("LBI statistic"),
                axis("frequency", {"quarterly": "Quarterly", "annual": "Annual"}),
            ),
            value=value,
            digits=3,
            notes=[
                *sample_note({NAMES["italy"]: panels.get("italy")}),
                f"Italy's labour force survey was redesigned in {_SURVEY_BREAK}. The lowered "
                "series is constructed, not observed, and is not scored. Its step was found by "
                "search, to bring one edition of the data, the OECD's adjusted rate of 2010, near "
                "the printed statistics.",
                *_verdict_on_step(value("lowered", "annual")),
            ],
            role="sensitivity",
        )
    ]
