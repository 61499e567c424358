"""The conclusions of Hansen's abstract and sections 2-6, each with its check."""

from itertools import product

import numpy as np

from reroot.exhibits.account import how_many, p_is
from reroot.exhibits.claims import Claims, Computed, Outcome, under_readings
from reroot.exhibits.margins import ADEQUATE_SIZE, LARGE, SMALL, Estimates, all_of
from reroot.papers.hansen.application import COVARIATE_ORDERS
from reroot.papers.hansen.designs import CASES, DESIGNS
from reroot.papers.hansen.monte_carlo import DICKEY_FULLER, TESTS, over_differenced_label

_CORRELATED = tuple(DESIGNS)[1:]
_NEGLIGIBLE = 0.1  # a change in a critical value, as a share of it
_GOOD_COVARIATE = 0.5  # a variance ratio below this
_GAIN = "a good covariate raises the power of the test greatly"
_GNP = "US real GNP per head is stationary about a trend"
_PRODUCTION = "US industrial production shows no evidence against a unit root"
_FITTED = "The start of the sample is inferred from Table 6."

CLAIMS = Claims()


@CLAIMS.add(
    "The power of the best possible test rises greatly as ρ² falls.",
    source="Abstract; section 2.4",
    topic=_GAIN,
)
def envelope(ours: Computed) -> Outcome:
    power = ours.curves("figure1")  # from the largest ρ² down
    quoted = ours.estimates("text")
    return (
        all_of(power.steps().at_least(-SMALL), (quoted[-1] - quoted[0]).at_least(LARGE)),
        "Against the root 1 − 5/T, it is {:.0f}%, {:.0f}% and {:.0f}% for ρ² = 1, 0.7 and "
        "0.3.".format(*quoted.value),
    )


@CLAIMS.add(
    "With covariates, Dickey and Fuller's critical values reject too seldom.",
    source="Abstract; sections 3.2 and 6",
)
def conservative(ours: Computed) -> Outcome:
    values = ours.estimates_by("rho2", ("table1", "table2"))
    rise = values[1:] - values[0]
    scale = np.abs(values.value[0])
    relative = Estimates(rise.value / scale, rise.se / scale)
    demeaned = ours.values("table1", trend="c", level="0.05")
    return (
        all_of(relative.at_least(-_NEGLIGIBLE), rise[-1].at_least(0)),
        f"The demeaned t-test's 5% value goes from {demeaned[0]:.2f} at ρ² = 1 to "
        f"{demeaned[-1]:.2f} at ρ² = 0.1. The critical value rises likewise in "
        f"{how_many(rise.value[-1] > 0)} columns of Tables 1-2.",
    )


@CLAIMS.add(
    "With a small ρ², both covariate tests have far more local power than Dickey-Fuller.",
    source="Abstract; sections 3.3 and 6",
    topic=_GAIN,
)
def local_power(ours: Computed) -> Outcome:
    gains = Estimates.stack(
        [
            ours.curves(name, test, "ρ² = 0.1") - ours.curves(name, test, "ρ² = 1.0")
            for name, test in product(("figure2", "figure3", "figure4"), TESTS.values())
        ]
    )
    largest = gains.value.max(axis=-1)
    return (
        all_of(gains.at_least(-SMALL), *(gains[k].reaches(LARGE) for k in range(len(largest)))),
        f"At ρ² = 0.1 the gain over Dickey-Fuller peaks at {largest.min():.0f} to "
        f"{largest.max():.0f} points, by the test and its deterministic terms.",
    )


@CLAIMS.add(
    "Differencing a covariate that is already stationary causes no major loss of power.",
    source="Section 3.4",
    caveat="The paper does not name the test or the critical values of its Figure 6.",
)
def over_differencing(ours: Computed) -> Outcome:
    right, worst = (ours.curves("figure6", over_differenced_label(g)) for g in ("0", "16"))
    loss, kept = right - worst, worst - ours.curves("figure6", DICKEY_FULLER)
    keeps_most = (kept - loss).mean().at_least(0)
    return (
        under_readings(keeps_most, loss.at_most(LARGE), because="unstated_choice"),
        f"With a covariate whose own root is 1 − 16/T, the test loses {loss.span()} points of "
        f"power, and keeps a lead of {kept.span()} over Dickey-Fuller. We take a loss of {LARGE} "
        "points as major.",
    )


