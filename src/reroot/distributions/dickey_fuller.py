"""Null laws of the t and z statistics, from response surfaces for their quantiles.

A quantile is a polynomial in ρ (the limit law) plus corrections for the sample size, the lag
orders and the leads. `reroot.simulation.null_tables` fits the coefficients.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.special import ndtr, ndtri

from reroot.distributions.law import LEVELS
from reroot.errors import RerootError
from reroot.kernels.unit_root import CASES, Model

TABLES = Path(__file__).with_name("tables")
_LOWER = (0.0005, 0.001, 0.0025, 0.005, *LEVELS, 0.025, 0.075, 0.15, 0.2, 0.3, 0.4)
PROBABILITIES = np.array(sorted([*_LOWER, 0.5, *(1 - p for p in _LOWER)]))
_SCORES = ndtri(PROBABILITIES)
_LEAST_STEP = 0.4  # between quantiles, as a share of the step in the limit law
_TAIL_KNOTS = 4  # the slope of a tail is read over several knots, to average out their noise

# The ranges that were simulated. Outside them the nearest point serves, with a warning.
MIN_ROWS = 20
MIN_RHO2 = 0.02
MAX_LAG_SHARE = 0.25  # of lags, or of covariate columns, in the rows
MAX_LAG_SHARE_OF_Z = 0.07
FRACTIONS = (0.1, 0.9)


@dataclass(frozen=True)
class Family:
    """The tests that share a table."""

    model: Model
    known_break: bool = False

    @property
    def name(self) -> str:
        model = self.model
        if not model.gls or model.trend == "n":
            return f"ols_{model.trend}"
        case = next(k for k, terms in CASES.items() if terms == (model.trend, model.x_trend))
        name = f"gls_{case}{model.break_model or ''}"
        if self.known_break:
            return f"{name}_known"
        # In models A and B the two datings are the same.
        return f"{name}_ssr" if (model.break_model, model.dating) == ("C", "ssr") else name

    @property
    def statistics(self) -> tuple[str, ...]:
        return ("t",) if self.model.break_model else ("t", "z")


@dataclass(frozen=True)
class Dimensions:
    """The counts that a finite-sample law depends on. `columns` counts the covariate terms."""

    rows: int
    lags: int = 0
    x_lags: int = 0
    columns: int = 0
    leads: int = 0


@dataclass(frozen=True)
class QuantileLaw:
    """A law that is given by its quantiles, for a test that rejects for low statistics.

    They are joined linearly in normal scores, and the lines continue into the tails.
    """

    quantiles: np.ndarray
    statistic: str

    def pvalue(self, statistic: float) -> float:
        knots, point = self._straighten(self.quantiles), self._straighten(statistic)
        if knots[0] <= point <= knots[-1]:
            return float(ndtr(np.interp(point, knots, _SCORES)))
        edge, inner = (0, _TAIL_KNOTS) if point < knots[0] else (-1, -1 - _TAIL_KNOTS)
        slope = (_SCORES[edge] - _SCORES[inner]) / (knots[edge] - knots[inner])
        return float(ndtr(_SCORES[edge] + slope * (point - knots[edge])))

    def critical_value(self, level: float) -> float:
        return float(np.interp(ndtri(level), _SCORES, self.quantiles))

    def _straighten(self, value: float | np.ndarray) -> np.ndarray:
        """Return the value on a scale on which its tails are Gaussian.

        Those of t already are. Those of z are exponential, so its square root serves.
        """
        return np.asarray(value if self.statistic == "t" else value / (1 + value**2) ** 0.25)


def law(
    family: Family,
    statistic: str = "t",
    rho2: float = 1.0,
    sample: Dimensions | None = None,
    fraction: float = 0.5,
) -> QuantileLaw:
    """Return the law in `sample`, or in the limit. `fraction` places a known break."""
    rho, position = correlation(rho2), break_position(family, fraction)
    terms, table = limit_terms(rho, position), coefficients(family.name, statistic)
    limit = terms @ table[: len(terms)]
    if sample is None:
        return QuantileLaw(limit, statistic)
    corrections = sample_terms(rho, position, sample)
    if sample.leads:
        corrections = np.append(corrections, lead_terms(rho, position, sample))
    quantiles = limit + corrections @ table[len(terms) : len(terms) + len(corrections)]
    return QuantileLaw(in_order(quantiles, limit), statistic)


def in_order(quantiles: np.ndarray, limit: np.ndarray) -> np.ndarray:
    """Keep the quantiles rising. Each has its own fit, so in the far tails they can cross.

    They are rebuilt outwards from the median, which leaves the inner ones as they are.
    """
    steps = np.maximum(np.diff(quantiles), _LEAST_STEP * np.diff(limit))
    rebuilt, middle = np.append(0.0, steps.cumsum()), len(steps) // 2
    return rebuilt - rebuilt[middle] + quantiles[middle]


def critical_values(family: Family, statistic: str, rho2: np.ndarray, level: float) -> np.ndarray:
    """Return the limit law's critical value at each ρ²."""
    terms = limit_terms(correlation(rho2), None)
    column = int(np.abs(PROBABILITIES - level).argmin())
    return terms @ coefficients(family.name, statistic)[: terms.shape[-1], column]


