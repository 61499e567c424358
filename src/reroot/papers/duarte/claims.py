"""The conclusions of Duarte's abstract and sections 5-6, and those on size, each with its check.

Her lag rule is inferred, so a claim is read under it and, where we have that, the textbook MAIC.
"""

from reroot.exhibits.account import how_many, p_is
from reroot.exhibits.claims import Claims, Computed, Depends, Names, Outcome, under_readings
from reroot.exhibits.margins import SMALL, Answer, Estimates, all_of
from reroot.exhibits.tables import Choice, coordinates
from reroot.papers.duarte.designs import ALTERNATIVES, FIXED_LAGS
from reroot.papers.duarte.model import DGPS
from reroot.papers.duarte.samples import TESTS, UNIVARIATE

_LOW, _MIXED = ("cadf", "cadf_gls"), ("mcadf", "mcadf_gls")
_MOST, _VAST_MAJORITY = 0.5, 0.75  # as shares of the cases
_SIMILAR = 2.5  # points of size: half the nominal level
_PERSISTENT = -0.1  # a δ above this leaves a monthly root above 0.9
_AUTOREGRESSIVE = tuple(dgp for dgp, design in DGPS.items() if design.a1)
_STRONG_AVERAGE = tuple(dgp for dgp, design in DGPS.items() if design.b1 == -0.8)
_MILD_AVERAGE = tuple(dgp for dgp, design in DGPS.items() if -0.8 < design.b1 < 0)
_RULES: dict[str, Choice] = {"the inferred rule": (None,), "the textbook MAIC": "maic"}
_GAIN = "keeping all the observations of a covariate adds power"
_INFERRED = "The paper's lag rule is inferred from its numbers."
_VINTAGE = "We know no copy of its jobless claims as they stood in 2014."
_LATER = f"{_INFERRED} {_VINTAGE}"

CLAIMS = Claims()


def _mixed_less_low(ours: Computed, tables: Names, **where: Choice) -> Estimates:
    mixed, low = (ours.estimates(tables, test=tests, **where) for tests in (_MIXED, _LOW))
    return mixed - low


def _gains(ours: Computed) -> Estimates:
    """Return the gains in Tables 3-4, with a row for each alternative."""
    return Estimates.stack([_mixed_less_low(ours, ("table3", "table4"), c=c) for c in ALTERNATIVES])


def _under_both_rules(inferred: Answer, textbook: Answer) -> Answer | Depends:
    """Join the answers under the two lag rules.

    A claim that the textbook MAIC clearly reverses depends on the rule, unless ours does too.
    """
    if textbook is Answer.NO and inferred is Answer.UNCLEAR:
        return Depends("unstated_choice")
    return under_readings(inferred, textbook, because="unstated_choice")


def _mostly_positive(gains: Estimates) -> Answer:
    return all_of(gains.share_above(0, _VAST_MAJORITY), gains.mean().at_least(0))


@CLAIMS.add(
    "Mixed-frequency tests have more power than low-frequency ones, in the vast majority of cases.",
    source="Abstract; sections 4.1 and 6",
    caveat=_INFERRED,
    topic=_GAIN,
)
def power(ours: Computed) -> Outcome:
    gains, textbook = _gains(ours), ours.estimates("textbook", rule="maic", stat="gain")
    return (
        _under_both_rules(_mostly_positive(gains), _mostly_positive(textbook)),
        f"Mixed frequencies gain in {(gains.value > 0).sum()} of {gains.value.size} comparisons at "
        f"T = 100, by {gains.value.mean():.1f} points on average; the range is {gains.span()}. We "
        f"take {_VAST_MAJORITY:.0%} as a vast majority. With the textbook MAIC we ran only the GLS "
        f"test with a constant, at R² = 0.8 and c = -5, where the gain is {textbook.span(1)}.",
    )


def _largest_first(gains: Estimates) -> Answer:
    """Say whether the alternative nearest to a unit root has the largest gain."""
    return (gains[0] - gains[1:]).at_least(0)


@CLAIMS.add(
    "The gain is largest when the series is nearest to a unit root.",
    fails_because="unstated_choice",
    source="Abstract; sections 4.1 and 6",
    caveat=_INFERRED,
    topic=_GAIN,
)
def near_unit_root(ours: Computed) -> Outcome:
    means = _gains(ours).mean(axis=1)
    return (
        _largest_first(means),
        "At T = 100 the mean gain is {:.1f}, {:.1f} and {:.1f} points, against high-frequency "
        "roots of 0.95, 0.90 and 0.85.".format(*means.value),
    )