@CLAIMS.add(
    "At T = 100 the size of the covariate t-tests is adequate.",
    source="Section 6",
    caveat="Section 4 itself reports a substantial range of sizes.",
    topic="the test has about the right size",
)
def size(ours: Computed) -> Outcome:
    sizes = ours.estimates_by("case", "table4", stat="t", case=tuple(CASES))
    means = sizes.mean(axis=1)
    return (
        under_readings(
            means.within(*ADEQUATE_SIZE), sizes.within(*ADEQUATE_SIZE), because="wording"
        ),
        f"At a nominal 5%, the four regressions have a size of {means.span(1, '%')} on average, "
        f"but of {sizes.span(1, '%')} in single designs. We take {ADEQUATE_SIZE[0]}% to "
        f"{ADEQUATE_SIZE[1]}% as adequate.",
    )


def _gains(ours: Computed, stat: str) -> Estimates:
    """Return the gain in power over Dickey-Fuller, as (cases, designs with a correlation)."""
    power = ours.estimates_by("case", "table5", stat=stat, design=_CORRELATED)
    return power[1:] - power[0]


def _variance_ratios(ours: Computed) -> np.ndarray:
    return ours.estimates_by("case", "table3", stat="variance_ratio", design=_CORRELATED).value


@CLAIMS.add(
    "At T = 100, a good covariate gives the tests much more power than Dickey-Fuller.",
    source="Sections 4 and 6",
    caveat="Section 4 expects no gain from a covariate that leaves the variance as it is.",
    topic=_GAIN,
)
def small_samples(ours: Computed) -> Outcome:
    gains = Estimates.stack([_gains(ours, stat) for stat in TESTS])
    good = gains[:, _variance_ratios(ours) < _GOOD_COVARIATE]
    return (
        good.at_least(LARGE),
        f"The gain is {good.span()} points where the covariate at least halves the variance of the "
        f"errors. Over all designs with a correlated covariate, it is {gains.span()}. We take "
        f"{LARGE} points as a large gain.",
    )


def _correlation(gains: Estimates, ratios: np.ndarray) -> Estimates:
    """Return the correlation of the gains with the variance ratios.

    Noise in the gains weakens their correlation, by at most its share of their variance.
    """
    noise = (gains.se**2).mean() / gains.value.var()
    return Estimates(np.corrcoef(gains.value.ravel(), ratios)[0, 1], noise)


@CLAIMS.add(
    "The asymptotic theory predicts well where that gain is large.",
    source="Section 4",
)
def predicted(ours: Computed) -> Outcome:
    ratios = _variance_ratios(ours).ravel()
    t, z = (_correlation(_gains(ours, stat), ratios) for stat in TESTS)
    return (
        Estimates.stack([t, z]).at_most(-0.8),
        f"Over {len(ratios)} regressions, the gain's correlation with the ratio of the error "
        f"variances, with and without the covariate, is {t.value:.2f} for the t-test and "
        f"{z.value:.2f} for the coefficient test. We take −0.8 as a good prediction.",
    )


def covariate_pvalues(ours: Computed, series: str, **where: str) -> np.ndarray:
    return ours.pvalues("table6", series=series, lags=COVARIATE_ORDERS, **where)


@CLAIMS.add(
    "In GNP per capita, every covariate test rejects a unit root at the asymptotic 5% level, "
    "and all but one at 1%, where the ADF t-test does not.",
    source="Section 5",
    caveat="The same section notes that the ADF coefficient test already rejects.",
    topic=_GNP,
)
def gnp(ours: Computed) -> Outcome:
    pvalues = covariate_pvalues(ours, "gnp")
    without = ours.pvalue("table6", series="gnp", test="adf", stat="t")
    return (
        (pvalues < 0.05).all() and (pvalues >= 0.01).sum() <= 1 and without >= 0.05,
        f"At 5%, {how_many(pvalues < 0.05)} covariate tests reject, and "
        f"{(pvalues < 0.01).sum()} at 1%. The ADF t-test has {p_is(without)}.",
    )


