"""The conclusions of Busetti and Taylor's abstract and sections 4-6, each with its check."""

from itertools import product

from reroot.exhibits.account import how_many, p_is
from reroot.exhibits.claims import Claims, Computed, Depends, Outcome, under_readings
from reroot.exhibits.margins import ADEQUATE_SIZE, LARGE, SMALL, Estimates, all_of
from reroot.exhibits.tables import Choice
from reroot.papers.busetti_taylor.designs import FREQUENCIES, MIXED_C, REGULAR_C

_MIXED_TABLES = ("table3a", "table3b", "table3c")
_HALVES = ("1985-1993", "1994-2002")
_FREQUENCY = "sampling more often adds power for a stock but not for a flow"
_ITALY = "annual data weaken the evidence against stationary Italian unemployment"
_ANOTHER_SERIES = (
    "We know no copy of the paper's series, and the ones that we have tried give much larger "
    "statistics. So our result can neither confirm nor refute the paper's."
)
_FITTED = "The signal-to-noise ratio is inferred from the tables, against the text."
_OLDER_PRICES = (
    "The paper's prices are the BIS's of early 2004, of which we know no copy, so other editions "
    "cannot refute it."
)

CLAIMS = Claims()


def _regular_power(ours: Computed, kind: str) -> Estimates:
    """Return the power in Tables 1a-1b, with a row for each interval from the longest down."""
    return ours.estimates_by("delta", ("table1a", "table1b"), kind=kind, c=REGULAR_C[1:])


@CLAIMS.add(
    "For a stock, power rises with the sampling frequency.",
    source="Abstract; sections 4.3 and 6",
    topic=_FREQUENCY,
)
def stocks(ours: Computed) -> Outcome:
    power = _regular_power(ours, "stock")
    gain = power[-1] - power[0]
    return (
        all_of(power.steps().at_least(-SMALL), gain.mean().at_least(LARGE)),
        f"Monthly in place of annual data add {gain.span()} points of power, over all "
        "alternatives and both trends.",
    )


@CLAIMS.add(
    "For a flow, sampling more often adds next to no power.",
    source="Abstract; sections 4.3 and 6",
    topic=_FREQUENCY,
)
def flows(ours: Computed) -> Outcome:
    power = _regular_power(ours, "flow")
    gain = power[1:] - power[0]
    return (
        all_of(gain.mean().within(-SMALL, SMALL), gain.within(-LARGE, LARGE)),
        f"Sampling more often than yearly changes power by {gain.span(1)} points, over all "
        f"alternatives and both trends, and by {gain.value.mean():.1f} on average. We take a mean "
        f"of up to {SMALL} points as next to none, if no gain reaches {LARGE}.",
    )


@CLAIMS.add(
    "With mixed frequencies, all the tests have a size near the nominal one.",
    source="Section 5.1",
)
def size(ours: Computed) -> Outcome:
    sizes = ours.estimates(_MIXED_TABLES, c="0")
    return sizes.within(*ADEQUATE_SIZE), f"Size is {sizes.span(1, '%')} at a nominal 5%."


def _loss(ours: Computed, kind: str, test: str) -> Estimates:
    """Return the LBI test's power less that of `test`, wherever the frequencies are mixed."""
    where: dict[str, Choice] = {"kind": kind, "c": MIXED_C[1:], "delta": tuple(FREQUENCIES)[1:]}
    lbi, other = (ours.estimates(_MIXED_TABLES, test=each, **where) for each in ("lbi", test))
    return lbi - other


@CLAIMS.add(
    "For a stock of mixed frequency the LBI test has most power, and tests that ignore the "
    "intervals can lose much of it.",
    source="Abstract; sections 5.1 and 6",
    caveat=_FITTED,
    topic="reducing a stock to its lowest frequency can cost much power",
)
def aggregation(ours: Computed) -> Outcome:
    losses = aggregated, split = _loss(ours, "stock", "aggregated"), _loss(ours, "stock", "split")
    return (
        all_of(*(all_of(loss.at_least(-SMALL), loss.reaches(LARGE)) for loss in losses)),
        f"Aggregating the data loses {aggregated.span()} points of power, and testing the two "
        f"parts apart {split.span()}.",
    )


