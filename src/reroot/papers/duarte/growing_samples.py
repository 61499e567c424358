"""When do the tests of US unemployment begin to reject? Their p-values on ever longer samples."""

from dataclasses import replace
from typing import Any

from reroot import timeline
from reroot.exhibits import pandemic
from reroot.exhibits.chapters import Panels
from reroot.exhibits.figures import Curve, Figure, Plot, over_time
from reroot.exhibits.tables import sample_note
from reroot.methods.finishing import unchecked
from reroot.methods.rolling import windows
from reroot.methods.rolling_results import MANY_LOOKS
from reroot.papers.duarte.samples import BRIDGED, LAST_MONTH, NULL, SECTION, TESTS, Unemployment

_SHORTEST, _STEP = 180, 6  # months


def figure(panels: Panels) -> Figure:
    sample, plots, notes = Unemployment.of(panels, "2014"), [], []
    if sample and sample.weekly is not None and len(sample.rate) > _SHORTEST:
        hers = replace(sample, rate=timeline.between(sample.rate, end=LAST_MONTH))
        chosen = hers.test("cadf", "c")
        rules: dict[str, dict[str, Any]] = {
            "Inferred lags": {"lags": chosen.lags, "x_lags": chosen.x_lags},
            "Textbook MAIC": {},
        }
        samples = {"": sample}
        if pandemic.touches(sample.rate):
            samples[", without the pandemic"] = replace(sample, exclude=pandemic.WINDOW)
        plots = [
            Plot(rule + suffix, "End of the sample", "p-value", _curves(each, **orders), 0.05)
            for suffix, each in samples.items()
            for rule, orders in rules.items()
        ]
        notes = [
            *sample_note({"unemployment": sample.rate}),
            f"Each window starts with the sample, and ends {_STEP} months after the one before. "
            "The level line marks 5%. On the left, every window has the orders that the inferred "
            f"rule chooses on the paper's sample, p = {chosen.lags} and q = {chosen.x_lags}. On "
            "the right, the textbook MAIC chooses them for each test and window. These are "
            "reroot's own tests, with its estimator of R² and its finite-sample p-values, so they "
            "differ somewhat from Table 6.",
            MANY_LOOKS,
        ]
        if len(samples) > 1:
            notes.append(pandemic.in_words(BRIDGED))
    return Figure(
        name="windows",
        title="The p-value of a unit root in US unemployment as the sample grows, constant only",
        section=SECTION,
        plots=plots,
        columns=2,
        notes=tuple(notes),
        panels=("unemployment_2014", "jobless_claims_2014"),
        role="addition",
        null=NULL,
    )


def _curves(sample: Unemployment, **orders: Any) -> list[Curve]:
    length = _SHORTEST + (len(sample.rate) - _SHORTEST) % _STEP  # so that the last window is whole
    curves = []
    for test, x in (("adf", None), ("cadf", sample.first_weeks), ("mcadf", sample.weekly)):
        options = {key: order for key, order in orders.items() if x is not None or key == "lags"}
        options |= {"length": length, "expanding": True, "step": _STEP, "exclude": sample.exclude}
        found = unchecked(windows, test, sample.rate, x, trend="c", **options).to_frame()
        curves.append(over_time(TESTS[test], found.set_index("end")["pvalue"].dropna()))
    return curves
