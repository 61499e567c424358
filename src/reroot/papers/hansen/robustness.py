"""Do the decisions of Hansen's Table 6 stand?"""

from itertools import product
from typing import Any

from reroot.exhibits.chapters import Panels
from reroot.exhibits.robustness import Decision, Robustness
from reroot.exhibits.tables import coordinates
from reroot.methods.unit_root.augmented import adf, cadf
from reroot.papers.hansen.application import COLUMNS, LAGS, NAMES, SERIES
from reroot.papers.hansen.monte_carlo import TESTS

# The tests that section 5 finds significant at 5%. Its four covariate regressions agree.
_REJECTING = {
    "gnp": {"adf": ("z",), "cadf": ("t", "z")},
    "ip": {"adf": ("z",), "cadf": ()},
    "unemployment": {"adf": ("t", "z"), "cadf": ("z",)},
}


def _resample(
    panels: Panels, series: str, stat: str, bootstrap: int, seed: int, **at: str
) -> float:
    y, x = panels[series][series], panels[series]["covariate"]
    options: dict[str, Any] = {"trend": "ct", "lags": LAGS, "statistic": stat}
    options |= {"bootstrap": bootstrap, "seed": seed}
    if "lags" not in at:
        return adf(y, **options).pvalue
    return cadf(y, x, x_lags=int(at["lags"]), x_leads=int(at["leads"]), **options).pvalue


def _decision(series: str, stat: str, column: dict[str, str]) -> Decision:
    test = column.get("test", "cadf")
    label = f"{test.upper()} {stat}"
    if test == "cadf":
        label += f", k₁ = {column['lags']}, k₂ = {column['leads']}"
    return Decision(
        group=SERIES[series],
        label=label,
        paper_rejects=stat in _REJECTING[series][test],
        exhibit="table6",
        where={"series": series, "stat": stat, **column},
    )


ROBUSTNESS = Robustness(
    title="Do the decisions stand? Tests of a unit root",
    null="a unit root",
    decisions=tuple(
        _decision(series, stat, coordinates(column.key))
        for series, stat, column in product(SERIES, TESTS, COLUMNS)
    ),
    resample=_resample,
    panels=NAMES,
    notes=(
        "k₁ counts the covariate's lags and k₂ its leads. The bootstrap keeps the path of the "
        "variance, which falls sharply after 1946; the asymptotic laws take it as constant. Its "
        "coefficient test z builds v from the demeaned covariate.",
    ),
)
