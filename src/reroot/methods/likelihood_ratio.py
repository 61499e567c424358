"""Joint tests of a unit root and no drift, m = γ = 0 in Δy = m + γ·y(t−1) + ε."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from reroot.distributions import gamma as laws
from reroot.errors import RerootError
from reroot.kernels import likelihood_ratio as kernels
from reroot.kernels.garch_likelihood import MEAN
from reroot.methods import inputs, options, regressions
from reroot.methods.inputs import Observed
from reroot.methods.lag_orders import Room
from reroot.methods.options import Missing
from reroot.methods.regressions import Regression
from reroot.methods.results import Result, Workings, announce, verdict

_MIN_ROWS = 30
_RELIABLE_ROWS = 100  # the shortest sample for which the paper reports the size
_NEAR = 1e-4


@dataclass(frozen=True, kw_only=True, repr=False)
class Phi1Result(Result):
    null: ClassVar[str] = "is a random walk without drift (m = γ = 0)"
    alternative: ClassVar[str] = "reverts to a mean, or drifts"

    gamma: float

    def _details(self) -> list[tuple[str, str]]:
        return [("Estimate", f"γ = {self.gamma:.4g}")]


@dataclass(frozen=True, kw_only=True, repr=False)
class GarchResult(Phi1Result):
    """`lr_intercept` comes from freeing m, and `lr_gamma` from then freeing γ."""

    alpha: float | None
    beta: float | None
    nu: float | None
    rho: float
    loglik: float
    converged: bool
    lr_intercept: float
    lr_gamma: float

    def _details(self) -> list[tuple[str, str]]:
        shape = {"γ": self.gamma, "α": self.alpha, "β": self.beta, "ν": self.nu, "ρ": self.rho}
        parts = f"{self.lr_intercept:.3f} from the intercept + {self.lr_gamma:.3f} from γ"
        return [
            ("Estimates", ", ".join(f"{k} = {v:.4g}" for k, v in shape.items() if v is not None)),
            ("Parts of LR", parts),
            (
                "Log-likelihood",
                f"{self.loglik:.3f}" + ("" if self.converged else ", not converged"),
            ),
        ]


def phi1(
    y: ArrayLike, *, lags: int = 0, missing: Missing = "raise", asymptotic: bool = False
) -> Phi1Result:
    """Dickey and Fuller's F test Φ₁ of a unit root without drift.

    Parameters
    ----------
    y : Series or sequence
    lags : int
        The count of lagged differences.
    missing
        As in `adf`.
    asymptotic : bool
        Has no effect: the p-value always comes from a Gamma law fitted to the limit.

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
    series, problem, regression = _prepare(y, lags, missing)
    workings = Workings(series, laws.phi1_law(), regression)
    spare = len(regression.residuals) - len(regression.names)
    caution = f"The p-value is asymptotic, and too small with only {spare} degrees of freedom."
    result = Phi1Result(
        warnings=(caution,) * (spare < _MIN_ROWS),
        **verdict(kernels.phi1(problem)[0], workings),
        method="phi1",
        title="Dickey-Fuller Φ₁ test",
        nobs=len(regression.residuals),
        lags=int(lags),
        lag_rule="given",
        deterministic="constant under the alternative",
        asymptotic=True,
        gamma=float(regression.coefficients[1]),
    )
    return announce(result)


