"""Null laws of Zivot and Andrews' least t-ratio, and of Perron's t-ratio at a known date.

A quantile is that of the test without lags, plus a correction for the lags. Choosing them at each
date moves the law far to the left, so each lag rule has its own correction.
`reroot.simulation.break_tables` fits the coefficients.
"""

import numpy as np

from reroot.distributions.dickey_fuller import FRACTIONS, QuantileLaw, coefficients, in_order
from reroot.kernels.lag_choice import CRITERIA

GIVEN = "given"
RULES = (GIVEN, *CRITERIA)  # in the order of their corrections in a table

# The ranges that were simulated. Outside them the nearest point serves, with a warning.
MIN_LENGTH = 25
MAX_LAG_SHARE = 0.25  # of the observations


def table_name(model: str, known_break: bool) -> str:
    return f"perron_{model}" if known_break else f"zivot_andrews_{model}"


def law(
    model: str, length: float, lags: int = 0, rule: str = GIVEN, fraction: float | None = None
) -> QuantileLaw:
    """Return the law for `length` observations; an infinite length gives the limit.

    `lags` is the count given, or the most that the `rule` chooses from. `fraction` is the share
    of the sample before a known break.
    """
    table = coefficients(table_name(model, fraction is not None), "t")
    base, correction = length_terms(length, fraction), lag_terms(length, lags, fraction)
    without_lags = base @ table[: len(base)]
    by_rule = np.split(table[len(base) :], len(RULES))
    quantiles = without_lags + correction @ by_rule[RULES.index(rule)]
    limit = length_terms(np.inf, fraction) @ table[: len(base)]
    return QuantileLaw(in_order(quantiles, limit), "t")


def length_terms(length: float, fraction: float | None) -> np.ndarray:
    """Return the regressors of the law without lags."""
    size = _size(length)
    if fraction is None:
        return size ** np.array([0, 1, 2, 4])
    # At a known date there is no search, whose effect is the one that falls like 1/√T.
    return np.outer(size ** np.array([0, 2, 4]), _position(fraction) ** np.arange(5)).ravel()


def lag_terms(length: float, lags: int, fraction: float | None) -> np.ndarray:
    """Return the regressors of the correction, which vanish without lags and in the limit."""
    size, share = _size(length), min(lags / length / MAX_LAG_SHARE, 1.0)
    terms = [share**power * size**k for power in (0.5, 1, 2) for k in range(3)]
    terms += [share**3, size**2 * (lags % 2)]  # quantiles zigzag between odd and even lags
    if fraction is not None:
        terms += [u * _position(fraction) ** k for u in (share, share * size) for k in (1, 2, 3)]
    return np.array(terms)


def outside_range(length: int, lags: int, fraction: float | None) -> list[str]:
    """Name the ways in which a test lies outside what was simulated."""
    low, high = FRACTIONS
    checks = [
        (length < MIN_LENGTH, f"the series has fewer than {MIN_LENGTH} observations"),
        (lags > MAX_LAG_SHARE * length, f"the lags exceed {MAX_LAG_SHARE:.0%} of the observations"),
        (
            fraction is not None and not low <= fraction <= high,
            f"the break lies outside {low:.0%} to {high:.0%} of the sample",
        ),
    ]
    return [reason for applies, reason in checks if applies]


def _size(length: float) -> float:
    return (MIN_LENGTH / max(length, MIN_LENGTH)) ** 0.5


def _position(fraction: float) -> float:
    return 2 * min(max(fraction, FRACTIONS[0]), FRACTIONS[1]) - 1
