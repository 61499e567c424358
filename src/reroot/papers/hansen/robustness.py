"""Do the decisions of Hansen's Table 6 stand?"""

from functools import partial
from typing import Any

from reroot.exhibits.chapters import Panels
from reroot.exhibits.robustness import Decision, Robustness
from reroot.methods.unit_root.augmented import adf, cadf
from reroot.papers.hansen.application import LAGS, NAMES, SERIES, SPECIFICATIONS, Specification
from reroot.papers.hansen.monte_carlo import TESTS

# The tests that section 5 finds significant at 5%. Its four covariate regressions agree.
_REJECTING = {
    "gnp": {"adf": ("z",), "cadf": ("t", "z")},
    "ip": {"adf": ("z",), "cadf": ()},
    "unemployment": {"adf": ("t", "z"), "cadf": ("z",)},
}


def _resample(
    series: str, stat: str, specification: Specification | None, panels: Panels, **options: Any
) -> float:
    y, x = panels[series][series], panels[series]["covariate"]
    options |= {"trend": "ct", "lags": LAGS, "statistic": stat}
    if specification is None:
        return adf(y, **options).pvalue
    return cadf(y, x, x_lags=specification.lags, x_leads=specification.leads, **options).pvalue


def _decision(series: str, stat: str, specification: Specification | None) -> Decision:
    if specification is None:
        label, where = f"ADF {stat}", {"test": "adf"}
    else:
        label = f"CADF {stat}, k₁ = {specification.lags}, k₂ = {specification.leads}"
        where = {"lags": str(specification.lags), "leads": str(specification.leads)}
    return Decision(
        group=SERIES[series],
        label=label,
        paper_rejects=stat in _REJECTING[series][where.get("test", "cadf")],
        exhibit="table6",
        where={"series": series, "stat": stat, **where},
        resample=partial(_resample, series, stat, specification),
    )


ROBUSTNESS = Robustness(
    title="Do the decisions stand? Tests of a unit root",
    null="a unit root",
    decisions=tuple(
        _decision(series, stat, specification)
        for series in SERIES
        for stat in TESTS
        for specification in (None, *SPECIFICATIONS)
    ),
    panels=NAMES,
    notes=(
        "k₁ counts the covariate's lags and k₂ its leads. The bootstrap keeps the path of the "
        "variance, which falls sharply after 1946; the asymptotic laws take it as constant. Its "
        "coefficient test z builds v from the demeaned covariate.",
    ),
)
