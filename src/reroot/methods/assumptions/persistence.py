"""The checks of a half-life: those of the Dickey-Fuller family, and its own."""

import math
from dataclasses import replace
from itertools import chain

import numpy as np

from reroot.errors import option
from reroot.kernels.compiler import plain
from reroot.kernels.linear import coefficient_table
from reroot.kernels.procedure import LagRule
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions import covariates
from reroot.methods.assumptions.doubts import Caution, Check, Checks
from reroot.methods.assumptions.unit_root import family_checks, moving_average
from reroot.methods.unit_root.estimation import Estimated

# Dickey and Fuller's 5% values, which bound that t-ratio's however the shocks are correlated.
_FEEDBACK_T = {"n": 2.86, "c": 2.86, "ct": 3.41}
_CLOSE = 2  # standard errors of a bootstrap's p-value
_PLENTY_OF_DRAWS = 9999


def half_life_checks(found: Estimated, lag_rule: LagRule, pvalue: float, tail: float) -> Checks:
    """Return the checks of a fit whose lags were chosen by `lag_rule`, and then held fixed.

    `pvalue` is that of a unit root. The interval is open above if it exceeds `tail`.
    """
    chosen = replace(found, procedure=replace(found.procedure, lag_rule=lag_rule))
    model, x = found.procedure.model, found.data.x
    remedy = "The half-life may be too short. " + (
        "Confirm any rejection with adf and " + option("bootstrap", 1999) + "."
        if chosen.by_maic
        else "Give " + option("lags", "maic") + "."
    )
    checks = family_checks(chosen, pvalue).without(x_lags="one order serves y and the covariates")
    return checks.plus(
        covariate=chain(*(covariates.stationarity(each, model, has_x_trend=False) for each in x)),
        feedback=chain(*(_feedback(found, each) for each in x)),
        # The draws keep their lags, so MAIC guards less here than it does in a test.
        moving_average=moving_average(found, remedy),
        seed=_decided_by_the_seed(found, pvalue, tail),
    )


def _decided_by_the_seed(found: Estimated, pvalue: float, tail: float) -> Check:
    """Say if other draws could put a unit root on the other side of the interval's end."""
    assert found.test.resampling
    draws = found.test.resampling.draws
    if pvalue == 0 or abs(pvalue - tail) > _CLOSE * math.sqrt(tail * (1 - tail) / draws):
        return
    finding = (
        f"A unit root is at the edge of the interval (p = {pvalue:.3f}), so the seed could decide "
        "whether the half-life has an upper bound."
    )
    if draws >= _PLENTY_OF_DRAWS:
        yield Caution(finding, "Report the interval of the root, which the seed hardly moves.")
    else:
        yield Caution(finding, "Give " + option("bootstrap", _PLENTY_OF_DRAWS) + ".")


def _feedback(found: Estimated, x: Observed) -> Check:
    """Regress x on the last level of y. A response that holds x fixed misses that path back."""
    y, trend = found.data.y, found.procedure.model.trend
    rows = np.arange(found.orders.lags + 1, len(y))
    pasts = x.values, np.diff(y.values, prepend=y.values[0])
    terms = [np.ones(len(rows)), rows] if trend == "ct" else [np.ones(len(rows))]
    level = len(terms)
    terms.append(y.values[rows - 1])
    terms += [past[rows - lag] for past in pasts for lag in range(1, found.orders.lags + 1)]
    factor = np.asarray(np.linalg.qr(np.column_stack([*terms, x.values[rows]]), mode="r")).T
    coefficient, error = coefficient_table(plain(factor), len(rows))[:, level]
    if abs(coefficient) > _FEEDBACK_T[trend] * error:
        yield Caution(
            f"The covariate {x.name} reacts to the level of {y.name} "
            f"(t = {coefficient / error:.1f}), so holding it fixed distorts the half-life.",
            "Leave it out.",
        )