@CLAIMS.add(
    "Both findings also hold in a larger sample.",
    fails_because="unstated_choice",
    source="Section 6",
    caveat="Section 4.2 says that no design loses power; we allow a small loss, and ran only "
    f"the GLS test with a constant. {_INFERRED}",
    topic=_GAIN,
)
def sample_size(ours: Computed) -> Outcome:
    gains = ours.curves("figure4")  # by alternative
    means = gains.mean(axis=1)
    on_average = all_of(means.at_least(0), _largest_first(means))
    return (
        under_readings(on_average, all_of(on_average, gains.at_least(-SMALL)), because="wording"),
        "At T = 500 the mean gain of the GLS test is {:.1f}, {:.1f} and {:.1f} points, against "
        "roots of 0.99, 0.98 and 0.97. ".format(*means.value)
        + f"In single designs it is {gains.span(1)}.",
    )


@CLAIMS.add(
    "The gain remains at fixed lags, whatever their number.",
    source="Sections 4.3 and 6",
    topic=_GAIN,
)
def fixed_lags(ours: Computed) -> Outcome:
    gains = ours.curves("figure5")  # by the count of lags
    return (
        all_of(*(_mostly_positive(gains[k]) for k in range(len(FIXED_LAGS)))),
        f"With 3 to 8 lags the mean gain is {gains.mean(1).span(1)} points, and "
        f"{(gains.value > 0).sum()} of the {gains.value.size} gains are positive.",
    )


@CLAIMS.add(
    "The gain remains at every ratio of the two frequencies.",
    fails_because="unstated_choice",
    source="Sections 4.4 and 6",
    caveat=_INFERRED,
    topic=_GAIN,
)
def frequency_ratios(ours: Computed) -> Outcome:
    gains = ours.curves("figure6", TESTS["mcadf_gls"]) - ours.curves("figure6", TESTS["cadf_gls"])
    return (
        all_of(gains.at_least(-SMALL), gains.mean(axis=0).at_least(0)),
        f"With 3 to 120 values in a period, the gain is {gains.span()} points.",
    )


@CLAIMS.add(
    "In most cases the two kinds of test have similar size.",
    fails_because="unstated_choice",
    source="Sections 1 and 4.1",
    caveat=_INFERRED,
)
def size(ours: Computed) -> Outcome:
    """Check that most sizes are similar, under the inferred rule.

    We ran the textbook MAIC in too few designs for it to speak of most cases.
    """
    gaps = abs(_mixed_less_low(ours, "table2"))
    textbook = abs(_mixed_less_low(ours, "textbook", rule="maic"))
    return (
        (-gaps).share_above(-_SIMILAR, _MOST),
        f"With the inferred rule, the sizes are within {_SIMILAR} points of each other in "
        f"{how_many(gaps.value <= _SIMILAR)} pairs, and at most {gaps.value.max():.1f} apart. "
        f"With the textbook MAIC, which we ran only at R² = 0.8, "
        f"they are up to {textbook.value.max():.1f} apart.",
    )


def _change_in_size(ours: Computed, dgps: tuple[str, ...], too_often: bool, rises: bool) -> Outcome:
    """Compare mean sizes where the low-frequency test rejects too often, or else too seldom."""

    def gaps(name: str, **where: Choice) -> Estimates:
        low = ours.values(name, test=_LOW, dgp=dgps, **where)
        found, distorted = _mixed_less_low(ours, name, dgp=dgps, **where), (low > 5) == too_often
        return found[distorted] if distorted.any() else found

    inferred, textbook = gaps("table2"), gaps("textbook", rule="maic")
    means = (each.mean() if rises else -each.mean() for each in (inferred, textbook))
    return (
        _under_both_rules(*(mean.at_least(0) for mean in means)),
        f"At T = 100, mixed frequencies change the size by {inferred.span(1)} points with the "
        f"inferred rule, and by {textbook.span(1)} with the textbook MAIC, at R² = 0.8.",
    )


@CLAIMS.add(
    "Where autoregressive errors make the tests reject too seldom, mixed frequencies do so less.",
    source="Section 4.1",
    caveat=f"The check is of direction alone; a rise can carry a size past 5%. {_INFERRED}",
)
def undersized(ours: Computed) -> Outcome:
    return _change_in_size(ours, _AUTOREGRESSIVE, too_often=False, rises=True)


@CLAIMS.add(
    "Under a mild negative moving average, mixed-frequency tests over-reject more.",
    source="Section 4.1",
    caveat=_INFERRED,
)
def mild_moving_average(ours: Computed) -> Outcome:
    return _change_in_size(ours, _MILD_AVERAGE, too_often=True, rises=True)


@CLAIMS.add(
    "Under a strong negative moving average, they over-reject less.",
    source="Section 4.1",
    caveat=_INFERRED,
    topic="the new tests have better size under a strong negative moving average",
)
def moving_average(ours: Computed) -> Outcome:
    return _change_in_size(ours, _STRONG_AVERAGE, too_often=True, rises=False)


