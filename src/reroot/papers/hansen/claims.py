"""The conclusions of Hansen's abstract and sections 2-6, each with its check."""

from itertools import product

import numpy as np

from reroot.exhibits.account import how_many, p_is
from reroot.exhibits.claims import Claim, Computed, Outcome, under_readings
from reroot.exhibits.margins import ADEQUATE_SIZE, LARGE, Estimates
from reroot.exhibits.tables import Choice
from reroot.papers.hansen.designs import CASES, DESIGNS, OVER_DIFFERENCING
from reroot.papers.hansen.monte_carlo import (
    DICKEY_FULLER,
    ENVELOPE_RHO2,
    TABULATED_RHO2,
    TESTS,
    over_differenced_label,
)

_WITH_COVARIATE = ("0", "2")  # every count of the covariate's lags in Table 6
_CORRELATED = tuple(DESIGNS)[1:]
_GOOD_COVARIATE = 0.5  # a variance ratio below this
_THEORY, _SMALL_SAMPLES = "the asymptotic gain from covariates", "size and power in small samples"
_APPLICATION = "the tests on US data"
_STRENGTH = "the strength of the US evidence"
_FITTED = "The start of the sample is inferred from Table 6."


def _envelope_rises(ours: Computed) -> Outcome:
    power = Estimates.stack([ours.curve("figure1", f"ρ² = {rho2}") for rho2 in ENVELOPE_RHO2])
    quoted = ours.values("text")
    return (
        power.steps().at_least(0) and quoted[-1] - quoted[0] >= LARGE,
        "At c = 5 it is {:.0f}%, {:.0f}% and {:.0f}% for ρ² = 1, 0.7 and 0.3.".format(*quoted),
    )


def _dickey_fuller_is_conservative(ours: Computed) -> Outcome:
    values = Estimates.stack(
        [
            Estimates.stack([ours.estimates(name, rho2=rho2) for name in ("table1", "table2")])
            for rho2 in TABULATED_RHO2
        ]
    )
    rise = values[1:] - values[0]
    demeaned = ours.values("table1", trend="c", level="0.05")
    return (
        rise.at_least(0) and (rise.value[-1] > 0).all(),
        f"The demeaned t-test's 5% value goes from {demeaned[0]:.2f} at ρ² = 1 to "
        f"{demeaned[-1]:.2f} at ρ² = 0.1. The critical value rises likewise in "
        f"{how_many(rise.value[-1].ravel() > 0)} columns of Tables 1-2.",
    )


def _local_power_gains(ours: Computed) -> Outcome:
    gains = Estimates.stack(
        [
            ours.curve(name, test, "ρ² = 0.1") - ours.curve(name, test, "ρ² = 1.0")
            for name, test in product(("figure2", "figure3", "figure4"), TESTS.values())
        ]
    )
    largest = gains.value.max(axis=1)
    return (
        gains.at_least(0) and largest.min() >= LARGE,
        f"At ρ² = 0.1 the gain over Dickey-Fuller peaks at {largest.min():.0f} to "
        f"{largest.max():.0f} points, by the test and its deterministic terms.",
    )


def _over_differencing_is_mild(ours: Computed) -> Outcome:
    right, worst = (
        ours.curve("figure6", over_differenced_label(g))
        for g in (OVER_DIFFERENCING[0], OVER_DIFFERENCING[-1])
    )
    loss, kept = right - worst, worst - ours.curve("figure6", DICKEY_FULLER)
    return (
        under_readings(kept.value.sum() > loss.value.sum(), loss.at_most(LARGE)),
        f"At g = 16 the test loses {loss.span()} points of power, by c, and keeps a lead of "
        f"{kept.span()} over Dickey-Fuller. We take {LARGE} points as major.",
    )


def _size_is_adequate(ours: Computed) -> Outcome:
    lagged = tuple(case for case, orders in CASES.items() if orders.x_lags)
    every, with_lag = (
        ours.estimates("table4", stat="t", case=cases) for cases in (tuple(CASES), lagged)
    )
    return (
        under_readings(every.within(*ADEQUATE_SIZE), with_lag.within(*ADEQUATE_SIZE)),
        f"At a nominal 5%, size is {with_lag.span(1, '%')} where the covariate's lag is included, "
        f"and {every.span(1, '%')} over all four regressions. We take {ADEQUATE_SIZE[0]}% to "
        f"{ADEQUATE_SIZE[1]}% as adequate.",
    )


