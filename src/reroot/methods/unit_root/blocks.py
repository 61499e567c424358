"""A user's series as the procedure takes them, and the names of the regressors that it makes."""

from collections.abc import Sequence
from dataclasses import dataclass

from reroot.kernels.covariates import Covariate, LeadsAndLags, Midas
from reroot.methods.arguments.mixed_frequency import Mixed
from reroot.methods.arguments.observed import Observed


@dataclass(frozen=True)
class Data:
    """The series of a test. `covariates` holds each of `x` as the kernels' batch of one."""

    y: Observed
    x: Sequence[Observed] = ()
    covariates: Sequence[Covariate] = ()

    @classmethod
    def aligned(cls, y: Observed, x: Sequence[Observed]) -> "Data":
        return cls(y, x, [Covariate(series.values[None]) for series in x])

    @classmethod
    def mixed(cls, mixed: Mixed) -> "Data":
        covariates = [Covariate(s.values[None], g.ratio, g.ends) for g in mixed.groups for s in g.x]
        return cls(mixed.y, mixed.x, covariates)

    @property
    def ratios(self) -> list[int]:
        return [covariate.ratio for covariate in self.covariates]


def terms_per_lag(block: LeadsAndLags | Midas, data: Data) -> int:
    free = isinstance(block, Midas) and block.degree is None
    return sum(data.ratios) if free else len(data.x)


def names(block: LeadsAndLags | Midas, data: Data, x_lags: int, leads: int) -> list[str]:
    if isinstance(block, LeadsAndLags):
        return [shifted(series.name, lag) for lag in range(-leads, x_lags + 1) for series in data.x]
    periods = x_lags + 1 + leads
    named: list[tuple[int, str]] = []
    for series, ratio in zip(data.x, data.ratios, strict=True):
        count = int(block.terms(ratio, periods))
        if ratio == 1:
            labels = [shifted(series.name, k - leads) for k in range(count)]
        elif count < ratio * periods:
            labels = [f"{series.name}, Almon term {k}" for k in range(count)]
        else:
            labels = [
                f"{series.name}, high-frequency lag {k - leads * ratio}" for k in range(count)
            ]
        named += enumerate(labels)
    return [label for _, label in sorted(named, key=lambda pair: pair[0])]


def shifted(name: str, lag: int) -> str:
    return f"{name}(t{-lag:+d})" if lag else f"{name}(t)"
