"""Size, power and the gain from mixed frequencies, as Duarte's section 4 measures them."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from reroot.papers.duarte.designs import Draw
from reroot.papers.duarte.model import SIMPLEST, with_same_errors
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import Estimate, adjusted_power, power_scores, proportion

_COMPARED = ("mcadf_gls", "cadf_gls")


def size(draws: Draws, dgp: str, trend: str, test: str) -> Estimate:
    """Return the per cent of true nulls rejected, at the critical values of designs 1-3."""
    name = partial(Draw, trend=trend, test=test)
    critical = _critical_values(draws, name, SIMPLEST, draws[name(what="r2", dgp=dgp)])
    return proportion(draws[name(what="t", dgp=dgp)] < critical).percent()


def power(draws: Draws, dgp: str, trend: str, test: str, c: str) -> Estimate:
    """Return the size-adjusted power, in per cent."""
    return adjusted_power(*_beyond_critical_values(draws, dgp, trend, test, c)).percent()


def gain(draws: Draws, dgp: str, c: str) -> np.ndarray:
    """Return scores whose mean is the power of M-CADF-GLS less that of CADF-GLS, without trend."""
    mixed, low = (
        power_scores(*_beyond_critical_values(draws, dgp, "c", test, c)) for test in _COMPARED
    )
    return 100 * (mixed - low)


def gain_without_r2(draws: Draws, name: Callable[..., tuple[str, ...]], c: str) -> np.ndarray:
    """Return the scores of `gain` at one critical value for each test, that of its own design.

    `name` takes a `test` and a `c`, and names their t-ratios.
    """
    mixed, low = (
        power_scores(draws[name(test=test, c="0")], draws[name(test=test, c=c)])
        for test in _COMPARED
    )
    return 100 * (mixed - low)


def _beyond_critical_values(
    draws: Draws, dgp: str, trend: str, test: str, c: str
) -> tuple[np.ndarray, np.ndarray]:
    """Return the t-ratios under the null and under c, each less its critical value.

    Under c, those values are interpolated among the three designs that have the same errors.
    """
    name = partial(Draw, trend=trend, test=test)
    null, alternative = (draws[name(what="t", dgp=dgp, c=k)].astype(float) for k in ("0", c))
    r2 = draws[name(what="r2", dgp=dgp, c=c)]
    critical = _critical_values(draws, name, with_same_errors(dgp), r2)
    return null - np.quantile(null, 0.05), alternative - critical


def _critical_values(
    draws: Draws, name: Callable[..., Draw], designs: Sequence[str], r2: np.ndarray
) -> np.ndarray:
    """Interpolate the 5% values of some designs, at each draw's estimated R² (section 4)."""
    knots = [draws[name(what="r2", dgp=dgp)].mean() for dgp in designs]
    values = [np.quantile(draws[name(what="t", dgp=dgp)].astype(float), 0.05) for dgp in designs]
    return np.interp(r2, knots, values)
