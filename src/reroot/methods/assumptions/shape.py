"""Warn of what a series plainly shows and its test does not allow for. These serve every test."""

from dataclasses import replace

import numpy as np

from reroot.errors import joined, option
from reroot.methods.arguments.exclusion import advice_to_exclude
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions.doubts import Caution, Check, Checks
from reroot.methods.assumptions.features import Features


def checks(
    y: Observed,
    residuals: np.ndarray | None,
    *,
    trend: str,
    seasonal: bool | None,
    has_break: bool,
    looks_integrated: bool,
) -> Checks:
    """Return the checks of a series, given the terms and the verdict of its test.

    `residuals` are the series less its terms, where those could pass for an episode or a trend.
    `seasonal` is None in a method that has no such option.
    """
    whole = Features(y)
    rest = whole if residuals is None else Features(replace(y, values=residuals))
    return Checks(
        explosive=_explosion(whole),
        # A fitted break can fall on the start of an episode, and hide it.
        episode=_episodes(whole if has_break else rest),
        seasons=[] if seasonal else _seasons(rest, has_option=seasonal is not None),
        # A trend that is left out can pass for mean reversion, so that verdict gets less credit.
        trend=[] if trend == "ct" else _growth(rest, plainly=looks_integrated),
        shift=_shift(rest) if looks_integrated and not has_break else [],
    )


def _explosion(found: Features) -> Check:
    if found.is_explosive:
        yield Caution(
            f"{found.y.name} looks explosive: its root is clearly above 1, so it is neither "
            "stationary nor a unit-root process.",
            "If it grows at a steady rate, as prices and output do, test its logarithm.",
        )


def _episodes(found: Features) -> Check:
    y, windows = found.y, found.episodes
    if not windows:
        return
    size = max(jump.size for jump in found.jumps if jump.span)
    dates = joined((f"in {window.in_words(y.dated)}" for window in windows), " and ")
    yield Caution(
        f"{y.name} has an extreme episode {dates}, with a change of {size:.0f} times the "
        "usual size. One episode can decide the result.",
        advice_to_exclude([*y.exclusion.given, *windows]),
    )


def _shift(found: Features) -> Check:
    y, shifts = found.y, [jump for jump in found.jumps if not jump.span]
    if not shifts:
        return
    largest = max(shifts, key=lambda jump: jump.size)
    yield Caution(
        f"The level of {y.name} shifts at {y.text(largest.row)}, by {largest.size:.0f} times "
        "its usual change. A shift makes a stationary series look integrated.",
        "Use cadf_break, which allows for one.",
    )


def _seasons(found: Features, *, has_option: bool) -> Check:
    if found.has_seasons:
        advice = "Give " if has_option else "Adjust it first, or use adf with "
    elif found.has_seasons_in_monthly_means:
        advice = "Adjust it first, or test its monthly means with "
    else:
        return
    finding = f"{found.y.name} has a seasonal pattern that is not allowed for."
    yield Caution(finding, advice + option("seasonal", True) + ".")


def _growth(found: Features, *, plainly: bool) -> Check:
    if not found.grows(plainly=plainly):
        return
    direction = "rises" if found.adjusted[-1] > found.adjusted[0] else "falls"
    finding = f"{found.y.name} {direction} over the sample, and no trend is allowed for."
    yield Caution(finding, "Give " + option("trend", "ct") + ".")
