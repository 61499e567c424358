"""Do the decisions of Duarte's Tables 6 and 7 stand?"""

from itertools import product

from reroot.exhibits.chapters import Panels
from reroot.exhibits.robustness import Decision, Rival, Robustness
from reroot.methods.arguments.options import Trend
from reroot.methods.resampling import Resampling
from reroot.papers.duarte.samples import LAST_YEARS, NULL, PANELS, TESTS, TRENDS, Unemployment


def _resample(
    panels: Panels, exhibit: str, trend: Trend, test: str, stat: str, bootstrap: int, seed: int
) -> float:
    sample = Unemployment.of(panels, LAST_YEARS[exhibit])
    assert sample is not None
    return sample.test(test, trend, resampling=Resampling.checked(bootstrap, seed)).pvalue


def _decision(exhibit: str, trend: Trend, test: str) -> Decision:
    """Return the paper's decision in one test.

    In section 5 only tests with the covariate reject, and to 2006 only those with a trend.
    """
    return Decision(
        group=f"US unemployment to {LAST_YEARS[exhibit]}, {TRENDS[trend].lower()}",
        label=TESTS[test],
        paper_rejects="cadf" in test and (exhibit == "table6" or trend == "ct"),
        exhibit=exhibit,
        where={"trend": trend, "test": test, "stat": "t", "lags": (None,)},
    )


ROBUSTNESS = Robustness(
    title="Do the decisions stand? A unit root in US unemployment",
    null=NULL,
    decisions=tuple(_decision(*place) for place in product(LAST_YEARS, TRENDS, TESTS)),
    resample=_resample,
    panels={name: " to ".join(name.rsplit("_", 1)).replace("_", " ") for name in PANELS},
    rival=Rival("Textbook MAIC", {"lags": "maic"}),
    notes=(
        "But for the column of the textbook MAIC, every test and every draw of the bootstrap "
        "chooses its lags by the inferred rule. The sample to 2006 leaves out the Great Recession. "
        "Its extension runs to the newest data, or stops before the pandemic if they reach it. The "
        "paper itself finds that the tests with a constant reject only in the longer sample.",
    ),
)
