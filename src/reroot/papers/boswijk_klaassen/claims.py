"""The conclusions of Boswijk and Klaassen's abstract and sections 3-5, each with its check."""

import numpy as np

from reroot.exhibits.account import how_many, p_is
from reroot.exhibits.claims import Claims, Computed, Outcome, under_readings
from reroot.exhibits.margins import LARGE, SMALL, Estimates, all_of
from reroot.papers.boswijk_klaassen.application import HIGH, LOW
from reroot.papers.boswijk_klaassen.robustness import OTHER_WEEKDAYS

CLAIMS = Claims()


def _gap(ours: Computed, gap: str) -> Estimates:
    return ours.estimates("gaps", gap=gap)[0]


@CLAIMS.add(
    "With fat tails and clustered volatility, frequency matters for the power of the GARCH-t "
    "test, and hardly for that of Φ₁.",
    source="Abstract; sections 3 and 5",
    topic="this test has more power in daily than in monthly data",
)
def frequency(ours: Computed) -> Outcome:
    lr, phi1 = _gap(ours, "lr"), _gap(ours, "phi1")
    return (
        all_of(lr.at_least(LARGE), phi1.within(-SMALL, SMALL)),
        f"In place of monthly data, daily data add {lr.span(1)} points of power to the LR test on "
        f"average, and {phi1.span(1)} to Φ₁.",
    )


@CLAIMS.add(
    "Modelling fat tails gains more power than modelling GARCH, and modelling both gains most.",
    source="Section 3",
    caveat="The gain may be read as power in daily data, or as what they add to monthly data. "
    "The second rests on GARCH fits to monthly data, which do not all reproduce Table 1.",
)
def tails(ours: Computed) -> Outcome:
    both, lead = _gap(ours, "both_gain").at_least(0), _gap(ours, "tails_power")
    readings = (all_of(both, tails.at_least(0)) for tails in (lead, _gap(ours, "tails_gain")))
    lr, student, garch = (_gap(ours, test).span(1) for test in ("lr", "qlr_t", "qlr_garch"))
    return (
        under_readings(*readings, because="unstated_choice"),
        f"In daily data the test with t errors has {lead.span(1)} points more power than that with "
        f"GARCH, on average. Going from monthly to daily data adds {student} points with t errors, "
        f"{garch} with GARCH, and {lr} with both.",
    )


@CLAIMS.add(
    "In the experiment, 8 years of daily data are about as informative as 12 of monthly data.",
    source="Section 3",
)
def span(ours: Computed) -> Outcome:
    gap = _gap(ours, "span")
    return (
        gap.within(-SMALL, SMALL),
        f"The power of the LR test on the daily sample, less that on the longer monthly one, is "
        f"{gap.span(1)} points. We take up to {SMALL} points as about equal.",
    )


@CLAIMS.add(
    "In the real rates, fat tails and clustered volatility grow with the frequency.",
    source="Abstract; section 4",
)
def features(ours: Computed) -> Outcome:
    high, low = (ours.pvalues("parts", frequency=each) < 0.05 for each in (HIGH, LOW))
    evidence = (
        f"GARCH-t beats Gaussian errors in {how_many(high)} weekly and daily "
        f"series, and in {how_many(low)} monthly and quarterly ones."
    )
    if not high.all():
        return False, evidence

    def rise(stat: str) -> np.ndarray:
        weekly, daily = (ours.values("table2", frequency=each, stat=stat) for each in HIGH)
        return daily - weekly

    persistent, fat = rise("alpha_plus_beta") > 0, rise("nu") < 0
    return (
        low.mean() < 0.5 and persistent.all() and fat.all(),
        f"{evidence} From weeks to days, α̂ + β̂ rises for {how_many(persistent)} "
        f"currencies, and ν̂ falls for {how_many(fat)}.",
    )


@CLAIMS.add(
    "Φ₁ rejects at 5% for no currency at any frequency.",
    source="Section 4",
)
def phi1(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("table2", stat="p_phi1")
    evidence = f"The smallest of the {len(pvalues)} p-values is {pvalues.min():.2f}."
    return (pvalues >= 0.05).all(), evidence


@CLAIMS.add(
    "For the mark and the pound, the GARCH-t test finds no mean reversion either.",
    source="Sections 1 and 4",
    topic="the real exchange rates of the mark and the pound show no reversion to a mean",
)
def mark_and_pound(ours: Computed) -> Outcome:
    where = {"currency": ("dem", "gbp"), "frequency": HIGH}
    pvalues, gammas = (ours.values("table2", stat=s, **where) for s in ("p_lr", "gamma_x1000"))
    reverts = (pvalues < 0.10) & (gammas < 0)
    return (
        not reverts.any(),
        f"At 10%, {how_many(reverts)} weekly and daily tests reject with a negative γ̂. The "
        f"smallest p-value is {pvalues.min():.3f}.",
    )


@CLAIMS.add(
    "The GARCH-t test rejects for the weekly yen at the 10% level.",
    source="Section 4",
    other_data=True,
)
def yen_weekly(ours: Computed) -> Outcome:
    """Check that the weekly yen rejects at 10%.

    The paper's weeks end on Friday. Other days show how little it takes to cross the level.
    """
    friday = ours.value("yen", frequency="weekly", stat="joint")
    others = ours.estimates("yen", frequency="weekly", stat=OTHER_WEEKDAYS)
    return (
        friday < 0.10 or under_readings(False, others.at_most(0.10), because="other_data"),
        f"Rates on Fridays, as in the paper, give {p_is(friday)}. Those on each other weekday give "
        f"p = {others.span(3)}.",
    )


@CLAIMS.add(
    "By the asymptotic approximation, the GARCH-t test rejects for the daily yen at 1%.",
    source="Sections 1 and 4",
)
def yen(ours: Computed) -> Outcome:
    asymptotic, resampled = ours.values("yen", frequency="daily", stat=("joint", "joint_bootstrap"))
    return (
        asymptotic < 0.01,
        f"The paper's approximation gives {p_is(asymptotic)}, and a bootstrap that keeps the "
        f"returns' skewness gives {p_is(resampled)}.",
    )


@CLAIMS.add(
    "The daily yen's rejection is evidence of mean reversion.",
    source="Section 4",
    caveat="The paper's own γ̂ × 1000 is −0.048, and it prints no standard error. Beside ours, "
    "that estimate shows no mean reversion either, whatever the edition of the data.",
    fails_because="contradicted",
    topic="the real yen reverts to its mean",
)
def yen_reverts(ours: Computed) -> Outcome:
    def daily(name: str, stat: str, **where: str) -> float:
        return ours.value(name, frequency="daily", stat=stat, **where)

    asymptotic = daily("yen", "gamma")
    resampled = ours.estimates("yen", frequency="daily", stat="gamma_bootstrap")
    intercept, gamma = (daily("parts", s, currency="jpy") for s in ("lr_intercept", "lr_gamma"))
    estimate = daily("table2", "gamma_x1000", currency="jpy")
    return (
        under_readings(asymptotic < 0.05, resampled.at_most(0.05), because="robustness"),
        f"Reversion needs a negative γ. Our γ̂ × 1000 is {estimate:+.3f}, with a standard error of "
        f"{daily('yen', 'se_gamma'):.2f}. Of the LR statistic, the intercept gives {intercept:.2f} "
        f"and γ {gamma:.2f}. The test of γ alone has {p_is(asymptotic)}, and "
        f"{p_is(resampled.value.item())} by the bootstrap.",
    )
