"""Joint tests of a unit root and no drift, m = γ = 0 in Δy = m + γ·y(t−1) + ε."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from reroot.distributions import gamma as laws
from reroot.distributions.law import Law
from reroot.errors import RerootError, option
from reroot.kernels import likelihood_ratio as kernels
from reroot.kernels.likelihood_ratio import Fitted, Likelihood, Problem
from reroot.kernels.procedure import Procedure
from reroot.methods import inputs, likelihood_cautions, options, regressions
from reroot.methods.blocks import shifted
from reroot.methods.inputs import Observed
from reroot.methods.lag_orders import LagOptions, LagPlan, Room
from reroot.methods.likelihood_bootstrap import MODEL, Laws, garch_laws, phi1_law
from reroot.methods.options import Lags, Missing
from reroot.methods.regressions import Regression
from reroot.methods.resampling import Resampling
from reroot.methods.results import Result, Workings, announce, verdict

_MIN_ROWS = 30


@dataclass(frozen=True, kw_only=True, repr=False)
class Phi1Result(Result):
    null: ClassVar[str] = "is a random walk without drift (m = γ = 0)"
    alternative: ClassVar[str] = "reverts to a mean, or drifts"

    gamma: float

    def _details(self) -> list[tuple[str, str]]:
        return [("Estimate", f"γ = {self.gamma:.4g}")]


@dataclass(frozen=True, kw_only=True, repr=False)
class GarchResult(Phi1Result):
    """`lr_intercept` comes from freeing m, and `lr_gamma` from then freeing γ.

    `pvalue_gamma` tests γ = 0 against γ < 0 with m free.
    """

    alpha: float | None
    beta: float | None
    nu: float | None
    rho: float
    loglik: float
    converged: bool
    lr_intercept: float
    lr_gamma: float
    pvalue_gamma: float

    def _details(self) -> list[tuple[str, str]]:
        shape = {"γ": self.gamma, "α": self.alpha, "β": self.beta, "ν": self.nu, "ρ": self.rho}
        parts = f"{self.lr_intercept:.3f} from the intercept + {self.lr_gamma:.3f} from γ"
        return [
            ("Estimates", ", ".join(f"{k} = {v:.4g}" for k, v in shape.items() if v is not None)),
            ("Parts of LR", parts),
            ("Mean reversion", f"p = {self.pvalue_gamma:.3g} for γ < 0, with the intercept free"),
            (
                "Log-likelihood",
                f"{self.loglik:.3f}" + ("" if self.converged else ", not converged"),
            ),
        ]


def phi1(
    y: ArrayLike,
    *,
    lags: Lags = 0,
    max_lags: int | None = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> Phi1Result:
    """Dickey and Fuller's F test Φ₁ of a unit root without drift.

    Parameters
    ----------
    y : Series or sequence
    lags, max_lags
        As in `adf`, but by default there are no lags.
    missing, bootstrap, seed
        As in `adf`.
    asymptotic
        Without a bootstrap the p-value always comes from a Gamma law fitted to the limit.

    Returns
    -------
    Result
        With `gamma` too.

    References
    ----------
    Boswijk and Klaassen (2004), equations (1) and (4).

    Examples
    --------
    >>> import numpy as np, reroot
    >>> reroot.phi1(np.random.default_rng(0).standard_normal(200)).pvalue < 0.01
    True
    """
    options.flags(asymptotic=asymptotic)
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    test = _prepare(y, LagOptions.checked(lags, max_lags), missing)
    linear = test.linear
    law: Law = laws.phi1_law()
    cautions: list[str] = []
    if resampling:
        law = phi1_law(resampling, test.plan.rule, test.series.values, test.lags)
    elif (spare := len(linear.residuals) - len(linear.names)) < _MIN_ROWS:
        few = f"The p-value is asymptotic, and too small with only {spare} degrees of freedom."
        cautions.append(f"{few} Give " + option("bootstrap", 1999) + ".")
    result = Phi1Result(
        **verdict(kernels.phi1(test.problem)[0], Workings(test.series, law, linear)),
        method="phi1",
        title="Dickey-Fuller Φ₁ test",
        nobs=len(linear.residuals),
        lags=test.lags,
        lag_rule=test.plan.text,
        deterministic="constant under the alternative",
        asymptotic=not resampling,
        warnings=tuple(cautions),
        gamma=float(linear.coefficients[1]),
    )
    return announce(result)


def garch_lr(
    y: ArrayLike,
    *,
    garch: bool = True,
    dist: Literal["t", "normal"] = "t",
    lags: Lags = 0,
    max_lags: int | None = None,
    missing: Missing = "raise",
    asymptotic: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
) -> GarchResult:
    """Likelihood-ratio test of a unit root without drift, with GARCH(1,1) and fat-tailed errors.

    The null is joint, so a drift can reject it, and so can skewed errors. For mean reversion read
    `pvalue_gamma`, the one-sided test of γ = 0 with the intercept free.

    Parameters
    ----------
    y : Series or sequence
    garch : bool
        Let the variance follow a GARCH(1,1); otherwise it is constant.
    dist : {"t", "normal"}
        The law of the standardised errors.
    lags, max_lags, missing, asymptotic
        As in `phi1`. A criterion chooses the lags by least squares.
    bootstrap, seed
        As in `adf`, for both p-values. The standardised residuals are resampled.

    Returns
    -------
    Result
        With `gamma`, `alpha`, `beta`, `nu`, `rho`, `loglik`, `converged`, `lr_intercept`,
        `lr_gamma` and `pvalue_gamma` too.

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
    options.flags(garch=garch, asymptotic=asymptotic)
    options.one_of("dist", dist, ("t", "normal"))
    likelihood = Likelihood(bool(garch), dist == "t")
    if not garch and not likelihood.student:
        both = option("garch", False) + " with " + option("dist", "normal")
        raise RerootError(both + " is least squares.", "Use phi1 for that.")
    resampling = Resampling.checked(bootstrap, seed, asymptotic)
    test = _prepare(y, LagOptions.checked(lags, max_lags), missing)
    problem, nobs = test.problem, len(test.linear.residuals)
    if nobs < _MIN_ROWS:
        raise RerootError(
            f"{nobs} rows are too few to fit this likelihood, which needs {_MIN_ROWS}.", "Use phi1."
        )

    fits = likelihood.fit(problem)
    statistic, rho, converged = fits.statistic.item(), fits.rho.item(), fits.converged.item()
    root = likelihood.signed_roots(problem, fits).item()
    lr_intercept = max(statistic - root**2, 0.0)
    model = kernels.fitted(problem, fits.full_theta[0])
    regression = _in_own_units(test, model, likelihood.covariance(problem, fits.full_theta[0]))
    gamma = float(regression.coefficients[1])
    cautions = likelihood_cautions.of_fit(model, likelihood, converged, asymptotic=not resampling)
    if resampling:
        null = kernels.fitted(problem, fits.null_theta[0, :-2])
        law = garch_laws(resampling, likelihood, test.plan.rule, null, len(test.series))
    else:
        law = Laws(laws.likelihood_ratio_law(rho), laws.signed_root_law(rho))
        cautions += likelihood_cautions.of_skewness(model)
    outcome = verdict(statistic, Workings(test.series, law.joint, regression))
    if outcome["pvalue"] < 0.10:
        cautions += likelihood_cautions.of_rejection(problem, statistic, lr_intercept, gamma)
    result = GarchResult(
        **outcome,
        method="garch_lr",
        title=f"{'Student-t' if not garch else 'GARCH-t' if dist == 't' else 'GARCH'} LR test",
        nobs=nobs,
        lags=test.lags,
        lag_rule=test.plan.text,
        deterministic="constant under the alternative",
        asymptotic=not resampling,
        warnings=tuple(cautions),
        gamma=gamma,
        alpha=model.alpha if garch else None,
        beta=model.beta if garch else None,
        nu=model.nu,
        rho=rho,
        loglik=float(fits.full[0] - nobs * np.log(problem.scale[0])),
        converged=converged,
        lr_intercept=lr_intercept,
        lr_gamma=statistic - lr_intercept,
        pvalue_gamma=law.gamma.pvalue(root),
    )
    return announce(result)


