"""Boswijk and Klaassen's conclusions as checks, and what is known about cells that differ."""

from reroot.exhibits.claims import Claim, Computed, Outcome
from reroot.exhibits.printed import Explanation


def _gains(ours: Computed) -> list[float]:
    """Return each test's mean gain in power from the high frequency, in the order of Table 1."""
    power = ours.curves("figure1")[..., 1:]
    return list((power[:, 0] - power[:, 1]).mean(axis=1))


def _frequency_matters(ours: Computed) -> Outcome:
    phi1, *_, lr = _gains(ours)
    return lr > 5 > abs(phi1), f"Daily data add {lr:.1f} points to LR and {phi1:.1f} to Φ₁."


def _tails_matter_most(ours: Computed) -> Outcome:
    _, garch, student, _ = ours.curves("figure1")[:, 0, 1:].mean(axis=1)
    return (
        student > garch,
        f"Mean daily power is {student:.1f}% with t errors and {garch:.1f}% with GARCH.",
    )


def _dickey_fuller_never_rejects(ours: Computed) -> Outcome:
    pvalues = ours.values("table2", stat="p_phi1")
    return (pvalues > 0.05).all(), f"The smallest of the twelve p-values is {pvalues.min():.2f}."


def _yen_rejects(ours: Computed) -> Outcome:
    (pvalue,) = ours.values("table2", currency="jpy", frequency="daily", stat="p_lr")
    return pvalue < 0.01, f"p = {pvalue:.3f}."


def _yen_reverts(ours: Computed) -> Outcome:
    yen = {"currency": "jpy", "frequency": "daily"}
    intercept, reversion = ours.values("parts", stat=("lr_intercept", "lr_gamma"), **yen)
    (gamma,) = ours.values("table2", stat="gamma_x1000", **yen)
    evidence = f"The intercept gives {intercept:.2f} of LR and γ gives {reversion:.2f}; "
    evidence += f"γ̂ × 1000 = {gamma:.3f}."
    return gamma < 0 and reversion > intercept, evidence


CLAIMS = (
    Claim(
        "frequency",
        "Frequency matters for the power of the GARCH-t test, and not for Φ₁.",
        _frequency_matters,
    ),
    Claim(
        "tails", "Modelling fat tails gains more power than modelling GARCH.", _tails_matter_most
    ),
    Claim("phi1", "Φ₁ rejects for no currency at any frequency.", _dickey_fuller_never_rejects),
    Claim("yen", "The GARCH-t test rejects for the daily yen at the 1% level.", _yen_rejects),
    Claim("yen_reverts", "The yen's rejection is evidence of mean reversion.", _yen_reverts),
)

EXPLANATIONS = (
    Explanation(
        "data",
        ("table2", "text"),
        "The paper deflates by the OECD's producer prices for manufacturing, and does not name its "
        "source of exchange rates. No copy of those prices has been found, so the real rates here "
        "rest on the substitutes named under the table.",
    ),
    Explanation(
        "unexplained",
        ("table1",),
        "Where a GARCH model is fitted to 100 observations, our mean ρ̂ is lower than the printed "
        "one, and the Gaussian test rejects more often. We have not found the cause. "
        "Such samples often have several local maxima, "
        "and we take the highest; the paper does not say how it started or constrained its fits.",
        {"frequency": "low", "test": ("qlr_garch", "lr")},
    ),
)
