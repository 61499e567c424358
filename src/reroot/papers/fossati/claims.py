"""The conclusions of Fossati's abstract and sections 3.4-5, each with its check."""

from collections.abc import Iterable
from itertools import product

import numpy as np

from reroot.exhibits.account import how_many
from reroot.exhibits.claims import Claim, Computed, Outcome, under_readings
from reroot.exhibits.margins import ADEQUATE_SIZE, LARGE, SMALL, Estimates
from reroot.papers.fossati.designs import DESIGN_R2, NO_COVARIATE, R2_GRID, SHIFTS, SLOPES
from reroot.papers.fossati.monte_carlo import (
    PLOTTED_CASES,
    PLOTTED_R2,
    POWER_FIGURES,
    SIZE_FIGURES,
    curve_label,
    plot_title,
)

_SMALL_SHIFTS, _LARGE_SHIFT = ("0.5", "1"), ("5",)
_WEAK_COVARIATES = ("0", "0.09", "0.25")
_BELOW_NOMINAL = 4.5
_STEEP = np.abs(SLOPES) >= 1
_THEORY, _FINITE = "the asymptotic gain from covariates", "power in small samples"
_SIZE = "size in small samples"
_NOISY = "The stricter reading takes a curve's mean as it is; with so few draws it is noisy."


def _rejections(
    ours: Computed,
    figures: Iterable[str],
    tests: Iterable[str] = DESIGN_R2,
    shifted: str = "y",
    shifts: Iterable[str] = SHIFTS,
) -> Estimates:
    """Return the rejection rates of section 4, as (tests, figures and shifts, slope changes)."""
    plots = list(product(figures, (plot_title(shifted, shift) for shift in shifts)))
    return Estimates.stack(
        [
            Estimates.stack([ours.curve(name, curve_label(r2), title) for name, title in plots])
            for r2 in tests
        ]
    )


def _critical_values_rise(ours: Computed) -> Outcome:
    by_table = [
        Estimates.stack([ours.estimates(name, r2=r2) for r2 in R2_GRID])
        for name in ("table1", "table2", "table3")
    ]
    rises = np.concatenate([values.value[-1] > values.value[0] for values in by_table])
    example = ours.values("table3", case="5C", level="0.05", T="inf")
    falls = sum(values.steps().count_below(0) for values in by_table)
    return (
        under_readings(rises.all(), rises.all() and not falls),
        f"From R² = 0 to 0.9 they rise in {how_many(rises)} rows of Tables 1-3; in "
        f"case 5-C the asymptotic 5% value goes from {example[0]:.2f} to {example[-1]:.2f}. Of the "
        f"{len(rises) * (len(R2_GRID) - 1)} steps in between, {falls or 'none'} fall by more than "
        "noise.",
    )


def _local_power_rises(ours: Computed) -> Outcome:
    power = Estimates.stack(
        [
            Estimates.stack(
                [ours.curve("figure1", f"R² = {r2}", c) for c in PLOTTED_CASES.values()]
            )
            for r2 in PLOTTED_R2
        ]
    )
    quoted = ours.values("text")
    return (
        power.steps().at_least(0) and quoted[-1] - quoted[0] >= LARGE,
        "In case 5-C at c = −5 it is {:.0f}%, {:.0f}%, {:.0f}% and {:.0f}% for R² = 0, 0.3, 0.5 "
        "and 0.9.".format(*quoted),
    )


def _sizes_after_break(ours: Computed) -> np.ndarray:
    """Return mean sizes over the level shifts and steep slope changes, by R² and break date."""
    sizes = _rejections(ours, SIZE_FIGURES.values())[..., _STEEP]
    return sizes.value.reshape(len(DESIGN_R2), len(SIZE_FIGURES), -1).mean(2)


def _size_distortions_are_small(ours: Computed) -> Outcome:
    sizes = _rejections(ours, SIZE_FIGURES.values())
    low, high = ADEQUATE_SIZE
    least = _sizes_after_break(ours).min()
    return (
        under_readings(sizes.at_most(high), sizes.within(low, high) and least >= low),
        f"At a nominal 5%, size is {sizes.span(1, '%')} over all {sizes.value.size:,} points of "
        f"Figures 3-5. We take {low}% to {high}% as a small distortion. Outside that lie "
        f"{((sizes.value < low) | (sizes.value > high)).sum():,} points, "
        f"{sizes.count_below(low) + sizes.count_above(high) or 'none'} of them beyond noise. After "
        f"a slope change of 1 or more, the lowest curve averages {least:.2f}%.",
    )


def _conservative_with_break(ours: Computed) -> Outcome:
    sizes = _rejections(ours, SIZE_FIGURES.values())[..., _STEEP]
    means = _sizes_after_break(ours)
    overall = sizes.at_most(5) and means.mean() < 5
    return (
        under_readings(overall, overall and (means < _BELOW_NOMINAL).all()),
        f"With a slope change of 1 or more, size is {sizes.span(1, '%')}, and {means.mean():.1f}% "
        f"on average. At R² = {DESIGN_R2[-1]} it averages {means[-1].min():.1f}% to "
        f"{means[-1].max():.1f}%, by the date of the break. We take under {_BELOW_NOMINAL}% as "
        "conservative.",
    )


