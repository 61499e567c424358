"""Hansen's conclusions as checks, and what is known about cells that differ."""

import numpy as np

from reroot.exhibits.claims import Claim, Computed, Outcome
from reroot.exhibits.printed import Explanation


def _envelope_rises(ours: Computed) -> Outcome:
    power = ours.values("text")
    return (np.diff(power) > 0).all(), "At c = 5: {:.0f}%, {:.0f}% and {:.0f}%.".format(*power)


def _dickey_fuller_is_conservative(ours: Computed) -> Outcome:
    values = ours.values("table1", trend=("c", "ct"), level="0.05").reshape(-1, 2)
    span = f"{values[0, 0]:.2f} at ρ² = 1 to {values[-1, 0]:.2f} at ρ² = 0.1"
    return (np.diff(values, axis=0) > 0).all(), f"The demeaned 5% value rises from {span}."


def _finite_sample_gains(ours: Computed) -> Outcome:
    useful = ours.values("table3", case="D", stat="rho2") < 0.5
    with_x, without = (ours.values("table5", stat="t", case=case)[useful] for case in ("D", "DF"))
    evidence = (
        f"Power is {with_x.min():.0f}% to {with_x.max():.0f}%, against {without.mean():.0f}%."
    )
    return (with_x > 2 * without).all(), evidence


def _gnp_is_stationary(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("table6", series="gnp", lags=("0", "2"))
    return (pvalues < 0.05).all(), f"The largest of the eight p-values is {pvalues.max():.3f}."


def _production_has_unit_root(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("table6", series="ip", lags=("0", "2"))
    return (pvalues > 0.05).all(), f"The smallest of the eight p-values is {pvalues.min():.3f}."


CLAIMS = (
    Claim("envelope", "The power envelope rises as ρ² falls.", _envelope_rises),
    Claim(
        "conservative",
        "Dickey-Fuller critical values are conservative with covariates.",
        _dickey_fuller_is_conservative,
    ),
    Claim(
        "small_samples",
        "At T = 100, covariates with ρ² below 0.5 more than double the power of the t-test.",
        _finite_sample_gains,
    ),
    Claim("gnp", "Every covariate test rejects a unit root in GNP per capita.", _gnp_is_stationary),
    Claim(
        "ip",
        "No covariate test rejects a unit root in industrial production.",
        _production_has_unit_root,
    ),
)

EXPLANATIONS = (
    Explanation(
        "unexplained",
        ("table6",),
        "Our −8.8499 lies on the edge between −8.8 and −8.9. Rounding twice would give the printed "
        "value, but we cannot show that this happened.",
        {"series": "ip", "stat": "z", "lags": "2", "leads": "0"},
    ),
    Explanation(
        "unexplained",
        ("table6",),
        "These cells depend on whether the covariate's mean is removed from v. The paper does so "
        "in section 2.2 and not in section 2.5, and it matters here because industrial production "
        "grows. But neither choice reproduces the panel: the raw covariate gives ρ² of 0.53, 0.20, "
        "0.57 and 0.33. We remove the mean, so that adding a constant to x changes nothing. δ̂, its "
        "standard error and t do not depend on the choice.",
        {"series": "unemployment", "stat": ("rho2", "variance_ratio", "z")},
    ),
)