def _gains(ours: Computed, stat: str) -> Estimates:
    """Return the gain in power over Dickey-Fuller, as (cases, designs with a correlation)."""
    without = ours.estimates("table5", stat=stat, case="DF", design=_CORRELATED)
    return Estimates.stack(
        [ours.estimates("table5", stat=stat, case=c, design=_CORRELATED) - without for c in CASES]
    )


def _variance_ratios(ours: Computed) -> np.ndarray:
    where: dict[str, Choice] = {"stat": "variance_ratio", "design": _CORRELATED}
    return np.array([ours.values("table3", case=case, **where) for case in CASES])


def _finite_sample_gains(ours: Computed) -> Outcome:
    gains = Estimates.stack([_gains(ours, stat) for stat in TESTS])
    good = gains[:, _variance_ratios(ours) < _GOOD_COVARIATE]
    return (
        under_readings(gains.at_least(LARGE), good.at_least(LARGE)),
        f"The gain is {good.span()} points where the variance ratio is below {_GOOD_COVARIATE}, "
        f"and {gains.span()} over all designs with a correlated covariate. We take {LARGE} points "
        "as a large gain.",
    )


def _power_is_predicted(ours: Computed) -> Outcome:
    ratios = _variance_ratios(ours).ravel()
    t, z = (np.corrcoef(_gains(ours, stat).value.ravel(), ratios)[0, 1] for stat in TESTS)
    return (
        max(t, z) < -0.8,
        f"Over {len(ratios)} regressions, the gain's correlation with the variance ratio is "
        f"{t:.2f} for the t-test and {z:.2f} for the coefficient test.",
    )


def _resampled(ours: Computed, series: str, **where: Choice) -> np.ndarray:
    return ours.pvalues("robustness", series=series, variant="bootstrap", **where)


def _gnp_is_stationary(ours: Computed) -> Outcome:
    asymptotic = ours.pvalues("table6", series="gnp", lags=_WITH_COVARIATE)
    resampled = _resampled(ours, "gnp", lags=_WITH_COVARIATE)
    return (
        under_readings((asymptotic < 0.05).all(), (resampled <= 0.05).all()),
        f"The covariate tests have asymptotic p-values of at most {asymptotic.max():.3f}. A "
        f"bootstrap that allows for changing variance gives {resampled.min():.3f} to "
        f"{resampled.max():.3f}.",
    )