def _finite_sample_gains(ours: Computed) -> Outcome:
    power = _rejections(ours, POWER_FIGURES.values())
    gain = power[-1] - _rejections(ours, POWER_FIGURES.values(), [NO_COVARIATE])[0]
    return (
        power.steps().at_least(0) and gain.at_least(0) and gain.value.mean() >= LARGE,
        f"At R² = {DESIGN_R2[-1]} the gain over ADF-GLS is {gain.span()} points over Figures 6-8, "
        f"and {gain.value.mean():.0f} on average.",
    )


def _useless_covariate_is_harmless(ours: Computed) -> Outcome:
    power = _rejections(ours, POWER_FIGURES.values(), [NO_COVARIATE, "0"])
    change = power[1] - power[0]
    return change.within(-SMALL, SMALL), f"It changes power by {change.span(1)} points."


def _broken_covariate_distorts(ours: Computed) -> Outcome:
    best = DESIGN_R2[-1:]
    sizes = _rejections(ours, ["figure9"], best, "x", _LARGE_SHIFT)
    intact, broken = (_rejections(ours, ["figure10"], best, "x", s) for s in (["0"], _LARGE_SHIFT))
    loss = intact - broken
    return (
        sizes.at_least(5) and sizes.value.max() > ADEQUATE_SIZE[1] and loss.at_least(LARGE),
        f"At R² = {best[0]}, a shift of 5 gives a size of {sizes.span(1, '%')}, and costs "
        f"{loss.span()} points of power.",
    )


def _small_break_in_covariate_is_bearable(ours: Computed) -> Outcome:
    sizes = _rejections(ours, ["figure9"], DESIGN_R2, "x", _SMALL_SHIFTS)
    power = _rejections(ours, ["figure10"], [NO_COVARIATE, DESIGN_R2[-1]], "x", _SMALL_SHIFTS)
    gain = power[1] - power[0]
    weak = _rejections(ours, ["figure9"], _WEAK_COVARIATES, "x", _SMALL_SHIFTS)
    modest = (each.at_most(ADEQUATE_SIZE[1]) for each in (sizes, weak))
    return (
        under_readings(*(size and gain.at_least(LARGE) for size in modest)),
        f"With a shift of 0.5 or 1, size is {weak.span(1, '%')} up to R² = {_WEAK_COVARIATES[-1]}, "
        f"and {sizes.span(1, '%')} over all R²; we take up to {ADEQUATE_SIZE[1]}% as modest. At "
        f"R² = {DESIGN_R2[-1]} the gain over ADF-GLS is still {gain.span()} points.",
    )


CLAIMS = (
    Claim(
        "critical_values",
        "Critical values become less negative as R² rises.",
        _critical_values_rise,
        source="Section 3.4",
        caveat="In the paper's own tables, the asymptotic 1% value of cases 4-B and 4-C falls from "
        "R² = 0.8 to 0.9; the two cases share one limit.",
        topic="the order of the critical values",
    ),
    Claim(
        "local_power",
        "Asymptotic local power rises with R², and the gain can be large.",
        _local_power_rises,
        source="Abstract; sections 3.4 and 5",
        topic=_THEORY,
    ),
    Claim(
        "size",
        "At T = 100 the test's size distortions are small.",
        _size_distortions_are_small,
        source="Abstract; section 5",
        caveat=f"Section 4.1 itself reports that it rejects too seldom after a break. {_NOISY}",
        topic=_SIZE,
    ),
    Claim(
        "conservative",
        "The test is conservative when the slope does break.",
        _conservative_with_break,
        source="Section 4.1",
        caveat=_NOISY,
        topic=_SIZE,
    ),
    Claim(
        "small_samples",
        "At T = 100 power rises with R², to far beyond that of the univariate test.",
        _finite_sample_gains,
        source="Abstract; sections 4.1 and 5",
        caveat="Section 5 expects the test to dominate others; the paper compares it with one.",
        topic=_FINITE,
    ),
    Claim(
        "useless_covariate",
        "A covariate with R² = 0 costs next to no power.",
        _useless_covariate_is_harmless,
        source="Section 4.1",
        topic=_FINITE,
    ),
    Claim(
        "small_break",
        "A small level shift in the covariate distorts size modestly, and leaves large gains.",
        _small_break_in_covariate_is_bearable,
        source="Section 4.2",
        caveat="The same section says that at a large R² the test rejects too often.",
        topic="the mild effect of a small break in x",
    ),
    Claim(
        "broken_covariate",
        "A large level shift in a good covariate makes the test reject too often, and costs much "
        "power.",
        _broken_covariate_distorts,
        source="Section 4.2",
        topic="the harm of a large break in x",
    ),
)
