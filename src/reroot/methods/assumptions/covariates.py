"""Checks of the covariates: their own behaviour, and what the regression leaves out of them."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.special import fdtrc

from reroot.distributions.dickey_fuller import Dimensions, Family, law
from reroot.errors import option
from reroot.kernels.covariates import Block, Midas
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.procedure import Fit, Procedure
from reroot.kernels.regression import regress
from reroot.kernels.unit_root import Model, Orders
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions.doubts import Caution, Check
from reroot.methods.assumptions.features import adf_by_bic
from reroot.methods.assumptions.series import is_significant
from reroot.methods.unit_root.estimation import Estimated

_FURTHER_LAGS = 3
_LEAST_GAIN = 0.003  # as a share of the residuals' variance
_NORMAL_AT_2_PER_CENT = 2.33
_MOST_FREE_WEIGHTS = 5e7  # values of an unrestricted block that is built only for a check


def stationarity(x: Observed, model: Model, has_x_trend: bool = True) -> Check:
    """Check that a covariate is stationary, with no mean or trend but those allowed for.

    `has_x_trend` says whether the caller offers that option.
    """
    centred = x.values - x.values.mean()
    residuals = detrend(centred, TREND_TERMS["ct"])
    trend_share = 1 - (residuals @ residuals) / (centred @ centred)
    has_trend = model.x_trend != "ct" and trend_share > 0.1 + 8 / len(x)
    procedure, critical = _pretest("ct" if has_trend or model.x_trend == "ct" else "c", len(x))
    fit = procedure.run(x.values[None])
    if fit.t[0] > critical:
        yield Caution(
            f"The covariate {x.name} looks integrated: an ADF test does not reject a unit "
            "root at 5%.",
            "The p-value needs a stationary covariate, so use its difference.",
        )
    elif has_trend:
        cure = ", or give " + option("trend", "ct") + " and " + option("x_trend", "ct")
        finding = f"The covariate {x.name} has a trend, which distorts the p-value."
        yield Caution(finding, "Use its difference" + (cure if has_x_trend else "") + ".")
    elif model.x_trend == "n" and not model.terms_in_regression and _has_mean(x, fit):
        cure = option("trend", "c")
        if has_x_trend:
            cure = (cure + " and " if model.trend == "n" else "") + option("x_trend", "c")
        yield Caution(
            f"The covariate {x.name} has a mean that is not allowed for, "
            "which distorts the p-value.",
            "Give " + cure + ".",
        )


def _has_mean(x: Observed, fit: Fit) -> bool:
    """Test the mean of x. The long-run standard deviation of its autoregression is σ/|δ|."""
    errors = fit.regression.residuals[0]
    spread = math.sqrt(errors @ errors / fit.regression.rows[0] / len(x))
    return abs(x.values.mean() * fit.delta[0]) > _NORMAL_AT_2_PER_CENT * spread


@lru_cache
def _pretest(trend: str, length: int) -> tuple[Procedure, float]:
    procedure = adf_by_bic(trend, length)
    return procedure, law(Family(procedure.model), sample=Dimensions(length)).critical_value(0.05)


def omitted_lags(estimated: Estimated, remedy: str, level: float) -> Check:
    """Test the next lag of the covariates, and the next few; at mixed frequencies, a period."""
    procedure, x, orders = estimated.procedure, estimated.data.covariates, estimated.orders
    y, trend = estimated.fit.prepared, procedure.model.removed_from_x
    if isinstance(procedure.block, Midas):
        used = procedure.block.build(x, trend, Orders(*orders), y.shape)
        later = orders.x_lags + 1
        more = Midas().build(x, trend, Orders(0, later, -later), y.shape)
        values, present = (np.hstack(pair) for pair in zip(used[:2], more[:2], strict=True))
        block, nearest = Block(values, present, earliest=more.earliest), int(more.present.sum())
    else:
        longer = Orders(0, orders.x_lags + _FURTHER_LAGS, orders.leads)
        block, nearest = procedure.block.build(x, trend, longer, y.shape), len(x)
    fit = regress(y, procedure.model.terms_in_regression, orders.lags, block)
    if not fit.se[0] > 0:  # the sample is too short to tell
        return
    # The squares of the factor's last row are what each term adds to the fit, and then the SSR.
    kept = len(estimated.regression.names)
    parts = fit.factor[-1, kept:] ** 2
    pvalues = [
        _f_test(parts[:added].sum() / parts[added:].sum(), added, fit.rows[0] - kept - added)
        for added in (nearest, len(parts) - 1)
    ]
    if is_significant(pvalues[0], pvalues[1], level):
        yield Caution(
            "The residuals are correlated with lags of the covariates that were left out, which "
            "distorts the p-value.",
            remedy,
        )


def almon_misfit(estimated: Estimated) -> Check:
    """Test the Almon weights against free ones. What they miss distorts the size."""
    data, orders, almon = estimated.data, estimated.orders, estimated.fit.regression
    weights = sum(data.ratios) * (orders.x_lags + 1 + orders.leads)
    restrictions = weights - len(estimated.columns)
    if not restrictions or weights >= almon.rows[0] or weights * len(data.y) > _MOST_FREE_WEIGHTS:
        return
    procedure = replace(
        estimated.procedure, lag_rule=Orders(*orders), block=Midas(None), estimator=None
    )
    free = procedure.run(data.y.values[None], data.covariates).regression
    if not free.se[0] > 0:
        return
    gain = (almon.factor[-1, -1] / free.factor[-1, -1]) ** 2 - 1
    spare = free.rows[0] + 1 - len(free.factor)
    if _f_test(gain, restrictions, spare) > 0.01:
        return
    finding = "An F test rejects the Almon weights at 1%, and then this test can reject too often."
    free_weights, degree = option("weights", "unrestricted"), option("almon_degree")
    yield Caution(finding, "Give " + free_weights + ", or a higher " + degree + ".")


def _f_test(gain: float, terms: int, spare_rows: int) -> float:
    """Return the p-value of `terms` that lower the SSR by `gain` times what is left."""
    return float(fdtrc(terms, spare_rows, gain * spare_rows / terms)) if gain > _LEAST_GAIN else 1.0