def _gnp_rejects(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("table6", series="gnp", lags=_WITH_COVARIATE)
    without = ours.pvalue("table6", series="gnp", test="adf", stat="t")
    return (
        (pvalues < 0.05).all() and (pvalues >= 0.01).sum() <= 1 and without >= 0.05,
        f"At 5%, {how_many(pvalues < 0.05)} covariate tests reject, and "
        f"{(pvalues < 0.01).sum()} at 1%. The ADF t-test has {p_is(without)}.",
    )


def _production_has_unit_root(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("table6", series="ip", lags=_WITH_COVARIATE)
    evidence = f"The smallest of the {len(pvalues)} p-values is {pvalues.min():.3f}."
    return (pvalues >= 0.05).all(), evidence


def _production_is_integrated(ours: Computed) -> Outcome:
    with_x = ours.pvalues("table6", series="ip", lags=_WITH_COVARIATE) < 0.05
    without = ours.pvalues("table6", series="ip", test="adf") < 0.05
    return (
        under_readings(not with_x.any(), not (with_x.any() or without.any())),
        f"At 5%, {how_many(with_x)} covariate tests reject a unit root, and {how_many(without)} "
        "ADF tests.",
    )


def _unemployment_is_stationary(ours: Computed) -> Outcome:
    adf = ours.pvalues("table6", series="unemployment", test="adf") < 0.05
    t, z = (
        ours.pvalues("table6", series="unemployment", stat=stat, lags=_WITH_COVARIATE) < 0.05
        for stat in TESTS
    )
    resampled = _resampled(ours, "unemployment") <= 0.05
    return (
        under_readings(adf.all(), t.all(), z.all(), resampled.all()),
        f"At 5%, {how_many(adf)} ADF tests reject a unit root. With a covariate, "
        f"{how_many(z)} coefficient tests do, and {how_many(t)} t-tests. "
        f"By the bootstrap, {how_many(resampled)} tests reject.",
    )


def _covariates_show_persistence(ours: Computed) -> Outcome:
    without = ours.estimates("table6", stat="delta", test="adf")
    with_x = ours.estimates("table6", stat="delta", lags=_WITH_COVARIATE)
    nearer = np.abs(with_x.value).reshape(len(without.value), -1) < np.abs(without.value)[:, None]
    evidence = f"δ̂ is {without.span(2)} without covariates, and {with_x.span(2)} with them."
    return nearer.all(), evidence


CLAIMS = (
    Claim(
        "envelope",
        "The power envelope rises greatly as ρ² falls.",
        _envelope_rises,
        source="Abstract; section 2.4",
        topic=_THEORY,
    ),
    Claim(
        "conservative",
        "With covariates the Dickey-Fuller laws do not apply, and their critical values are "
        "conservative.",
        _dickey_fuller_is_conservative,
        source="Abstract; sections 3.2 and 6",
        topic=_THEORY,
    ),
    Claim(
        "local_power",
        "With a small ρ², both covariate tests have far more local power than Dickey-Fuller.",
        _local_power_gains,
        source="Abstract; sections 3.3 and 6",
        topic=_THEORY,
    ),
    Claim(
        "over_differencing",
        "An over-differenced covariate causes no major loss of power.",
        _over_differencing_is_mild,
        source="Section 3.4",
        caveat="The paper does not name the test or the critical values of its Figure 6.",
        topic="harmless over-differencing",
    ),
    Claim(
        "size",
        "At T = 100 the size of the covariate t-tests is adequate.",
        _size_is_adequate,
        source="Section 6",
        caveat="Section 4 itself reports a substantial range of sizes.",
        topic=_SMALL_SAMPLES,
    ),
    Claim(
        "small_samples",
        "At T = 100 the covariate tests have much more power than Dickey-Fuller.",
        _finite_sample_gains,
        source="Sections 4 and 6",
        caveat="Section 4 itself warns that a correlated covariate need not lower ρ² or R².",
        topic=_SMALL_SAMPLES,
    ),
    Claim(
        "predicted",
        "The asymptotic theory predicts well where that gain is large.",
        _power_is_predicted,
        source="Section 4",
        topic=_THEORY,
    ),
    Claim(
        "gnp",
        "In GNP per capita, every covariate test rejects a unit root at the asymptotic 5% level, "
        "and all but one at 1%, where the ADF t-test does not.",
        _gnp_rejects,
        source="Section 5",
        caveat="The same section notes that the ADF coefficient test already rejects.",
        topic=_APPLICATION,
    ),
    Claim(
        "gnp_stationary",
        "There is strong evidence that GNP per capita is stationary.",
        _gnp_is_stationary,
        source="Section 6",
        caveat="The bootstrap is ours, not the paper's.",
        topic=_STRENGTH,
    ),
    Claim(
        "ip",
        "No covariate test rejects a unit root in industrial production.",
        _production_has_unit_root,
        source="Section 5",
        caveat=_FITTED,
        topic=_APPLICATION,
    ),
    Claim(
        "ip_integrated",
        "There is strong evidence that industrial production has a unit root.",
        _production_is_integrated,
        source="Sections 5 and 6",
        caveat=f"A failure to reject is weak evidence in itself. {_FITTED}",
        topic=_STRENGTH,
    ),
    Claim(
        "unemployment",
        "There is strong evidence that the unemployment rate is stationary.",
        _unemployment_is_stationary,
        source="Sections 5 and 6",
        caveat="Section 5 itself reports the conflict between the t and coefficient tests.",
        topic=_STRENGTH,
    ),
    Claim(
        "persistence",
        "In all three series, covariates move the estimated root nearer to one.",
        _covariates_show_persistence,
        source="Section 5",
        topic=_APPLICATION,
    ),
)
