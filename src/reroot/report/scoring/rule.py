"""When one of our cells reproduces a printed value. The rule is the same for every cell."""

import math
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation

from reroot.exhibits.tables import Cell
from reroot.simulation.summaries import error_of_share
from reroot.tables import numbers

STANDARD_ERRORS = 3.5
RULE = (
    "A number is reproduced when it lies within half a unit of the last printed digit, plus "
    f"{STANDARD_ERRORS} standard errors of the difference between the two simulations. A median "
    "number of lags moves in jumps, so it is reproduced if noise could have given the printed one. "
    "Results from data must agree to the digit, apart from the noise of a bootstrap."
)
_FLOATING_POINT = 1e-13  # relative, so that 0.15 is within half a unit of 0.2


def reproduces(cell: Cell, published: str, replications: int | None) -> bool:
    """Say whether a printed value, rounded as typed, lies in the range that our cell allows."""
    if cell.is_text:
        return published == cell.text
    low, high = _plausible_range(cell, replications)
    if published[:1] in ("<", ">") and (bound := as_number(published[1:])) is not None:
        return low < bound if published[0] == "<" else high > bound
    if (printed := as_number(published)) is None:
        return False
    if not printed.is_finite():
        return printed in (low, high)
    if cell.cumulative:
        return _is_plausible_median(cell, float(printed), replications)
    rounding = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    rounding += _FLOATING_POINT * abs(float(printed))
    return low - rounding <= float(printed) <= high + rounding


def has_stars(cell: Cell, stars: str, levels: Sequence[float], replications: int | None) -> bool:
    """Say whether our p-value, give or take a bootstrap's noise, earns the printed stars."""
    pvalue = cell.pvalue_or_value
    margin = _margin(error_of_share(pvalue, cell.draws), cell, replications) if cell.draws else 0
    return numbers.stars(pvalue + margin, levels) <= stars <= numbers.stars(pvalue - margin, levels)


def _plausible_range(cell: Cell, replications: int | None) -> tuple[float, float]:
    if cell.speed is None:
        margin = _margin(cell.se, cell, replications)
        return cell.value - margin, cell.value + margin
    # A half-life's noise is skewed, and can reach infinity. That of its reciprocal is not.
    speed, margin = cell.speed[0], _margin(cell.speed[1], cell, replications)
    low, high = (1 / end if end > 0 else math.inf for end in (speed + margin, speed - margin))
    return low, high


def _margin(se: float, cell: Cell, replications: int | None) -> float:
    """Scale our error to the paper's count of draws, which is taken as ours if it is unknown."""
    ours = cell.replications or cell.draws
    ratio = ours / replications if ours and replications else 1
    return STANDARD_ERRORS * se * math.sqrt(1 + ratio)


def as_number(published: str) -> Decimal | None:
    """Return the number with its digits as typed, or None for a date or a bound."""
    try:
        number = Decimal(published.replace("−", "-").replace("∞", "inf"))
    except InvalidOperation:
        return None
    return None if number.is_nan() else number


def _is_plausible_median(cell: Cell, printed: float, replications: int | None) -> bool:
    """Say whether the printed value could be a median of our draws.

    At most half of the draws lie below a median, and at least half at or below it. The margin is
    the error of the difference between two such shares, ours and the paper's.
    """

    def share_up_to(count: int) -> float:
        return 0.0 if count < 0 else cell.cumulative[min(count, len(cell.cumulative) - 1)]

    margin = _margin(math.sqrt(0.25 / (cell.replications or math.inf)), cell, replications)
    below, at_or_below = share_up_to(math.ceil(printed) - 1), share_up_to(math.floor(printed))
    return below <= 0.5 + margin and at_or_below >= 0.5 - margin
