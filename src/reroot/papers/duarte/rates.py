"""Size, power and the gain from mixed frequencies, as Duarte's section 4 measures them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reroot.papers.duarte.designs import Draw
from reroot.papers.duarte.model import SIMPLEST
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import Estimate, power_scores, proportion, quantile


def size(draws: Draws, dgp: str, trend: str, test: str) -> Estimate:
    """The critical values are those of designs 1-3, interpolated at each draw's estimated R²."""
    name = partial(Draw, trend=trend, test=test)
    knots = [draws[name(what="r2", dgp=k)].mean() for k in SIMPLEST]
    values = [quantile(draws[name(what="t", dgp=k)], 0.05).value for k in SIMPLEST]
    critical = np.interp(draws[name(what="r2", dgp=dgp)], knots, values)
    return proportion(draws[name(what="t", dgp=dgp)] < critical).percent()


def gain(draws: Draws, name: Callable[..., tuple[str, ...]], c: str) -> np.ndarray:
    """Return scores whose mean is the size-adjusted power of M-CADF-GLS less that of CADF-GLS.

    `name` takes a `test` and a `c`, and names their t-ratios.
    """
    mixed, low = (
        power_scores(draws[name(test=test, c="0")], draws[name(test=test, c=c)])
        for test in ("mcadf_gls", "cadf_gls")
    )
    return 100 * (mixed - low)


def gain_in(draws: Draws, dgp: str, c: str) -> np.ndarray:
    """Return the scores of `gain` in one design, with a constant."""
    return gain(draws, partial(Draw, what="t", dgp=dgp), c)
