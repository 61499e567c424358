"""Duarte's conclusions as checks, and what is known about cells that differ."""

import numpy as np

from reroot.exhibits.claims import Claim, Computed, Outcome
from reroot.exhibits.printed import Explanation

_COVARIATE_TESTS = ("cadf", "cadf_gls", "mcadf", "mcadf_gls")


def _more_power(ours: Computed) -> Outcome:
    gains = ours.values("text")
    return (gains > 0).all(), f"The mean gain is {gains.min():.1f} to {gains.max():.1f} points."


def _most_near_unit_root(ours: Computed) -> Outcome:
    gains = ours.values("text").reshape(2, 3)
    evidence = "At T = 100 the gains are {:.1f}, {:.1f} and {:.1f} for c = −5, −10 and −15."
    return (gains.argmax(axis=1) == 0).all(), evidence.format(*gains[0])


def _similar_size(ours: Computed) -> Outcome:
    low, mixed = (ours.values("table2", test=(t, f"{t}_gls")) for t in ("cadf", "mcadf"))
    gaps = np.abs(mixed - low)
    evidence = f"The median difference in size is {np.median(gaps):.1f} points, and the largest "
    return np.median(gaps) < 2, evidence + f"{gaps.max():.1f}."


def _unemployment_is_stationary(ours: Computed) -> Outcome:
    with_x = ours.pvalues("table6", test=_COVARIATE_TESTS, lags=(None,))
    without = ours.pvalues("table6", test=("adf", "adf_gls"), lags=(None,))
    by_maic = ours.pvalues("table6", test=_COVARIATE_TESTS, lags="maic")
    evidence = (
        f"At the inferred lags, p is at most {with_x.max():.3f} with claims and at least "
        f"{without.min():.3f} without. At MAIC's, {(by_maic < 0.05).sum()} of the {len(by_maic)} "
        "tests with claims reject."
    )
    return with_x.max() < 0.05 < without.min(), evidence


def _claims_are_stationary(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("pretests")
    evidence = f"{(pvalues < 0.05).sum()} of the {len(pvalues)} pretests reject a unit root at 5%."
    return (pvalues < 0.05).all(), evidence


CLAIMS = (
    Claim("power", "Mixed-frequency tests have more power than low-frequency ones.", _more_power),
    Claim("near_unit_root", "The gain is largest nearest to the unit root.", _most_near_unit_root),
    Claim("size", "The two kinds of test have similar size.", _similar_size),
    Claim(
        "unemployment",
        "To 2014, each test with claims rejects a unit root in US unemployment, and none without.",
        _unemployment_is_stationary,
    ),
    Claim(
        "pretests",
        "Claims are stationary by ADF and ADF-GLS at every frequency.",
        _claims_are_stationary,
    ),
)

EXPLANATIONS = (
    Explanation(
        "unstated",
        ("table1", "table2", "table3", "table4", "table5", "text"),
        "Each of these cells depends on the lag rule, a multivariate MAIC that the paper names but "
        "does not write down. We minimise ln σ̂² + 2(τ + p + q)/n in the CADF regression on "
        "OLS-detrended data. Table 1 shows that this is not her rule: her median lags are higher "
        "and react to a trend. Her prewhitening of the long-run variance is not specified either, "
        "and we use none. Table A.2, which needs neither choice, is the control.",
    ),
    Explanation(
        "data",
        ("table6", "table7"),
        "The BLS revises the last five years of its adjusted rate each January, and the paper's "
        "vintage of 2014 is not at hand. Table 7, which ends in 2006, is the control.",
        {"test": ("adf", "adf_gls")},
    ),
    Explanation(
        "unstated",
        ("table6", "table7"),
        "The paper prints no lag orders, and does not say how weeks are placed in months or how R² "
        "is estimated there. We use the inferred choices named under the table. The claims are "
        "also of a later vintage than hers, with revised seasonal factors.",
    ),
)