def garch_lr(
    y: ArrayLike,
    *,
    garch: bool = True,
    dist: Literal["t", "normal"] = "t",
    lags: int = 0,
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> GarchResult:
    """Likelihood-ratio test of a unit root without drift, with GARCH(1,1) and fat-tailed errors.

    The null is joint, so a drift alone can reject it. Only `lr_gamma` with a negative `gamma` is
    evidence of mean reversion.

    Parameters
    ----------
    y : Series or sequence
    garch : bool
        Let the variance follow a GARCH(1,1); otherwise it is constant.
    dist : {"t", "normal"}
        The law of the standardised errors.
    lags, missing, asymptotic
        As in `phi1`.

    Returns
    -------
    Result
        With `gamma`, `alpha`, `beta`, `nu`, `rho`, `loglik`, `converged`, `lr_intercept` and
        `lr_gamma` too.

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
    student = dist == "t"
    if not garch and not student:
        raise RerootError("garch=False with dist='normal' is least squares. Use phi1 for that.")
    series, problem, linear = _prepare(y, lags, missing)
    nobs = len(linear.residuals)
    if nobs < _MIN_ROWS:
        raise RerootError(
            f"{nobs} rows are too few to fit this likelihood, which needs {_MIN_ROWS}. Use phi1."
        )

    fits = kernels.fit(problem, garch=garch, student=student)
    theta, rho, statistic = fits.full_theta[0], float(fits.rho[0]), float(fits.statistic[0])
    with_intercept = kernels.fit_intercept(problem, fits, garch=garch, student=student)
    lr_intercept = min(max(2 * (with_intercept - float(fits.null[0])), 0.0), statistic)
    covariance = kernels.covariance(problem, theta, garch=garch, student=student)
    regression = _in_own_units(problem, theta, covariance, linear)
    gamma = float(regression.coefficients[1])
    alpha, beta, nu = kernels.shape(theta)
    outcome = verdict(statistic, Workings(series, laws.likelihood_ratio_law(rho), regression))

    cautions = _cautions_of_fit(bool(fits.converged[0]), nobs, garch, alpha, beta, nu)
    if outcome["pvalue"] < 0.10:
        cautions += _cautions_of_rejection(statistic, lr_intercept, gamma)
    return announce(
        GarchResult(
            **outcome,
            method="garch_lr",
            title=("GARCH-t" if garch and student else "GARCH" if garch else "Student-t")
            + " LR test",
            nobs=nobs,
            lags=int(lags),
            lag_rule="given",
            deterministic="constant under the alternative",
            asymptotic=True,
            warnings=tuple(cautions),
            gamma=gamma,
            alpha=alpha if garch else None,
            beta=beta if garch else None,
            nu=nu,
            rho=rho,
            loglik=float(fits.full[0] - nobs * np.log(problem.scale[0])),
            converged=bool(fits.converged[0]),
            lr_intercept=lr_intercept,
            lr_gamma=statistic - lr_intercept,
        )
    )


def _prepare(y: ArrayLike, lags: int, missing: str) -> tuple[Observed, kernels.Problem, Regression]:
    lags = options.count("lags", lags)
    series = inputs.univariate(y, missing)
    regressions.refuse_line(series)
    Room(len(series), terms=1).require("lags", lags)
    changes, level = np.diff(series.values), series.values[lags:-1]
    terms = [np.ones_like(level), level, *(changes[lags - k : -k] for k in range(1, lags + 1))]
    names = [
        "constant",
        f"{series.name}(t-1)",
        *(f"Δ{series.name}(t-{k + 1})" for k in range(lags)),
    ]
    fit = regressions.least_squares(series.name, names, np.array(terms), changes[lags:], lags + 1)
    return series, kernels.standardise(series.values[None], lags), fit


def _in_own_units(
    problem: kernels.Problem, theta: np.ndarray, covariance: np.ndarray, linear: Regression
) -> Regression:
    """Undo the standardisation, and order the terms as in `linear`."""
    scale, centre, spread = problem.scale[0], problem.centre[0], problem.spread[0]
    change = np.roll(np.eye(len(linear.names)), 2, axis=0)
    change[:2, -2:] = [[scale, -scale * centre / spread], [0, scale / spread]]
    errors = np.sqrt(np.abs(np.diag(change @ covariance[MEAN:, MEAN:] @ change.T)))
    residuals = scale * (problem.response[0] - theta[MEAN:] @ problem.terms[0])
    return Regression(linear.names, change @ theta[MEAN:], errors, residuals, linear.first_row)


def _cautions_of_fit(
    converged: bool, nobs: int, garch: bool, alpha: float, beta: float, nu: float | None
) -> list[str]:
    low, high = kernels.NU_RANGE
    bound = "The fit is on a boundary:"
    checks = [
        (not converged, "The likelihood did not converge. Look for outliers, or use phi1."),
        (nobs < _RELIABLE_ROWS - 1, f"The p-value is asymptotic, and {nobs} rows are few for it."),
        (garch and alpha < _NEAR, f"{bound} α = 0, so there is no GARCH. Try garch=False."),
        (
            garch and alpha >= _NEAR and alpha + beta > 1 - _NEAR,
            f"{bound} α + β = 1, but the p-value assumes a finite variance.",
        ),
        (
            nu is not None and nu > high - 1,
            f"{bound} ν = {high:.0f}, so the tails are not fat. Try dist='normal' or phi1.",
        ),
        (
            nu is not None and nu < low + _NEAR,
            f"{bound} ν = {low}, but the p-value assumes a finite variance. Look for outliers "
            "and for runs of equal values.",
        ),
    ]
    return [caution for applies, caution in checks if applies]


def _cautions_of_rejection(statistic: float, lr_intercept: float, gamma: float) -> list[str]:
    cautions = []
    if lr_intercept > max(statistic / 2, chdtri(1, 0.10)):
        cautions.append(
            f"The evidence against the null comes from the intercept ({lr_intercept:.2f} of "
            f"LR = {statistic:.2f}). It points to a drift, not to mean reversion."
        )
    if gamma > 0:
        cautions.append("The estimate of γ is positive, so this is not evidence of mean reversion.")
    return cautions
