"""Joint tests of a unit root and no drift, m = γ = 0 in Δy = m + γ·y(t−1) + ε.

With a trend the regression gains b·t, and the null is b = γ = 0.
"""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from reroot.distributions import gamma as laws
from reroot.errors import RerootError, option
from reroot.kernels import likelihood_ratio as kernels
from reroot.kernels.compiler import plain
from reroot.kernels.likelihood_ratio import Fitted, Likelihood, Problem
from reroot.kernels.unit_root import Model, OneOrder
from reroot.methods.arguments import inputs
from reroot.methods.arguments.exclusion import Exclude
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.options import Lags, Missing
from reroot.methods.assumptions import likelihood as own
from reroot.methods.assumptions.unit_root import family_checks
from reroot.methods.finishing import Draft, public
from reroot.methods.likelihood.bootstrap import garch_laws, phi1_law
from reroot.methods.likelihood.results import GarchResult, Phi1Result, Phi3Result, TrendGarchResult
from reroot.methods.regressions import Regression
from reroot.methods.resampling import Resampling
from reroot.methods.results import FitDetails, result_of
from reroot.methods.unit_root.estimation import Estimated, estimate
from reroot.methods.unit_root.lag_orders import LagOptions
from reroot.methods.unit_root.specification import Test

_MIN_ROWS = 30
_TERMS = {"c": "constant under the alternative", "ct": "constant, and trend under the alternative"}


