"""What the likelihood-ratio tests return."""

from dataclasses import dataclass
from typing import ClassVar

from reroot.methods.results import Result
from reroot.tables.numbers import p_equals


@dataclass(frozen=True, kw_only=True, repr=False)
class Phi1Result(Result):
    """The outcome of `phi1`. `gamma` is the coefficient on y(t−1)."""

    null: ClassVar[str] = "is a random walk without drift (m = γ = 0)"
    alternative: ClassVar[str] = "reverts to a mean, or drifts"

    gamma: float
    least_squares_root: float

    def _details(self) -> list[tuple[str, str]]:
        return [("Estimate", f"γ = {self.gamma:.4g}")]


@dataclass(frozen=True, kw_only=True, repr=False)
class GarchResult(Phi1Result):
    """The outcome of `garch_lr`.

    `lr_intercept` comes from freeing m, and `lr_gamma` from then freeing γ. `pvalue_gamma` tests
    γ = 0 against γ < 0 with m free.
    """

    uses_bridges: ClassVar[bool] = False
    _freed_first: ClassVar[str] = "intercept"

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
        first = self._freed_first
        parts = f"{self.lr_intercept:.3f} from the {first} + {self.lr_gamma:.3f} from γ"
        return [
            ("Estimates", ", ".join(f"{k} = {v:.4g}" for k, v in shape.items() if v is not None)),
            ("Parts of LR", parts),
            ("Mean reversion", f"{p_equals(self.pvalue_gamma)} for γ < 0, with the {first} free"),
            (
                "Log-likelihood",
                f"{self.loglik:.3f}" + ("" if self.converged else ", not converged"),
            ),
        ]


class _WithTrend:
    """The hypotheses with a trend, whose slope is b."""

    null: ClassVar[str] = "is a random walk, with or without drift (b = γ = 0)"
    alternative: ClassVar[str] = "reverts to a trend, or has a drift that changes"
    _freed_first: ClassVar[str] = "slope"


class Phi3Result(_WithTrend, Phi1Result):
    """The outcome of `phi1` with a trend."""


class TrendGarchResult(_WithTrend, GarchResult):
    """The outcome of `garch_lr` with a trend. Its `lr_intercept` comes from freeing the slope."""
