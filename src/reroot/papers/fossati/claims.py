"""Fossati's conclusions as checks. Figures hold ADF-GLS first, then CADF-GLS by rising R²."""

import numpy as np

from reroot.exhibits.claims import Claim, Computed, Outcome
from reroot.papers.fossati.designs import SLOPES


def _critical_values_rise(ours: Computed) -> Outcome:
    values = ours.values("table3", case="5C", level="0.05", T="inf")
    evidence = f"In case 5-C the 5% value goes from {values[0]:.2f} to {values[-1]:.2f}."
    return (np.diff(values) > 0).all(), evidence


def _local_power_rises(ours: Computed) -> Outcome:
    power = ours.values("text")
    return (np.diff(power) > 0).all(), "At c = −5: {:.0f}%, {:.0f}%, {:.0f}% and {:.0f}%.".format(
        *power
    )


def _conservative_with_break(ours: Computed) -> Outcome:
    sizes = np.array([ours.curves(f"figure{k}") for k in (3, 4, 5)])[..., np.abs(SLOPES) >= 1]
    by_test = sizes.mean(axis=(0, 1, 3))
    evidence = (
        f"With a slope change of 1 or more, size is {by_test.min():.1f}% to {by_test.max():.1f}%."
    )
    return (by_test < 5).all(), evidence


def _finite_sample_gains(ours: Computed) -> Outcome:
    power = ours.curves("figure7")[0].mean(axis=1)
    evidence = f"Mean power is {power[0]:.0f}% for ADF-GLS, and {power[-1]:.0f}% at R² = 0.81."
    return (np.diff(power[1:]) > 0).all() and power[-1] > 2 * power[0], evidence


def _broken_covariate_distorts(ours: Computed) -> Outcome:
    small, large = ours.curves("figure9")[[1, -1], -1].mean(axis=1)
    evidence = (
        f"At R² = 0.81, mean size is {small:.1f}% for a shift of 0.5 and {large:.1f}% for one of 5."
    )
    return large > max(small, 5), evidence


CLAIMS = (
    Claim(
        "critical_values",
        "Critical values become less negative as R² rises.",
        _critical_values_rise,
    ),
    Claim("local_power", "Asymptotic local power rises with R².", _local_power_rises),
    Claim(
        "conservative",
        "The test is conservative when the slope does break.",
        _conservative_with_break,
    ),
    Claim(
        "small_samples",
        "At T = 100, good covariates give far more power than the univariate test.",
        _finite_sample_gains,
    ),
    Claim(
        "broken_covariate",
        "A large level shift in the covariate makes the test reject too often.",
        _broken_covariate_distorts,
    ),
)
