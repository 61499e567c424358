"""The processes that a study can simulate: the built-in one, and a user's function."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic import Field, FiniteFloat, model_validator

from reroot.kernels.processes import autoregress, recolour
from reroot.methods.arguments.columns import MIN_OBSERVATIONS
from reroot.schema import Listed, Strict
from reroot.studies.user_code import UserFunction

Coefficients = Listed[tuple[FiniteFloat, ...]]
_MOST_VALUES = 200_000  # in one replication, so that a chunk fits a job's memory


class Drawn(NamedTuple):
    """The data of one replication. `x` has a row for each of its dates."""

    y: np.ndarray
    x: np.ndarray | None = None


class Arima(Strict):
    """The process y(t) = drift·t + z(t), with z(t) = root·z(t−1) + u(t) and an ARMA for u.

    The shocks are normal, and everything starts from zero. With `r2` there is a white-noise
    covariate, whose sum over a period has that squared correlation with the period's shock.
    """

    length: int = Field(ge=MIN_OBSERVATIONS)
    root: FiniteFloat = 1.0
    ar: Coefficients = ()
    ma: Coefficients = ()
    drift: FiniteFloat = 0.0
    variance_after: FiniteFloat = Field(default=1.0, gt=0)
    variance_break: float = Field(default=0.5, gt=0, lt=1)
    r2: float | None = Field(default=None, ge=0, lt=1)
    frequency_ratio: int = Field(default=1, ge=1)
    burn_in: int = Field(default=0, ge=0)

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.frequency_ratio > 1 and self.r2 is None:
            raise ValueError("'frequency_ratio' is that of a covariate; give its 'r2' too")
        if {"variance_break", "variance_after"} & self.model_fields_set == {"variance_break"}:
            raise ValueError("'variance_break' needs 'variance_after', the variance from then on")
        if (self.burn_in + self.length) * self.frequency_ratio > _MOST_VALUES:
            raise ValueError(f"a series may have at most {_MOST_VALUES:,} values")
        return self

    def draw(self, rng: np.random.Generator, count: int) -> list[Drawn]:
        periods, kept = self.burn_in + self.length, slice(self.burn_in, None)
        shocks = rng.standard_normal((count, periods))
        covariates: Any = [None] * count
        if self.r2 is not None:
            x = rng.standard_normal((count, periods, self.frequency_ratio))
            explained = x.sum(axis=2) / math.sqrt(self.frequency_ratio)
            shocks = math.sqrt(self.r2) * explained + math.sqrt(1 - self.r2) * shocks
            covariates = x[:, kept].reshape(count, -1)
        change = self.burn_in + round(self.variance_break * self.length)
        shocks[:, change:] *= math.sqrt(self.variance_after)
        errors = shocks.copy()
        for lag, coefficient in enumerate(self.ma, 1):
            errors[:, lag:] += coefficient * shocks[:, :-lag]
        z = autoregress(recolour(errors, np.array(self.ar)), self.root)[:, kept]
        return list(map(Drawn, z + self.drift * np.arange(1, self.length + 1), covariates))


@dataclass(frozen=True)
class UserProcess:
    """A user's function `draw(rng, **keys)`, which returns y, or y and x."""

    function: UserFunction
    keys: dict[str, Any]

    def draw(self, rng: np.random.Generator, count: int) -> list[Drawn]:
        drawn = [self._checked(self.function(rng, **self.keys)) for _ in range(count)]
        if count > 2 and all(np.array_equal(each.y, drawn[0].y) for each in drawn):
            raise self.function.fault(
                "returned the same y in every replication.",
                "Take all random numbers from its argument 'rng'.",
            )
        return drawn

    def _checked(self, returned: Any) -> Drawn:
        y, x = returned if isinstance(returned, tuple) and len(returned) == 2 else (returned, None)
        try:
            # Copies, since the function may fill the same array each time.
            drawn = Drawn(np.array(y, float), None if x is None else np.array(x, float))
        except (TypeError, ValueError):
            drawn = Drawn(np.empty(()))
        if drawn.y.ndim != 1 or not len(drawn.y):
            raise self.function.fault(
                "did not return one series of numbers.", "End it with 'return y' or 'return y, x'."
            )
        if drawn.x is not None and (drawn.x.ndim not in (1, 2) or len(drawn.x) % len(drawn.y)):
            raise self.function.fault(
                f"returned {len(drawn.y)} values of y, and an x of shape {drawn.x.shape}.",
                "Give x a column for each covariate, and the same number of rows for each value of "
                "y.",
            )
        return drawn


Process = Arima | UserProcess
