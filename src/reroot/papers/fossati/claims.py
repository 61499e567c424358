"""The conclusions of Fossati's abstract and sections 3.4-5, each with its check."""

from reroot.exhibits.account import how_many
from reroot.exhibits.claims import Claims, Computed, Outcome, under_readings
from reroot.exhibits.margins import ADEQUATE_SIZE, LARGE, SMALL, Estimates, all_of
from reroot.exhibits.tables import Choice
from reroot.papers.fossati.designs import DESIGN_R2, NO_COVARIATE
from reroot.papers.fossati.monte_carlo import PLOTTED_R2

_SMALL_SHIFTS, _LARGE_SHIFT = ("0.5", "1"), "5"
_BEST, _NOT_BEST = DESIGN_R2[-1], DESIGN_R2[:-1]
_GAIN = "covariates win back much power when the trend has a break"

CLAIMS = Claims()


@CLAIMS.add(
    "Critical values become less negative as R² rises.",
    source="Section 3.4",
    caveat="The paper draws this from the whole laws. Its own tables have one such fall too, "
    "in the asymptotic 1% value of case 4, from R² = 0.8 to 0.9.",
)
def critical_values(ours: Computed) -> Outcome:
    finite = ours.estimates_by("r2", "table3", T=("100", "250"))  # its limits are Table 2's
    values = Estimates.joined([ours.estimates_by("r2", ("table1", "table2")), finite])
    rise, steps = values[-1] - values[0], values.steps()
    example = ours.values("table3", case="5C", level="0.05", T="inf")
    return (
        all_of(rise.at_least(0), values[::3].steps().mean(axis=1).at_least(0)),
        f"From R² = 0 to 0.9 they rise in {how_many(rise.value > 0)} distinct rows of Tables 1-3. "
        f"With breaks in level and slope, the asymptotic 5% value goes from {example[0]:.2f} to "
        f"{example[-1]:.2f}. There is a clear fall in {steps.count_below(0) or 'none'} of the "
        f"{steps.value.size} steps in between.",
    )


@CLAIMS.add(
    "Asymptotic local power rises with R², and the gain can be large.",
    source="Abstract; sections 3.4 and 5",
    topic=_GAIN,
)
def local_power(ours: Computed) -> Outcome:
    power = Estimates.stack([ours.curves("figure1", f"R² = {r2}") for r2 in PLOTTED_R2])
    quoted = ours.estimates("text", case="5C")
    return (
        all_of(power.steps().at_least(-SMALL), (quoted[-1] - quoted[0]).at_least(LARGE)),
        "Against the root 1 − 5/T it is {:.0f}%, {:.0f}%, {:.0f}% and {:.0f}% for R² = 0, 0.3, 0.5 "
        "and 0.9.".format(*quoted.value),
    )


def _size(ours: Computed, r2: Choice = DESIGN_R2, shifted: str = "y", **at: Choice) -> Estimates:
    return ours.estimates("rates", root="1", r2=r2, shifted=shifted, **at)


@CLAIMS.add(
    "At T = 100 the test's size distortions are small.",
    source="Abstract; section 5",
    caveat="Section 4.1 excepts a change of slope, after which the test rejects too seldom.",
    topic="the test does not reject a true unit root too often",
)
def size(ours: Computed) -> Outcome:
    steady, broken = _size(ours, slope="none"), _size(ours, slope="steep")
    low, high = ADEQUATE_SIZE
    return (
        all_of(steady.within(low, high), broken.at_most(high)),
        f"At a nominal 5%, size is {steady.span(1, '%')} without a change of slope, and "
        f"{broken.span(1, '%')} with one. We take {low}% to {high}% as a small distortion.",
    )