@public
def phi1(
    y: ArrayLike,
    *,
    trend: Literal["c", "ct"] = "c",
    lags: Lags = 0,
    max_lags: int | None = None,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[Phi1Result]:
    """Test for a unit root without drift by Dickey and Fuller's Φ₁, or with a trend by their Φ₃.

    The regression is Δy(t) = m + γ·y(t−1) + lagged differences + e(t), and the null is m = γ = 0.

    Parameters
    ----------
    y : Series or sequence
    trend : {"c", "ct"}
        With "ct" the regression gains a trend b·t, and the null is b = γ = 0, which allows for a
        drift. Give it for a series that grows, such as a stock price.
    lags, max_lags
        As in `adf`, but by default there are no lags.
    exclude, missing, bootstrap, seed
        As in `adf`.
    asymptotic
        Without a bootstrap the p-value always comes from a Gamma law fitted to the limit.

    Returns
    -------
    Result
        With `gamma` and `least_squares_root`, which is 1 + γ, too.

    References
    ----------
    Boswijk and Klaassen (2004), equations (1) and (4).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> reroot.phi1(np.random.default_rng(0).standard_normal(200)).pvalue < 0.01
    True
    """
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    orders = LagOptions.checked(lags, max_lags)
    test = Test("phi1", Model(trend, "n"), orders, resampling=resampling)
    linear = estimate(test, Data(inputs.univariate(y, missing, exclude)))

    def statistic_at(order: int) -> float:
        return kernels.phi1(_problem(linear, order)).item()

    law = phi1_law(linear) if resampling else laws.phi1_law(trend)
    result = result_of(
        Phi3Result if trend == "ct" else Phi1Result,
        statistic_at(linear.orders.lags),
        FitDetails(linear.data.y, law, linear.regression),
        title="Dickey-Fuller Φ₃ test" if trend == "ct" else "Dickey-Fuller Φ₁ test",
        gamma=linear.fit.delta.item(),
        **_shared_fields(linear),
    )
    checks = family_checks(
        linear, result.pvalue, pvalue_with=lambda other: law.pvalue(statistic_at(other.lags))
    )
    return Draft(result, checks.plus(approximation=own.of_degrees_of_freedom(linear)))


@public
def garch_lr(
    y: ArrayLike,
    *,
    garch: bool = True,
    dist: Literal["t", "normal"] = "t",
    trend: Literal["c", "ct"] = "c",
    lags: Lags = 0,
    max_lags: int | None = None,
    exclude: Exclude = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Draft[GarchResult]:
    """Test for a unit root by a likelihood ratio, with GARCH(1,1) and fat-tailed errors.

    The regression is Δy(t) = m + γ·y(t−1) + lagged differences + e(t). The null m = γ = 0 is
    joint, so a drift can reject it, and so can skewed errors. For mean reversion read
    `pvalue_gamma`, the one-sided test of γ = 0 with the intercept free.

    Parameters
    ----------
    y : Series or sequence
    garch : bool
        Let the variance follow a GARCH(1,1); otherwise it is constant.
    dist : {"t", "normal"}
        The law of the standardised errors.
    trend, lags, max_lags, missing, asymptotic
        As in `phi1`. A criterion chooses the lags by least squares.
    exclude
        As in `adf`, but the rows of a window are left out, since a straight line has no variance.
    bootstrap, seed
        As in `adf`, for both p-values. The standardised residuals are resampled.

    Returns
    -------
    Result
        With `gamma`, `alpha`, `beta`, `nu`, `rho`, `loglik`, `converged`, `lr_intercept`,
        `lr_gamma`, `pvalue_gamma` and `least_squares_root` too. With a trend, `lr_intercept` is
        the part that comes from the slope b.

    References
    ----------
    Boswijk and Klaassen (2004), equations (6)-(13).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> walk = np.random.default_rng(0).standard_t(4, 2000).cumsum()
    >>> result = reroot.garch_lr(walk, garch=False)
    >>> round(result.nu), result.converged
    (4, True)
    """
    likelihood = Likelihood(garch, dist == "t")
    if not garch and not likelihood.student:
        both = option("garch", False) + " with " + option("dist", "normal")
        raise RerootError(both + " is least squares.", "Use phi1 for that.")
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    orders = LagOptions.checked(lags, max_lags)
    test = Test("garch_lr", Model(trend, "n"), orders, resampling=resampling)
    linear = estimate(test, Data(inputs.univariate(y, missing, exclude)))
    problem = _unbridged_problem(linear, linear.orders.lags)
    nobs = problem.response.shape[1]
    if nobs < _MIN_ROWS:
        raise RerootError(
            f"{nobs} rows are too few to fit this likelihood, which needs {_MIN_ROWS}.", "Use phi1."
        )

    fits = likelihood.fit(problem)
    statistic, rho, converged = fits.statistic.item(), fits.rho.item(), fits.converged.item()
    root = likelihood.signed_roots(problem, fits).item()
    lr_intercept = max(statistic - root**2, 0.0)
    model = kernels.fitted(problem, fits.full_theta[0])
    covariance = likelihood.covariance(problem, fits.full_theta[0])
    regression = _in_own_units(linear, problem, model, covariance)
    if resampling:
        null = kernels.fitted(problem, fits.null_theta[0, :-2])
        law, gamma_law = garch_laws(resampling, likelihood, linear, null)
    else:
        law, gamma_law = laws.likelihood_ratio_law(rho, trend), laws.signed_root_law(rho, trend)
    result = result_of(
        TrendGarchResult if trend == "ct" else GarchResult,
        statistic,
        FitDetails(linear.data.y, law, regression),
        title=f"{'Student-t' if not garch else 'GARCH-t' if dist == 't' else 'GARCH'} LR test",
        gamma=float(regression.coefficients[len(test.model.terms)]),
        alpha=model.alpha if garch else None,
        beta=model.beta if garch else None,
        nu=model.nu,
        rho=rho,
        loglik=float(fits.full[0] - nobs * np.log(problem.scale[0])),
        converged=converged,
        lr_intercept=lr_intercept,
        lr_gamma=statistic - lr_intercept,
        pvalue_gamma=gamma_law.pvalue(root),
        **_shared_fields(linear),
    )

    def pvalue_with(other: OneOrder) -> float:
        again = likelihood.fit(_unbridged_problem(linear, other.lags))
        return law.pvalue(again.statistic.item())

    checks = family_checks(
        linear, result.pvalue, pvalue_with=pvalue_with, shocks=model.shocks
    ).plus(
        fit=own.of_fit(model, likelihood, converged),
        approximation=own.of_rows(linear, model),
        skewness=own.of_skewness(linear, model),
        rejection=own.of_rejection(problem, result, trend),
        variance=own.of_variance(result, model, likelihood),
    )
    return Draft(result, checks)


def _shared_fields(linear: Estimated) -> dict[str, Any]:
    return {
        "method": linear.test.method,
        "lags": linear.orders.lags,
        "lag_rule": linear.plan.text,
        "deterministic": _TERMS[linear.test.model.trend],
        "asymptotic": not linear.test.resampling,
        "least_squares_root": 1 + linear.fit.delta.item(),
    }


def _problem(linear: Estimated, lags: int) -> Problem:
    return kernels.standardise(linear.data.y.values[None], lags, linear.test.model.trend)


def _unbridged_problem(linear: Estimated, lags: int) -> Problem:
    """Drop the rows that touch a bridge, whose errors would look like a variance of zero."""
    problem, y = _problem(linear, lags), linear.data.y
    if not y.exclusion.windows:
        return problem
    kept = y.unbridged_changes(lags)[lags + 1 :]
    response, terms = plain(problem.response[:, kept]), plain(problem.terms[:, :, kept])
    return problem._replace(response=response, terms=terms)


def _in_own_units(
    estimated: Estimated, problem: Problem, model: Fitted, covariance: np.ndarray
) -> Regression:
    """Undo the standardisation, and order the terms as in the linear regression."""
    linear, lags = estimated.regression, estimated.orders.lags
    scale, centre, spread = problem.scale[0], problem.centre[0], problem.spread[0]
    terms = np.array([[1, -centre / spread], [0, 1 / spread]])  # the constant and y(t−1)
    if estimated.test.model.trend == "ct":
        time = kernels.standard_time(len(linear.residuals))
        step, slope = time[1] - time[0], problem.slope[0]
        origin = time[0] - step * (linear.first_row + 1)  # users' time counts from 1
        level = -np.array([centre + slope * origin, slope * step, -1]) / spread
        terms = np.column_stack([[1, 0, 0], [origin, step, 0], level])
    change = np.eye(len(linear.names), k=-len(terms))
    change[: len(terms), -len(terms) :] = scale * terms
    errors = np.sqrt(np.abs(np.vecdot(change @ covariance, change)))
    residuals = np.full(len(linear.residuals), np.nan)  # where rows were dropped
    residuals[estimated.data.y.unbridged_changes(lags)[lags + 1 :]] = scale * model.errors
    return Regression(
        linear.names, change @ model.coefficients, errors, residuals, linear.first_row
    )
