"""The conclusions of Boswijk and Klaassen's abstract and sections 3-5, each with its check."""

import numpy as np

from reroot.exhibits.account import how_many, p_is
from reroot.exhibits.claims import Claim, Computed, Outcome, under_readings
from reroot.exhibits.margins import LARGE, SMALL, Estimates
from reroot.papers.boswijk_klaassen.designs import LOCAL_C
from reroot.papers.boswijk_klaassen.monte_carlo import FREQUENCIES, PLOT_TITLES

_HIGH, _LOW = ("weekly", "daily"), ("quarterly", "monthly")
_POWER, _RATES = "the gain in power from frequency", "most tests of the real rates"
_YEN = "mean reversion in the yen"


def _power(ours: Computed, test: str, frequency: str) -> Estimates:
    return ours.curve("figure1", FREQUENCIES[frequency], PLOT_TITLES[test])


def _gain(ours: Computed, test: str) -> Estimates:
    """Return the gain in power from the high frequency, at each alternative."""
    return (_power(ours, test, "high") - _power(ours, test, "low"))[1:]


def _frequency_matters(ours: Computed) -> Outcome:
    lr, phi1 = _gain(ours, "lr"), _gain(ours, "phi1")
    return (
        lr.at_least(0) and lr.value.max() >= LARGE and phi1.within(-SMALL, SMALL),
        f"In place of monthly data, daily data add {lr.span()} points of power to LR, by the "
        f"alternative, and {phi1.span()} to Φ₁.",
    )


def _tails_matter_most(ours: Computed) -> Outcome:
    lr, student, garch = (_gain(ours, test) for test in ("lr", "qlr_t", "qlr_garch"))
    lead = (_power(ours, "qlr_t", "high") - _power(ours, "qlr_garch", "high"))[1:]
    both = (lr - student).mean().at_least(0)
    more_power = lead.at_least(0) and lead.value.mean() > 0
    more_gain = student.value.mean() > garch.value.mean()
    return (
        under_readings(*(both and tails for tails in (more_power, more_gain))),
        f"In daily data the test with t errors has {lead.span()} points more power than that with "
        f"GARCH. On average the high frequency adds {lr.value.mean():.1f} points with both, "
        f"{student.value.mean():.1f} with t errors and {garch.value.mean():.1f} with GARCH.",
    )


def _frequency_replaces_span(ours: Computed) -> Outcome:
    daily = _power(ours, "lr", "high")[LOCAL_C.index("-10")]
    monthly = _power(ours, "lr", "low")[LOCAL_C.index("-15")]
    return (
        (daily - monthly).within(-SMALL, SMALL),
        f"LR has a power of {daily.span(0, '%')} in daily data at c = −10, and of "
        f"{monthly.span(0, '%')} in monthly data at c = −15.",
    )


def _features_grow_with_frequency(ours: Computed) -> Outcome:
    high, low = (ours.pvalues("parts", frequency=each) < 0.05 for each in (_HIGH, _LOW))
    evidence = (
        f"GARCH-t beats Gaussian errors in {how_many(high)} weekly and daily "
        f"series, and in {how_many(low)} monthly and quarterly ones."
    )
    if not high.all():
        return False, evidence

    def rise(stat: str) -> np.ndarray:
        weekly, daily = (ours.values("table2", frequency=each, stat=stat) for each in _HIGH)
        return daily - weekly

    persistent, fat = rise("alpha_plus_beta") > 0, rise("nu") < 0
    return (
        low.mean() < 0.5 and persistent.all() and fat.all(),
        f"{evidence} From weeks to days, α̂ + β̂ rises for {how_many(persistent)} "
        f"currencies, and ν̂ falls for {how_many(fat)}.",
    )


