"""When one of our cells reproduces a printed value. The rule is the same for every cell."""

import math
from decimal import Decimal, InvalidOperation

from reroot.exhibits.tables import Cell

STANDARD_ERRORS = 3.5
RULE = (
    "A number is reproduced when it lies within half a unit of the last printed digit, plus "
    f"{STANDARD_ERRORS} standard errors of the difference between the two simulations. A median "
    "of whole numbers must be a plausible median of our draws. Results from data must agree to "
    "the digit."
)
_FLOATING_POINT = 1e-13  # relative, so that 0.15 is within half a unit of 0.2


def reproduces(cell: Cell, published: str, replications: int | None) -> bool:
    """The paper's error is ours, scaled to its count of `replications`."""
    if cell.is_text:
        return published == cell.text
    if published[:1] in ("<", ">") and (bound := as_number(published[1:])) is not None:
        return cell.value < bound if published[0] == "<" else cell.value > bound
    if (printed := as_number(published)) is None:
        return False
    if not printed.is_finite():
        return cell.value == printed
    if cell.cumulative:
        return _is_plausible_median(cell, float(printed), replications)
    half_unit = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    se_paper = cell.se * math.sqrt((cell.replications or 0) / (replications or 1))
    margin = half_unit + STANDARD_ERRORS * math.hypot(cell.se, se_paper)
    slack = _FLOATING_POINT * abs(float(printed))
    return abs(cell.value - float(printed)) <= margin + slack


def as_number(published: str) -> Decimal | None:
    """Return the number with its digits as typed, or None for a date or a bound."""
    try:
        number = Decimal(published.replace("−", "-").replace("∞", "inf"))
    except InvalidOperation:
        return None
    return None if number.is_nan() else number


def _is_plausible_median(cell: Cell, printed: float, replications: int | None) -> bool:
    """At most half of the draws lie below a median, and at least half at or below it.

    The margin is the error of the difference between two such shares, ours and the paper's.
    """

    def share_up_to(count: int) -> float:
        return 0.0 if count < 0 else cell.cumulative[min(count, len(cell.cumulative) - 1)]

    variance = sum(0.25 / count for count in (cell.replications, replications) if count)
    margin = STANDARD_ERRORS * math.sqrt(variance)
    below, at_or_below = share_up_to(math.ceil(printed) - 1), share_up_to(math.floor(printed))
    return below <= 0.5 + margin and at_or_below >= 0.5 - margin