def correlation(rho2: float | np.ndarray) -> np.ndarray:
    """Return ρ, kept within the range that was simulated."""
    return np.sqrt(np.minimum(np.maximum(rho2, MIN_RHO2), 1.0))


def limit_terms(rho: np.ndarray, position: float | None) -> np.ndarray:
    """Return the regressors of the limit law.

    They include 1/ρ, because GLS with a trend diverges like that (Fossati's Λ).
    """
    powers = rho[..., None] ** np.arange(-1, 5)
    if position is None:
        return powers
    return np.concatenate([powers * position**k for k in range(5)], axis=-1)


def sample_terms(rho: np.ndarray, position: float | None, sample: Dimensions) -> np.ndarray:
    """Return the regressors that vanish as the sample grows.

    Tests without a covariate have their own.
    """
    size = np.sqrt(MIN_ROWS / max(sample.rows, MIN_ROWS))
    lags, x_lags, columns = (
        min(count / sample.rows / MAX_LAG_SHARE, 1.0)
        for count in (sample.lags, sample.x_lags, sample.columns)
    )
    # Quantiles zigzag between odd and even lags, and jump at the first.
    odd, some = size**2 * (sample.lags % 2), size**2 * (sample.lags > 0)
    shared = [size, size**2, size**3, lags, lags**2, lags * size, odd, some]
    # At a high R², lags of y and of x stand in for each other, so their overlap counts too.
    both = min(lags, x_lags)
    own = [x_lags, x_lags * size, x_lags * lags, columns, columns**2, columns * lags]
    own += [both, both * size, both * lags, lags**0.5, x_lags**0.5, both**0.5, lags**0.5 * size]
    if position is not None:
        shared += [u * position**k for u in (size, size**2, lags) for k in (1, 2)]
        own += [x_lags * position**2, both * position**2]
    with_x = np.array(shared + own) * (sample.columns > 0)
    without_x = np.array(shared) * (sample.columns == 0)
    powers = rho[..., None, None] ** np.arange(-1, 3)[:, None]
    return np.concatenate(
        [(powers * with_x).reshape(*rho.shape, -1), np.ones_like(rho)[..., None] * without_x], -1
    )


def lead_terms(rho: np.ndarray, position: float | None, sample: Dimensions) -> np.ndarray:
    """Return the regressors that vanish without leads.

    Leads matter most under GLS at a high R².
    """
    size = np.sqrt(MIN_ROWS / max(sample.rows, MIN_ROWS))
    leads, lags, x_lags = (
        min(count / sample.rows / MAX_LAG_SHARE, 1.0)
        for count in (sample.leads, sample.lags, sample.x_lags)
    )
    terms = [leads, leads**2, leads**0.5 * size, leads * size, leads * lags, leads * x_lags]
    if position is not None:
        terms.append(leads * position**2)
    powers = rho[..., None, None] ** np.arange(-1, 2)[:, None]
    return (powers * np.array(terms)).reshape(*rho.shape, -1)


def outside_range(
    family: Family, rho2: float, sample: Dimensions | None, fraction: float
) -> list[str]:
    """Name the ways in which a test lies outside what was simulated."""
    checks = [(rho2 < MIN_RHO2, f"R² = {1 - rho2:.3f} is above {1 - MIN_RHO2}")]
    if family.known_break:
        low, high = FRACTIONS
        where = f"the break lies outside {low:.0%} to {high:.0%} of the sample"
        checks.append((not low <= fraction <= high, where))
    if sample is not None:
        crowded = max(sample.lags, sample.columns) > MAX_LAG_SHARE * sample.rows
        checks += [
            (sample.rows < MIN_ROWS, f"the regression has fewer than {MIN_ROWS} rows"),
            (crowded, f"the lags or covariate terms exceed {MAX_LAG_SHARE:.0%} of the rows"),
        ]
    return [reason for applies, reason in checks if applies]


def break_position(family: Family, fraction: float) -> float | None:
    """Return the place of a known break on a scale from −1 to 1, or else None."""
    if not family.known_break:
        return None
    return 2 * min(max(fraction, FRACTIONS[0]), FRACTIONS[1]) - 1


@cache
def coefficients(name: str, statistic: str) -> np.ndarray:
    """Read a table, which has a row for each term and a column for each quantile."""
    path = TABLES / f"{name}_{statistic}.csv"
    if not path.exists():
        raise RerootError(
            f"The table {path} is missing.", "Reinstall reroot, or run 'make tables'."
        )
    return np.loadtxt(path, delimiter=",")