@CLAIMS.add(
    "When the slope does break, the test rejects less often than its level, at every R².",
    source="Section 4.1",
)
def conservative(ours: Computed) -> Outcome:
    steep = {"root": "1", "shifted": "y", "slope": "steep"}
    sizes = [ours.estimates_by("date", "rates", r2=r2, **steep) for r2 in DESIGN_R2]
    means = Estimates.stack(sizes).mean(axis=2)  # by R² and the date of the break
    return (
        under_readings(means.mean().at_most(5), means.at_most(5), because="robustness"),
        f"With a change of slope of 1 or 2, a nominal 5% test has a size of "
        f"{means.value.mean():.1f}% on average. By the date of the break, it is "
        f"{means[0].span(1, '%')} at R² = 0, and {means[-1].span(1, '%')} at R² = {_BEST}.",
    )


def _power(ours: Computed, r2: str, shifted: str = "y", **at: Choice) -> Estimates:
    return ours.estimates("rates", root="0.9", r2=r2, shifted=shifted, **at)


@CLAIMS.add(
    "At T = 100 power rises with R², to far beyond that of the univariate test.",
    source="Abstract; sections 4.1 and 5",
    caveat="Section 5 expects the test to dominate others; the paper compares it with one.",
    topic=_GAIN,
)
def small_samples(ours: Computed) -> Outcome:
    power = Estimates.stack([_power(ours, r2) for r2 in DESIGN_R2])
    gain = power[-1] - _power(ours, NO_COVARIATE)
    return (
        all_of(power.steps().at_least(-SMALL), gain.at_least(LARGE)),
        f"At R² = {_BEST} the gain over ADF-GLS is {gain.span()} points, and "
        f"{gain.value.mean():.0f} on average.",
    )


@CLAIMS.add(
    "A covariate with R² = 0 costs next to no power.",
    source="Section 4.1",
)
def useless_covariate(ours: Computed) -> Outcome:
    change = _power(ours, "0") - _power(ours, NO_COVARIATE)
    return change.within(-SMALL, SMALL), f"It changes power by {change.span(1)} points."


@CLAIMS.add(
    "A small level shift in the covariate distorts size modestly, and leaves large gains.",
    source="Section 4.2",
    caveat="The same section says that at a large R² the test rejects too often.",
    topic="a small break in the covariate is harmless",
)
def small_break(ours: Computed) -> Outcome:
    """Check size and power after a small shift in the covariate.

    The paper excepts a large R². It does not say if a shift of 1 is still small.
    """
    half, one = (_size(ours, _NOT_BEST, "x", shift=shift) for shift in _SMALL_SHIFTS)
    best, alone = (_power(ours, r2, "x", shift=_SMALL_SHIFTS) for r2 in (_BEST, NO_COVARIATE))
    gain, most = best - alone, ADEQUATE_SIZE[1]
    readings = (all_of(size.at_most(most), gain.at_least(LARGE)) for size in (half, one))
    return (
        under_readings(*readings, because="wording"),
        f"Up to R² = {_NOT_BEST[-1]}, a shift of half a standard deviation gives a size of "
        f"{half.span(1, '%')}, and a shift of one {one.span(1, '%')}. We take up to {most}% as "
        f"modest. At R² = {_BEST} size reaches "
        f"{_size(ours, _BEST, 'x', shift=_SMALL_SHIFTS).value.max():.1f}%, and the gain over "
        f"ADF-GLS is still {gain.span()} points.",
    )


@CLAIMS.add(
    "A large level shift in a good covariate makes the test reject too often, and costs much "
    "power.",
    source="Section 4.2",
    topic="a large break in the covariate itself spoils the test",
)
def broken_covariate(ours: Computed) -> Outcome:
    sizes = _size(ours, _BEST, "x", shift=_LARGE_SHIFT)
    loss = _power(ours, _BEST, "x", shift="0") - _power(ours, _BEST, "x", shift=_LARGE_SHIFT)
    return (
        all_of(sizes.at_least(ADEQUATE_SIZE[1]), loss.at_least(LARGE)),
        f"At R² = {_BEST}, a shift of 5 standard deviations gives a size of {sizes.span(1, '%')}, "
        f"and costs {loss.span()} points of power.",
    )
