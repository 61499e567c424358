"""Reasons to distrust a likelihood-ratio test, or to read its rejection with care."""

import math

import numpy as np
from scipy.special import chdtri

from reroot.errors import option
from reroot.kernels.likelihood_ratio import NU_RANGE, Fitted, Likelihood, Problem
from reroot.methods.assumptions import series
from reroot.methods.assumptions.doubts import Caution, Check
from reroot.methods.assumptions.series import USE_BOOTSTRAP
from reroot.methods.likelihood.results import GarchResult
from reroot.methods.unit_root.estimation import Estimated

_RELIABLE_ROWS = 100  # the shortest sample for which the paper reports the size
_FEWEST_SPARE = 30  # degrees of freedom
_NEAR = 1e-4
_CLEAR = 2.17  # a t-ratio beyond this is significant at 3%
_HARMFUL = 0.5  # standard errors of the intercept
_BLOCKS = 20
_LEAST_LOG_RATIO = 0.4  # σ moves by half
_CLEAR_AT_ANY_DATE = 3.0


def of_degrees_of_freedom(linear: Estimated) -> Check:
    """Check that the sample is long enough for the limit law of Φ₁."""
    spare = len(linear.regression.residuals) - len(linear.regression.names)
    if not linear.test.resampling and spare < _FEWEST_SPARE:
        few = f"The p-value is asymptotic, and too small with only {spare} degrees of freedom."
        yield Caution(few, USE_BOOTSTRAP)


def of_rows(linear: Estimated, model: Fitted) -> Check:
    """Check that the sample is long enough for the limit law of the likelihood ratio."""
    rows = len(model.errors)
    if not linear.test.resampling and rows < _RELIABLE_ROWS - 1:
        yield Caution(f"The p-value is asymptotic, and {rows} rows are few for it.", USE_BOOTSTRAP)


def of_variance(result: GarchResult, model: Fitted, likelihood: Likelihood) -> Check:
    """Look for a lasting change in the variance, whether the GARCH fit has followed it or not.

    This test's bootstrap draws the shocks in any order, so it is no cure.
    """
    use_phi1 = "phi1 or adf with " + option("bootstrap", 1999) + "."
    remedy = "Use " if likelihood.garch else "Give " + option("garch", True) + ", or use "
    found = list(series.changing_variance(result.name, model.shocks, remedy + use_phi1))
    if found or not likelihood.garch:
        yield from found
    # True GARCH errors often look as if they had changed, so this is said only where it matters.
    elif min(result.pvalue, result.pvalue_gamma) < 0.10 and _changes_for_good(model.errors):
        yield Caution(
            f"The variance of {result.name} seems to change for good. GARCH takes that for a "
            "passing cluster, and then the test rejects too often.",
            remedy + use_phi1,
        )


def _changes_for_good(errors: np.ndarray) -> bool:
    """Compare the errors' size before and after each date, by a t-test on blocks of rows.

    Blocks are far less correlated than rows, where volatility comes in clusters.
    """
    sizes = np.array([np.abs(block).mean() for block in np.array_split(errors, _BLOCKS)])
    logs = np.log(np.maximum(sizes, 1e-6 * sizes.max()))
    for early, late in (np.split(logs, [count]) for count in range(3, _BLOCKS - 2)):
        gap = abs(early.mean() - late.mean())
        within = (early.var() * len(early) + late.var() * len(late)) / (_BLOCKS - 2)
        error = math.sqrt(within * (1 / len(early) + 1 / len(late)))
        if gap > max(_LEAST_LOG_RATIO, _CLEAR_AT_ANY_DATE * error):
            return True
    return False


def of_fit(model: Fitted, likelihood: Likelihood, converged: bool) -> Check:
    """Say if the fit did not converge, or ended on a boundary of its parameters."""
    (low, high), garch, nu = NU_RANGE, likelihood.garch, model.nu
    bound = "The fit is on a boundary:"
    if not converged:
        yield Caution("The likelihood did not converge.", "Look for outliers, or use phi1.")
    if garch and model.alpha < _NEAR:
        other = option("garch", False) if likelihood.student else "phi1"
        yield Caution(f"{bound} α = 0, so there is no GARCH.", "Try " + other + ".")
    elif garch and model.alpha + model.beta > 1 - _NEAR:
        yield Caution(f"{bound} α + β = 1, but the p-value assumes a finite variance.")
    if nu is not None and nu > high - 1:
        other = option("dist", "normal") + " or phi1" if garch else "phi1"
        yield Caution(f"{bound} ν = {high:.0f}, so the tails are not fat.", "Try " + other + ".")
    if nu is not None and nu < low + _NEAR:
        yield Caution(
            f"{bound} ν = {low}, but the p-value assumes a finite variance.",
            "Look for outliers and for runs of equal values.",
        )


def of_skewness(linear: Estimated, model: Fitted) -> Check:
    """Say if the errors are skewed enough to pass for an intercept.

    A symmetric t law centres skewed errors away from their mean, and m picks that up. The gap
    between the two centres is tested, and not the third moment, which fat tails swamp.
    With a trend the null leaves m free, so skewness does no harm.
    """
    if model.nu is None or linear.test.resampling or linear.test.model.trend == "ct":
        return
    n = len(model.shocks)
    shocks = model.shocks - model.shocks.sum() / n
    weights = 1 / (model.nu - 2 + shocks * shocks)
    pulls = weights * shocks
    influence = pulls * (n / (weights.sum() - 2 * pulls @ pulls))  # of each on the t law's centre
    gap, differences = influence.sum(), influence - shocks
    ratio = gap / math.sqrt(differences @ differences - gap * gap / n)
    if abs(ratio) > _CLEAR and abs(gap) > _HARMFUL * math.sqrt(influence @ influence):
        yield Caution(
            f"The errors are skewed to the {'left' if gap > 0 else 'right'} "
            f"(t = {abs(ratio):.1f}). The t likelihood takes skewness for an intercept, "
            "so the joint test rejects too often.",
            "Read pvalue_gamma, or give " + option("bootstrap", 1999) + ".",
        )


def of_rejection(problem: Problem, result: GarchResult, trend: str) -> Check:
    """Say if a rejection comes from something other than mean reversion."""
    if result.pvalue >= 0.10:
        return
    statistic, lr_intercept = result.stat, result.lr_intercept
    if lr_intercept > max(statistic / 2, chdtri(1, 0.10)):
        term, reading = "slope", "It points to a drift that changes, not to mean reversion."
        if trend == "c":
            term, reading = "intercept", _drift_or_skewness(problem)
        yield Caution(
            f"The evidence against the null comes from the {term} ({lr_intercept:.2f} of "
            f"LR = {statistic:.2f}). {reading}"
        )
    if result.gamma > 0:
        yield Caution("The estimate of γ is positive, so this is not evidence of mean reversion.")


def _drift_or_skewness(problem: Problem) -> str:
    """Tell a drift from skewness, which only the mean of the errors under the null can do."""
    errors = problem.response[0] - problem.least_squares[0] @ problem.terms[0, :-2]
    ratio = errors.mean() / errors.std() * math.sqrt(len(errors))
    if abs(ratio) > _CLEAR:
        return "It points to a drift, not to mean reversion."
    return (
        f"The mean change is not clearly different from zero (t = {ratio:.1f}), so skewness may "
        "be the cause. For mean reversion, read pvalue_gamma."
    )
