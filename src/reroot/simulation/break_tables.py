"""Simulate and fit the tables of Zivot and Andrews' test and of Perron's."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reroot.distributions import zivot_andrews as surface
from reroot.distributions.dickey_fuller import FRACTIONS, PROBABILITIES
from reroot.distributions.zivot_andrews import GIVEN, MAX_LAG_SHARE, MIN_LENGTH, RULES
from reroot.kernels.lag_choice import Criterion, Search, schwert
from reroot.kernels.unit_root import TRIM, Orders
from reroot.kernels.zivot_andrews import BreakRegressions, dummies, earliest_break, searched_dates
from reroot.simulation.experiments import stream

CASES = {
    surface.table_name(model, known): (model, known) for known in (False, True) for model in "ABC"
}
DESIGNS_WITHOUT_LAGS, DRAWS_WITHOUT_LAGS, LONGEST_WITHOUT_LAGS = 50, 16_000, 2000
DESIGNS_WITH_LAGS, DRAWS_WITH_LAGS, LONGEST_WITH_LAGS = 160, 2000, 700
_KNOWN_DATES = 12  # about so many in each design
_MOST_TERMS = 6  # beside the lags, in Perron's model C
_CHUNK = 50  # draws that fit the processor's cache
_RIDGE = 1e-6


class _Simulated(NamedTuple):
    """The quantiles under each lag rule, at one length, count of lags and known date."""

    length: int
    lags: int
    fraction: float | None
    quantiles: dict[str, np.ndarray]


def table(name: str, seed: int) -> np.ndarray:
    """Return the coefficients of the law without lags, and then of each rule's correction."""
    model, known = CASES[name]
    rng = stream(seed, name)
    plain: list[_Simulated] = []
    lagged: list[_Simulated] = []
    for length in _lengths(LONGEST_WITHOUT_LAGS, DESIGNS_WITHOUT_LAGS):
        plain += _simulate(model, known, length, 0, rng)
    for length in _lengths(LONGEST_WITH_LAGS, DESIGNS_WITH_LAGS):
        lagged += _simulate(model, known, length, 1 + int(rng.integers(_most_lags(length))), rng)

    terms = np.array([surface.length_terms(each.length, each.fraction) for each in plain])
    base = np.linalg.lstsq(terms, np.array([each.quantiles[GIVEN] for each in plain]))[0]
    without_lags = np.array([surface.length_terms(d.length, d.fraction) for d in lagged]) @ base
    terms = np.array([surface.lag_terms(d.length, d.lags, d.fraction) for d in lagged])
    # A touch of ridge keeps nearly collinear terms from swinging between the designs.
    products = terms.T @ terms * (1 + _RIDGE * np.eye(terms.shape[1]))
    gaps = (np.array([each.quantiles[rule] for each in lagged]) - without_lags for rule in RULES)
    return np.vstack([base, *(np.linalg.solve(products, terms.T @ gap) for gap in gaps)])


def _lengths(longest: int, count: int) -> list[int]:
    """Space the lengths evenly in 1/√T, in which the quantiles are nearly straight."""
    return [round(step**-2) for step in np.linspace(longest**-0.5, MIN_LENGTH**-0.5, count)]


def _most_lags(length: int) -> int:
    two_rows_for_each_parameter = (length - 1 - 2 * _MOST_TERMS) // 3 + 1
    return int(min(MAX_LAG_SHARE * length, 1.5 * schwert(length), two_rows_for_each_parameter))


def _simulate(
    model: str, known: bool, length: int, lags: int, rng: np.random.Generator
) -> Iterator[_Simulated]:
    """Test Gaussian random walks. With a known break, several dates share the draws."""
    dates = searched_dates(model, length, TRIM, lags)
    if known:
        low, high = (fraction * length for fraction in FRACTIONS)
        start = max(math.ceil(low), earliest_break(model, lags))
        step = math.ceil((high - low) / _KNOWN_DATES)
        dates = range(start + int(rng.integers(step)), min(int(high), length - 3) + 1, step)

    orders, criteria = range(lags + 1), RULES[1:] if lags else ()
    rules: dict[str, Orders | Criterion] = {GIVEN: Orders(lags)}
    rules |= {name: Criterion(name, Search(orders)) for name in criteria}
    parts: dict[str, list[np.ndarray]] = {name: [] for name in rules}
    for _ in range((DRAWS_WITH_LAGS if lags else DRAWS_WITHOUT_LAGS) // _CHUNK):
        walks = rng.standard_normal((_CHUNK, length)).cumsum(1)
        regressions = BreakRegressions(walks, dummies(model, known), dates, orders)
        for name, rule in rules.items():
            ratios = regressions.run(rule)
            parts[name].append(ratios.t if known else ratios.least()[:, None])

    quantiles = {
        name: np.quantile(np.vstack(part), PROBABILITIES, axis=0, method="normal_unbiased")
        for name, part in parts.items()
    }
    for k, fraction in enumerate([date / length for date in dates] if known else [None]):
        yield _Simulated(length, lags, fraction, {name: q[:, k] for name, q in quantiles.items()})
