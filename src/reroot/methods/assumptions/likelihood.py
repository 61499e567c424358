"""Reasons to distrust a likelihood-ratio test, or to read its rejection with care."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import chdtri

from reroot.errors import option
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.likelihood_ratio import NU_RANGE, Fitted, Likelihood, Problem
from reroot.methods.assumptions import series
from reroot.methods.assumptions.series import USE_BOOTSTRAP
from reroot.methods.unit_root.estimation import Estimated

_RELIABLE_ROWS = 100  # the shortest sample for which the paper reports the size
_FEWEST_SPARE = 30  # degrees of freedom
_NEAR = 1e-4
_CLEAR = 2.17  # a t-ratio beyond this is significant at 3%
_HARMFUL = 0.5  # standard errors of the intercept


def of_least_squares(linear: Estimated) -> list[str]:
    """Check what the limit law of Φ₁ assumes, and its bootstrap does not."""
    residuals = linear.regression.residuals
    cautions = series.changing_variance(linear.data.y.name, residuals)
    if (spare := len(residuals) - len(linear.regression.names)) < _FEWEST_SPARE:
        few = f"The p-value is asymptotic, and too small with only {spare} degrees of freedom. "
        cautions.insert(0, few + USE_BOOTSTRAP)
    return cautions


def of_lags(linear: Estimated, residuals: np.ndarray) -> list[str]:
    name, lags = linear.data.y.name, linear.orders.lags
    if isinstance(linear.plan.rule, Criterion):  # which has already weighed the omitted lags
        level, remedy = series.LEVEL / 20, "Give more " + option("lags") + f" than {lags}."
    else:
        level, remedy = series.LEVEL, "Give " + option("lags", "aic") + "."
    guard = "Compare with adf, with its MAIC and " + option("bootstrap", 1999) + "."
    strong = series.MODERATE_THETA if lags < 3 else series.STRONG_THETA
    return [
        *series.serial_correlation(name, residuals, remedy, lags, level),
        *series.negative_moving_average(name, linear.detrended, guard, strong),
    ]


def of_maic(linear: Estimated, pvalue: float, pvalue_at: Callable[[int], float]) -> list[str]:
    """Say if the decision is another at BIC's lags. `pvalue_at` runs the test at given lags."""
    rule = linear.plan.rule
    if not (isinstance(rule, Criterion) and rule.name == "maic"):
        return []
    bic = replace(rule, name="bic").choose(linear.procedure.model, linear.data.y.values[None])
    lags = bic.only().lags
    if lags == linear.orders.lags or ((other := pvalue_at(lags)) <= 0.05) == (pvalue <= 0.05):
        return []
    finding = f"MAIC and BIC disagree at 5%: at BIC's lag order of {lags}, p is {other:.3f}."
    return [finding + " Report " + option("lags", "bic") + " too."]


def of_variance(linear: Estimated, model: Fitted, likelihood: Likelihood) -> list[str]:
    """The bootstrap draws the shocks in any order, so it is no cure for what they leave."""
    remedy = "Use phi1 with " + option("bootstrap", 1999) + "."
    if not likelihood.garch:
        remedy = (
            "Give "
            + option("garch", True)
            + ", or use phi1 with "
            + option("bootstrap", 1999)
            + "."
        )
    return series.changing_variance(linear.data.y.name, model.shocks, remedy)


def of_fit(
    model: Fitted, likelihood: Likelihood, converged: bool, *, asymptotic: bool
) -> list[str]:
    (low, high), garch, nu, rows = NU_RANGE, likelihood.garch, model.nu, len(model.errors)
    bound = "The fit is on a boundary:"
    cautions: list[str] = []
    if not converged:
        cautions.append("The likelihood did not converge. Look for outliers, or use phi1.")
    if asymptotic and rows < _RELIABLE_ROWS - 1:
        few = f"The p-value is asymptotic, and {rows} rows are few for it. "
        cautions.append(few + USE_BOOTSTRAP)
    if garch and model.alpha < _NEAR:
        other = option("garch", False) if likelihood.student else "phi1"
        cautions.append(f"{bound} α = 0, so there is no GARCH. Try " + other + ".")
    elif garch and model.alpha + model.beta > 1 - _NEAR:
        cautions.append(f"{bound} α + β = 1, but the p-value assumes a finite variance.")
    if nu is not None and nu > high - 1:
        other = option("dist", "normal") + " or phi1" if garch else "phi1"
        cautions.append(f"{bound} ν = {high:.0f}, so the tails are not fat. Try " + other + ".")
    if nu is not None and nu < low + _NEAR:
        cautions.append(
            f"{bound} ν = {low}, but the p-value assumes a finite variance. Look for outliers "
            "and for runs of equal values."
        )
    return cautions


def of_skewness(model: Fitted) -> list[str]:
    """A symmetric t law centres skewed errors away from their mean, and m picks that up.

    The gap between the two centres is tested, and not the third moment, which fat tails swamp.
    """
    if model.nu is None:
        return []
    n = len(model.shocks)
    shocks = model.shocks - model.shocks.sum() / n
    weights = 1 / (model.nu - 2 + shocks * shocks)
    pulls = weights * shocks
    influence = pulls * (n / (weights.sum() - 2 * pulls @ pulls))  # of each on the t law's centre
    gap, differences = influence.sum(), influence - shocks
    ratio = gap / math.sqrt(differences @ differences - gap * gap / n)
    if not (abs(ratio) > _CLEAR and abs(gap) > _HARMFUL * math.sqrt(influence @ influence)):
        return []
    return [
        f"The errors are skewed to the {'left' if gap > 0 else 'right'} (t = {abs(ratio):.1f}). "
        "The t likelihood takes skewness for an intercept, so the joint test rejects too often. "
        "Read pvalue_gamma, or give " + option("bootstrap", 1999) + "."
    ]


def of_rejection(
    problem: Problem, statistic: float, lr_intercept: float, gamma: float
) -> list[str]:
    """Only the mean of the errors under the null can tell a drift from skewness."""
    cautions = []
    if lr_intercept > max(statistic / 2, chdtri(1, 0.10)):
        errors = problem.response[0] - problem.least_squares[0] @ problem.terms[0, :-2]
        ratio = errors.mean() / errors.std() * math.sqrt(len(errors))
        reading = (
            "It points to a drift, not to mean reversion."
            if abs(ratio) > _CLEAR
            else f"The mean change is not clearly different from zero (t = {ratio:.1f}), so "
            "skewness may be the cause. For mean reversion, read pvalue_gamma."
        )
        cautions.append(
            f"The evidence against the null comes from the intercept ({lr_intercept:.2f} of "
            f"LR = {statistic:.2f}). {reading}"
        )
    if gamma > 0:
        cautions.append("The estimate of γ is positive, so this is not evidence of mean reversion.")
    return cautions