@CLAIMS.add(
    "For a flow of mixed frequency, aggregating the data loses little power.",
    source="Abstract; sections 5.1 and 6",
    caveat=_FITTED,
    topic="reducing a flow to its lowest frequency costs little power",
)
def aggregation_of_flows(ours: Computed) -> Outcome:
    aggregated, split = _loss(ours, "flow", "aggregated"), _loss(ours, "flow", "split")
    return (
        under_readings(
            aggregated.mean().at_most(SMALL), aggregated.at_most(SMALL), because="wording"
        ),
        f"It loses {aggregated.value.mean():.1f} points of power on average, but "
        f"{aggregated.span()} in single designs. We take up to {SMALL} points as little. Testing "
        f"the two parts apart, which the paper notes is worse, loses {split.span()}.",
    )


@CLAIMS.add(
    "Quarterly Italian unemployment rejects stationarity at 1%, and at 5% by KPSS with up to "
    "three lags.",
    source="Section 4.4",
    caveat=_ANOTHER_SERIES,
    other_data=True,
    topic=_ITALY,
)
def italy_quarterly(ours: Computed) -> Outcome:
    pvalue = ours.pvalue("italy", frequency="quarterly")
    corrected = ours.pvalues("italy_kpss", lags=("0", "1", "2", "3")).max()
    return (
        Depends("other_data"),
        f"On our series the LBI test has {p_is(pvalue)}, and the weakest of the KPSS tests "
        f"{p_is(corrected)}.",
    )


@CLAIMS.add(
    "In annual Italian data the evidence shrinks to a rejection at 10% only.",
    source="Section 4.4",
    caveat=_ANOTHER_SERIES,
    other_data=True,
    topic=_ITALY,
)
def italy(ours: Computed) -> Outcome:
    quarterly, annual = ours.values("italy", stat="lbi")
    return (
        Depends("other_data"),
        f"On our series the statistic goes from {quarterly:.3f} in quarters to {annual:.3f} in "
        f"years, where {p_is(ours.pvalue('italy', frequency='annual'))}.",
    )


@CLAIMS.add(
    "Given the dam, the Nile's flow does not reject stationarity at either frequency.",
    source="Section 4.4",
    topic="the flow of the Nile is stationary but for one shift",
)
def nile(ours: Computed) -> Outcome:
    annual, biennial = (ours.pvalue("nile", frequency=each) for each in ("annual", "biennial"))
    evidence = f"Annual data give {p_is(annual)}, and biennial data {p_is(biennial)}."
    return min(annual, biennial) >= 0.10, evidence


@CLAIMS.add(
    "Over 1985-2002 Japanese inflation rejects stationarity: at 1% and 5% in months, by the "
    "lag, and at 5% and 10% in quarters.",
    source="Section 4.4",
    caveat=_OLDER_PRICES,
    topic="Japanese inflation is not stationary over 1985-2002",
    other_data=True,
)
def japan(ours: Computed) -> Outcome:
    monthly_4, monthly_8, quarterly_4, quarterly_8 = (
        ours.pvalue("japan", sample="1985-2002", frequency=frequency, x=x)
        for frequency, x in product(("monthly", "quarterly"), ("4", "8"))
    )
    return (
        monthly_4 < 0.01 and max(monthly_8, quarterly_4) < 0.05 and quarterly_8 < 0.10,
        f"With the shorter lag, monthly data give {p_is(monthly_4)} and quarterly data "
        f"{p_is(quarterly_4)}; with the longer, {p_is(monthly_8)} and "
        f"{p_is(quarterly_8)}.",
    )


@CLAIMS.add(
    "In either half of that span no test rejects at 10%, but for the monthly one with the "
    "shorter lag in 1985-1993.",
    source="Section 4.4",
    caveat=_OLDER_PRICES,
    topic="Japanese inflation is stationary in 1985-1993 and in 1994-2002",
    other_data=True,
)
def japan_halves(ours: Computed) -> Outcome:
    first, second = (ours.pvalues("japan", sample=half) < 0.10 for half in _HALVES)
    exception = ours.pvalue("japan", sample=_HALVES[0], frequency="monthly", x="4") < 0.10
    return (
        first.sum() + second.sum() == exception,
        f"At 10%, stationarity is rejected by {how_many(first)} tests in {_HALVES[0]}, and by "
        f"{how_many(second)} in {_HALVES[1]}.",
    )