def _resampled(ours: Computed, series: str) -> Estimates:
    return ours.estimates("robustness", series=series, variant="bootstrap", lags=COVARIATE_ORDERS)


@CLAIMS.add(
    "There is strong evidence that GNP per capita is stationary.",
    source="Section 6",
    caveat="The bootstrap is ours, not the paper's.",
    topic=_GNP,
)
def gnp_stationary(ours: Computed) -> Outcome:
    asymptotic = covariate_pvalues(ours, "gnp")
    resampled = _resampled(ours, "gnp")
    return (
        under_readings((asymptotic < 0.05).all(), resampled.at_most(0.05), because="robustness"),
        f"The covariate tests have asymptotic p-values of at most {asymptotic.max():.3f}. A "
        f"bootstrap that allows for changing variance gives {resampled.span(3)}. We take a "
        "rejection at 5% by both as strong evidence.",
    )


@CLAIMS.add(
    "No covariate test rejects a unit root in industrial production.",
    source="Section 5",
    caveat=_FITTED,
    topic=_PRODUCTION,
)
def ip(ours: Computed) -> Outcome:
    pvalues = covariate_pvalues(ours, "ip")
    evidence = f"The smallest of the {len(pvalues)} p-values is {pvalues.min():.3f}."
    return (pvalues >= 0.05).all(), evidence


@CLAIMS.add(
    "The covariate tests support a unit root in industrial production.",
    source="Sections 5 and 6",
    caveat="A failure to reject is weak evidence in itself. The paper sets aside a rejection "
    f"by the ADF coefficient test, which has no covariate. {_FITTED}",
    topic=_PRODUCTION,
)
def ip_integrated(ours: Computed) -> Outcome:
    asymptotic = covariate_pvalues(ours, "ip")
    resampled = _resampled(ours, "ip")
    return (
        under_readings((asymptotic >= 0.05).all(), resampled.at_least(0.05), because="robustness"),
        f"At 5%, {how_many(asymptotic < 0.05)} covariate tests reject a unit root, and the "
        f"bootstrap gives them p-values of {resampled.span(2)}.",
    )


@CLAIMS.add(
    "There is strong evidence that the unemployment rate is stationary.",
    source="Sections 5 and 6",
    caveat="Section 5 itself reports the conflict between the t and coefficient tests.",
    topic="there is strong evidence of stationary US unemployment",
)
def unemployment(ours: Computed) -> Outcome:
    adf = ours.pvalues("table6", series="unemployment", test="adf") < 0.05
    t, z = (covariate_pvalues(ours, "unemployment", stat=stat) < 0.05 for stat in TESTS)
    resampled = _resampled(ours, "unemployment")
    return (
        under_readings(adf.all(), t.all(), z.all(), because="wording"),
        f"At 5%, {how_many(adf)} ADF tests reject a unit root. With a covariate, "
        f"{how_many(z)} coefficient tests do, and {how_many(t)} t-tests. The bootstrap gives the "
        f"covariate tests p-values of {resampled.span(2)}.",
    )


@CLAIMS.add(
    "In all three series, covariates move the estimated root nearer to one.",
    source="Section 5",
)
def persistence(ours: Computed) -> Outcome:
    without = ours.estimates_by("series", "table6", stat="delta", test="adf")
    with_x = ours.estimates_by("series", "table6", stat="delta", lags=COVARIATE_ORDERS)
    nearer = np.abs(with_x.value) < np.abs(without.value)
    evidence = f"δ̂ is {without.span(2)} without covariates, and {with_x.span(2)} with them."
    return nearer.all(), evidence