def _dickey_fuller_never_rejects(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("table2", stat="p_phi1")
    evidence = f"The smallest of the {len(pvalues)} p-values is {pvalues.min():.2f}."
    return (pvalues >= 0.05).all(), evidence


def _mark_and_pound_do_not_revert(ours: Computed) -> Outcome:
    where = {"currency": ("dem", "gbp"), "frequency": _HIGH}
    pvalues, gammas = (ours.values("table2", stat=s, **where) for s in ("p_lr", "gamma_x1000"))
    reverts = (pvalues < 0.10) & (gammas < 0)
    return (
        not reverts.any(),
        f"At 10%, {how_many(reverts)} weekly and daily tests reject with a negative γ̂. The "
        f"smallest p-value is {pvalues.min():.3f}.",
    )


def _yen_rejects(ours: Computed, frequency: str, level: float) -> Outcome:
    asymptotic, resampled = (
        ours.cell("yen", frequency=frequency, stat=stat).value
        for stat in ("joint", "joint_bootstrap")
    )
    return (
        asymptotic < level,
        f"The paper's approximation gives {p_is(asymptotic)}, and a bootstrap that keeps the "
        f"returns' skewness {p_is(resampled)}.",
    )


def _weekly_yen_rejects(ours: Computed) -> Outcome:
    return _yen_rejects(ours, "weekly", level=0.10)


def _daily_yen_rejects(ours: Computed) -> Outcome:
    return _yen_rejects(ours, "daily", level=0.01)


def _yen_reverts(ours: Computed) -> Outcome:
    def daily(name: str, stat: str, **where: str) -> float:
        return ours.cell(name, frequency="daily", stat=stat, **where).value

    asymptotic, resampled = daily("yen", "gamma"), daily("yen", "gamma_bootstrap")
    intercept, gamma = (daily("parts", s, currency="jpy") for s in ("lr_intercept", "lr_gamma"))
    estimate = daily("table2", "gamma_x1000", currency="jpy")
    return (
        under_readings(asymptotic < 0.05, resampled <= 0.05),
        f"Reversion needs a negative γ, and our γ̂ × 1000 is {estimate:+.3f}. Of LR, the intercept "
        f"gives {intercept:.2f} and γ {gamma:.2f}. The test of γ alone has {p_is(asymptotic)}, and "
        f"{p_is(resampled)} by the bootstrap. The returns have a skewness of "
        f"{daily('yen', 'skewness'):.2f}, and with their mean removed the joint test has "
        f"{p_is(daily('yen', 'driftless'))}.",
    )


CLAIMS = (
    Claim(
        "frequency",
        "With fat tails and clustered volatility, frequency matters for the power of the GARCH-t "
        "test, and hardly for that of Φ₁.",
        _frequency_matters,
        source="Abstract; sections 3 and 5",
        topic=_POWER,
    ),
    Claim(
        "tails",
        "Modelling fat tails gains more power than modelling GARCH, and modelling both gains most.",
        _tails_matter_most,
        source="Section 3",
        caveat="The gain may be read as power in daily data, or as what they add to monthly data. "
        "The second rests on monthly GARCH fits, which do not all reproduce Table 1.",
        topic="the lead of tails over volatility",
    ),
    Claim(
        "span",
        "In the experiment, 8 years of daily data are about as informative as 12 of monthly data.",
        _frequency_replaces_span,
        source="Section 3",
        topic=_POWER,
    ),
    Claim(
        "features",
        "In the real rates, fat tails and clustered volatility grow with the frequency.",
        _features_grow_with_frequency,
        source="Abstract; section 4",
        topic=_RATES,
    ),
    Claim(
        "phi1",
        "Φ₁ rejects at 5% for no currency at any frequency.",
        _dickey_fuller_never_rejects,
        source="Section 4",
        topic=_RATES,
    ),
    Claim(
        "mark_and_pound",
        "For the mark and the pound, the GARCH-t test finds no mean reversion either.",
        _mark_and_pound_do_not_revert,
        source="Sections 1 and 4",
        topic=_RATES,
    ),
    Claim(
        "yen_weekly",
        "The GARCH-t test rejects for the weekly yen at the 10% level.",
        _weekly_yen_rejects,
        source="Section 4",
        topic=_YEN,
    ),
    Claim(
        "yen",
        "By the asymptotic approximation, the GARCH-t test rejects for the daily yen at 1%.",
        _daily_yen_rejects,
        source="Sections 1 and 4",
        topic=_RATES,
    ),
    Claim(
        "yen_reverts",
        "The daily yen's rejection is evidence of mean reversion.",
        _yen_reverts,
        source="Section 4",
        topic=_YEN,
    ),
)