@dataclass(frozen=True)
class _Test:
    """A series at its lags, with its least-squares regression under the alternative."""

    series: Observed
    plan: LagPlan
    lags: int
    linear: Regression
    problem: Problem


def _prepare(y: ArrayLike, orders: LagOptions, missing: str) -> _Test:
    series = inputs.univariate(y, missing)
    regressions.refuse_line(series)
    plan, name = orders.plan(Room(len(series), terms=1)), series.name
    fit = Procedure(MODEL, plan.rule).run(series.values[None])
    lags, fitted = fit.orders.only().lags, fit.regression
    names = ["constant", shifted(name, 1), *(shifted(f"Δ{name}", k + 1) for k in range(lags))]
    regressions.refuse_singular(name, names, fitted.factor, constant=True)
    residuals = fitted.residuals[0, : fitted.rows[0]]
    linear = regressions.tabulate(names, fitted.factor, residuals, lags + 1)
    return _Test(series, plan, lags, linear, kernels.standardise(series.values[None], lags))


def _in_own_units(test: _Test, model: Fitted, covariance: np.ndarray) -> Regression:
    """Undo the standardisation, and order the terms as in the linear regression."""
    scale, centre, spread = test.problem.scale[0], test.problem.centre[0], test.problem.spread[0]
    change = np.eye(test.lags + 2, k=-2)
    change[:2, -2:] = [[scale, -scale * centre / spread], [0, scale / spread]]
    errors = np.sqrt(np.abs(np.vecdot(change @ covariance, change)))
    coefficients, residuals = change @ model.coefficients, scale * model.errors
    return Regression(test.linear.names, coefficients, errors, residuals, test.linear.first_row)