@CLAIMS.add(
    "Under a strong negative moving average they over-reject less at T = 500 too.",
    source="Section 4.2",
    caveat="In these designs the inferred rule misses some of the paper's median lags, so it "
    "cannot refute this.",
)
def moving_average_in_larger_sample(ours: Computed) -> Outcome:
    """Check the finding on a strong moving average at T = 500.

    Our rule misses her lag orders in these designs, so it can confirm but not refute this.
    """
    strong = [dgp in _STRONG_AVERAGE for dgp in DGPS]
    mixed, low = (ours.curves("figure3", label) for label in ("Mixed frequency", "Low frequency"))
    gaps = (mixed - low)[:, strong]
    lower = gaps.mean().at_most(0)
    return (
        Depends("unstated_choice") if lower is Answer.NO else lower,
        f"With the inferred rule, mixed frequencies change the size by {gaps.span(1)} points, and "
        f"lower it in {how_many(gaps.value.ravel() < 0)} pairs.",
    )


@CLAIMS.add(
    "Jobless claims are stationary by ADF and ADF-GLS, at weekly, monthly and quarterly frequency.",
    source="Section 5, footnote 23",
    caveat=f"The paper gives no terms, lags or level for these tests. {_VINTAGE}",
    other_data=True,
)
def pretests(ours: Computed) -> Outcome:
    """Check that the pretests reject a unit root in jobless claims.

    The paper names no level for its pretests, so either of the usual two is a reading.
    """
    inferred, textbook = (ours.pvalues("pretests", lags=lags) for lags in ("inferred", (None,)))
    readings = (p.max() < level for p in (inferred, textbook) for level in (0.05, 0.10))
    return (
        under_readings(*readings, because="unstated_choice"),
        f"With the textbook MAIC, {how_many(textbook < 0.05)} pretests reject a unit root at 5%, "
        f"and {how_many(textbook < 0.10)} at 10%. With the inferred rule, "
        f"{how_many(inferred < 0.05)} and {how_many(inferred < 0.10)} do.",
    )


def _decisions(ours: Computed, name: str, rejecting: tuple[str, ...]) -> Outcome:
    """Check that just the tests with jobless claims reject, and under the `rejecting` trends."""
    readings, evidence = [], []
    for rule, lags in _RULES.items():
        expected: list[bool] = []
        others: list[bool] = []
        exceptions = []
        for cell in ours.cells(name, stat="t", lags=lags):
            at, rejects = coordinates(cell.row, cell.column), (cell.pvalue or 0) < 0.05
            should = at["test"] not in UNIVARIATE and at["trend"] in rejecting
            (expected if should else others).append(rejects)
            if rejects != should:
                terms = "a trend" if at["trend"] == "ct" else "a constant"
                exceptions.append(f"{TESTS[at['test']]} with {terms}, {p_is(cell.pvalue or 0)}")
        readings.append(not exceptions)
        evidence.append(
            f"With {rule}, {how_many(expected)} tests that reject in the paper do so at 5%, and "
            f"{how_many(others)} "
            + (f"others (the exception is {exceptions[0]})." if len(exceptions) == 1 else "others.")
        )
    return under_readings(*readings, because="unstated_choice"), " ".join(evidence)


@CLAIMS.add(
    "To 2014, the tests with jobless claims reject a unit root in US unemployment, and no "
    "others do.",
    source="Sections 5 and 6",
    caveat=_LATER,
    topic="US unemployment is stationary",
    other_data=True,
)
def unemployment(ours: Computed) -> Outcome:
    return _decisions(ours, "table6", ("c", "ct"))


@CLAIMS.add(
    "To 2006, the tests with both jobless claims and a trend reject, and no others do.",
    source="Section 5",
    caveat="The paper's own M-CADF-GLS statistic with a constant is on the edge of its "
    f"critical value. {_LATER}",
    other_data=True,
)
def before_recession(ours: Computed) -> Outcome:
    return _decisions(ours, "table7", ("ct",))


@CLAIMS.add(
    "Unemployment is highly persistent.",
    source="Sections 5 and 6",
    caveat=_LATER,
    other_data=True,
)
def persistence(ours: Computed) -> Outcome:
    deltas = ours.estimates("table6", stat="delta")
    return (
        deltas.value.min() > _PERSISTENT,
        f"To 2014, under either lag rule, δ is {deltas.span(3)} a month. We take a root above "
        f"{1 + _PERSISTENT} as highly persistent.",
    )


@CLAIMS.add(
    "Weekly jobless claims give a higher R² than monthly ones, in every case.",
    source="Section 5",
    caveat=f"With the inferred rule the two R² come from different estimators. {_VINTAGE}",
    other_data=True,
)
def correlation(ours: Computed) -> Outcome:
    readings, evidence = [], []
    for rule, lags in _RULES.items():
        gaps = _mixed_less_low(ours, ("table6", "table7"), stat="r2", lags=lags)
        readings.append((gaps.value > 0).all())
        evidence.append(f"With {rule}, the difference in R² is {gaps.span(2)}.")
    return under_readings(*readings, because="unstated_choice"), " ".join(evidence)
